/** Usage: npm run corpus:tokens -- [--every N]. Compares `tokenize` with erl_scan, token for token. */
import { isUtf8 } from "node:buffer";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { tokenize } from "../../../src/syntax/tokenize.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import { PROJECT_ROOT } from "../../project.js";

const { values } = parseArgs({ options: { every: { type: "string", default: "1" } } });
const folder = scratchFolder();
const paths = copyOtpSources(folder).filter((_, index) => index % Number(values.every) === 0);

/** Without what is a matter of release or of convention. */
function describe(
  category: string,
  line: number | string,
  column: number | string,
  text: string,
): string {
  // They are keywords from OTP 27 on.
  const kind = category === "maybe" || category === "else" ? "atom" : category;
  // erl_scan gives a dot the white space after it, and a comment its last blanks.
  const trimmed = kind === "dot" || kind === "comment" ? text.trimEnd() : text;
  return `${line}:${column} ${kind} ${trimmed}`;
}

function theirTokens(path: string): string[] {
  const fields = readFileSync(`${path}.tokens`, "utf8").split("\0");
  return Array.from({ length: fields.length >> 2 }, (_, index) => {
    const [category, line, column, text] = fields.slice(4 * index, 4 * index + 4);
    return describe(category, line, column, text);
  });
}

for (const path of paths.map((each) => join(folder, each))) {
  const bytes = readFileSync(path);
  if (!isUtf8(bytes)) writeFileSync(path, bytes.toString("latin1"));
}
execFileSync("escript", [join(PROJECT_ROOT, "tools/judge/corpus/scan.escript"), ...paths], {
  cwd: folder,
});

let total = 0;
let differing = 0;
for (const name of paths) {
  const path = join(folder, name);
  const theirs = theirTokens(path);
  const ours = tokenize(readFileSync(path, "utf8"), { comments: true }).map((token) =>
    describe(token.category, token.line, token.column, token.text),
  );
  total += theirs.length;
  const at = [...theirs, undefined].findIndex((token, index) => token !== ours[index]);
  if (at < 0) continue;
  differing++;
  console.log(`${name}: erl_scan reads ${theirs[at]}, and tokenize ${ours[at]}`);
}
console.log(`${total} tokens in ${paths.length} files; ${differing} files differ`);
process.exitCode = differing === 0 && total > 0 ? 0 : 1;
