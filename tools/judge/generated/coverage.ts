/** Which productions of OTP 29's own grammar some forms use. It needs stdlib's sources. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../otp.js";

/** The compiler's own tests have these, in comments that the scanner reads only on request. */
const SSA_CHECK = /\bssa_check_/;

/** The parser reads these only to refuse the form. */
const ALWAYS_REFUSED = [
  "attribute -> '-' record type_spec",
  "record_spec -> atom",
  "record_spec -> '#' record_name",
  "typed_attr_val -> expr ',' typed_record_fields",
];

export interface Coverage {
  /** How many productions a source file can use. */
  productions: number;
  unused: string[];
}

/** `PATH` must have OTP 29 first. */
export function coverageOf(texts: readonly string[], PATH: string): Coverage {
  const folder = scratchFolder();
  const file = join(folder, "forms");
  writeFileSync(file, texts.map((text) => `${text}\0`).join(""));
  const script = join(import.meta.dirname, "productions.escript");
  const rows = execFileSync("escript", [script, file, folder], {
    env: { ...process.env, PATH },
    encoding: "utf8",
  })
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"))
    .filter(([, rule]) => !SSA_CHECK.test(rule) && !ALWAYS_REFUSED.includes(rule));
  const unused = rows.filter(([uses]) => uses === "0").map(([, rule]) => rule);
  return { productions: rows.length, unused };
}
