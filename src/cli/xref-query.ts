/** `platen xref query`. */

import { makeVariable } from "../host/project/build-file.js";
import { UserError } from "../host/system/errors.js";
import { ruleNamed } from "../lint/rules.js";
import { termsIn } from "../syntax/terms/read-term.js";
import { isTuple, nameOf } from "../syntax/terms/term.js";
import { queryOfAnalysis } from "../xref/analyses.js";
import { linesOf, withNames } from "../xref/answers.js";
import { answer } from "../xref/query.js";
import { parseQuery, QueryError } from "../xref/query-syntax.js";
import { counted } from "./report.js";
import { printJson } from "./reporters.js";
import { printable, stderr, stdout } from "./streams.js";
import type { Asked } from "./xref.js";

export async function answerQuery({ run, subject, reporter, readGraph }: Asked): Promise<void> {
  const terms = termsIn(subject ?? makeVariable(run.projectFiles.build, "XREF_CHECKS"));
  const analyses = terms.flatMap((term) => queryOfAnalysis(term) ?? []);
  const check = terms
    .map((term) => nameOf(isTuple(term) ? term.items[0] : term))
    .find((name) => ruleNamed(name)?.origin === "xref");
  if (subject !== undefined && check)
    throw new UserError(`${check} is a rule: run "platen lint --select ${check}"`);
  const texts = analyses.length > 0 ? analyses : [subject ?? []].flat();
  if (texts.length === 0) throw new UserError("xref query takes a query, such as 'XC | shop'");

  // A mistake is told before any file is read.
  const queries = texts.map((text) => placingMistakes(text, () => parseQuery(text)));
  const { graph } = await readGraph();
  const answers = queries.map((query, at) =>
    placingMistakes(texts[at], () => withNames(answer(query, graph), graph)),
  );
  if (reporter === "json") return printJson(answers.length === 1 ? answers[0] : answers);
  for (const [at, each] of answers.entries()) {
    const heading = answers.length > 1 ? [`% ${texts[at]}`] : [];
    stdout.write([...heading, ...linesOf(each)].map((line) => `${printable(line)}\n`).join(""));
    if (each.kind === "vertices" || each.kind === "edges")
      stderr.write(`${counted(each.value.length, "result")}\n`);
  }
}

/** How much of a long line is shown on each side of a mistake. */
const CONTEXT = 60;

function placingMistakes<Result>(query: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const lines = query.slice(0, error.at).split("\n");
    const before = [...lines[lines.length - 1]];
    const [after] = query.slice(error.at, error.at + CONTEXT).split("\n");
    const shown = before.slice(-CONTEXT);
    throw new UserError(`query:${lines.length}:${before.length + 1}: ${error.message}`, [
      `    ${shown.join("")}${after}`,
      `    ${" ".repeat(shown.length)}^`,
    ]);
  }
}
