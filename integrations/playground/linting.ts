/** The linter and `platen upgrade` on one text, with the table of OTP and no other file. */
import { plainCompilation } from "../../src/analysis/module/compilation.js";
import { Module } from "../../src/analysis/module/module.js";
import { type Host, Preprocessor } from "../../src/analysis/preprocess/preprocessor.js";
import { SourceFile } from "../../src/analysis/preprocess/source-file.js";
import { NO_SURROUNDINGS } from "../../src/analysis/program/project.js";
import { memoized } from "../../src/common/memoized.js";
import type { FormatOptions } from "../../src/format/options/options.js";
import { OTP_FACTS } from "../../src/host/otp/otp-facts.js";
import { OTP_RELEASES, otpHeader, otpInterface } from "../../src/host/otp/otp-table.js";
import { checkProject, type Reported } from "../../src/lint/check-project.js";
import { openReport, reportOn } from "../../src/lint/file-report.js";
import { editedFile, textOfFile } from "../../src/lint/findings/edit-file.js";
import { chosenFix, editsFor, MOST_ROUNDS } from "../../src/lint/findings/fix.js";
import { type Rule, readsSyntax } from "../../src/lint/findings/rule.js";
import { RULES } from "../../src/lint/rules.js";
import { sourceOf } from "../../src/syntax/source/kind.js";

const PATH = "source.erl";
const [OLDEST, NEWEST] = [Math.min(...OTP_RELEASES), Math.max(...OTP_RELEASES)];
const UPGRADE_RULES = RULES.filter(({ upgrade }) => upgrade && !upgrade.needsOption);

const headerOfOtp = memoized((name: string) => {
  const text = otpHeader(name, OLDEST);
  return text === undefined ? undefined : new SourceFile(name, sourceOf(text, name));
});

const HOST: Host = {
  include: ({ name }) => headerOfOtp(name),
  isOwn: ({ path }) => path === PATH,
  otp: OTP_FACTS,
};

function check(text: string, rules: readonly Rule[], isUpgrade: boolean) {
  const file = new SourceFile(PATH, sourceOf(text, undefined), rules.some(readsSyntax));
  const compilation = { ...plainCompilation(NEWEST), oldestRelease: OLDEST, isUpgrade };
  const module = new Module(file, compilation, new Preprocessor(), HOST);
  const report = openReport(reportOn(module, rules), {
    path: PATH,
    application: "",
    isPublic: false,
  });
  const interfaceOf = memoized((name: string) => otpInterface(name, OLDEST, NEWEST));
  const surroundings = { ...NO_SURROUNDINGS, interfaceOf };
  const { findings } = checkProject([report], { rules, surroundings, silencersFor: () => [] });
  return {
    findings,
    isModule: module.values("module").length > 0,
    hasError: report.faults.length > 0,
  };
}

/** Only in a whole module: a few pasted functions would all be unused. */
export function lint(text: string): Reported[] {
  const { findings, isModule } = check(
    text,
    RULES.filter(({ isDefault }) => isDefault),
    false,
  );
  return isModule ? findings : [];
}

/** What the upgrade finds in `text`, the text after its safe fixes, and how many findings that still has. */
export function upgrade(text: string, options: FormatOptions) {
  const { findings, hasError } = check(text, UPGRADE_RULES, true);
  let [upgraded, left] = [text, findings];
  for (let round = 0; round < MOST_ROUNDS && !hasError; round++) {
    const fixes = left.flatMap(({ fix }) => chosenFix(fix, false) ?? []);
    if (fixes.length === 0) break;
    const bytes = new TextEncoder().encode(upgraded);
    const { edits } = editsFor(textOfFile(bytes, PATH), fixes);
    const edited = editedFile(bytes, PATH, edits, options);
    if (typeof edited === "string") break;
    upgraded = new TextDecoder().decode(edited);
    left = check(upgraded, UPGRADE_RULES, true).findings;
  }
  return { findings, text: upgraded, left: left.length, hasError };
}
