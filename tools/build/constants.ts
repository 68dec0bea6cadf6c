/** What each build of the command puts in for the constants that its source declares. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../project.js";

/** A copy of the sources that did not come through git may have CRLF, whatever `.gitattributes` says. */
const read = (...path: string[]) =>
  readFileSync(join(PROJECT_ROOT, ...path), "utf8").replaceAll("\r\n", "\n");
const namesIn = (folder: string) =>
  readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: "utf8" }).sort();

export function buildConstants(): Record<string, string> {
  const hash = createHash("sha256");
  for (const path of namesIn("src").filter((each) => each.endsWith(".ts")))
    hash.update(`${path}\0${read("src", path)}`);
  const pages = namesIn("docs/rules").map((name) => [
    name.replace(".md", ""),
    read("docs/rules", name),
  ]);
  const values = {
    PLATEN_VERSION: JSON.parse(read("package.json")).version,
    PLATEN_BUILD: hash.digest("hex"),
    PLATEN_RULE_PAGES: JSON.stringify(Object.fromEntries(pages)),
    PLATEN_ERLC_JUDGE: read("src/run/verify/compare-forms.escript"),
  };
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)]),
  );
}
