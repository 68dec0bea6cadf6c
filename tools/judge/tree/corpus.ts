/** Usage: npm run corpus:tree -- [--every N]. Takes the corpus through the tree, JSON and `print`. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { decodeFile } from "../../../src/syntax/source/encoding.js";
import { builtLibrary, builtTreeLibrary } from "../../measure/bench/library.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";

const { values } = parseArgs({ options: { every: { type: "string", default: "1" } } });
const { equivalent, format } = await builtLibrary();
const { parse, print } = await builtTreeLibrary();
const folder = scratchFolder();
const files = copyOtpSources(folder).filter((_, at) => at % Number(values.every) === 0);

let [different, unparsed, kept] = [0, 0, 0];
for (const filepath of files) {
  const file = decodeFile(readFileSync(join(folder, filepath)), filepath);
  if ("refusal" in file) throw new Error(`${filepath}: ${file.refusal.message}`);
  const text = new TextDecoder().decode(file.source);
  const { tree } = parse(text, { filepath });
  unparsed += tree.forms.filter(({ type }) => type === "UnparsedForm").length;
  if (!equivalent(print(JSON.parse(JSON.stringify(tree))), text, { filepath })) {
    console.log(`FAIL ${filepath}`);
    different++;
  }
  const formatted = format(text, { filepath }).text;
  if (print(parse(formatted, { filepath }).tree) === formatted) kept++;
}
console.log(
  `${different === 0 ? "ok  " : "FAIL"} ${different} of ${files.length} files come back as another program`,
);
console.log(
  `     ${unparsed} forms are unparsed; ${kept} files, once formatted, come back byte for byte`,
);
process.exitCode = different > 0 ? 1 : 0;
