/** A log in SARIF 2.1.0, which GitHub's code scanning reads. */
import { firstOfEach } from "../common/collections.js";
import { VERSION } from "./command.js";
import type { PlacedProblem } from "./placed-problems.js";
import { rulePages } from "./rule-pages.js";

export function sarifLog(problems: PlacedProblem[]) {
  const pages = rulePages();
  const rules = firstOfEach(problems, ({ code }) => code).map(({ code, severity }) => ({
    id: code,
    ...descriptions(code, pages.get(code)),
    defaultConfiguration: { level: severity },
  }));
  const results = problems.map((problem) => ({
    ruleId: problem.code,
    ruleIndex: rules.findIndex(({ id }) => id === problem.code),
    level: problem.severity,
    message: { text: problem.message },
    locations: [{ physicalLocation: locationOf(problem) }],
    partialFingerprints: { "platen/v1": problem.fingerprint },
  }));
  const driver = { name: "Platen", version: VERSION, rules };
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "unicodeCodePoints", results }],
  };
}

/** A rule's page opens with a heading and a paragraph on what it finds. A fault has no page. */
function descriptions(code: string, page: string | undefined) {
  const paragraph =
    page?.split("\n\n")[1].replaceAll("\n", " ") ??
    (code === "fixable"
      ? "`platen lint --fix` would change the file."
      : `A fault (${code}) keeps a file from being checked or fixed.`);
  return {
    shortDescription: { text: paragraph.split(/(?<=\.) (?=[A-Z`])/)[0] },
    fullDescription: { text: paragraph },
    help: { text: page ?? paragraph, markdown: page },
  };
}

/** GitHub needs a line even for what concerns a whole file. */
function locationOf({ path, line = 1, column, endLine, endColumn }: PlacedProblem) {
  const uri = path.split("/").map(encodeURIComponent).join("/");
  return {
    artifactLocation: { uri, uriBaseId: "%SRCROOT%" },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}
