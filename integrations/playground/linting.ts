/** The linter and `platen upgrade` on one text, with the table of OTP and no other file. */
import { plainCompilation } from "../../src/analysis/module/compilation.js";
import { Module } from "../../src/analysis/module/module.js";
import { type Host, Preprocessor } from "../../src/analysis/preprocess/preprocessor.js";
import { SourceFile } from "../../src/analysis/preprocess/source-file.js";
import { NO_SURROUNDINGS, type Surroundings } from "../../src/analysis/program/project.js";
import { memoized } from "../../src/common/memoized.js";
import type { FormatOptions } from "../../src/format/options/options.js";
import { format } from "../../src/format/pipeline/format-file.js";
import { OTP_FACTS } from "../../src/host/otp/otp-facts.js";
import {
  OTP_RELEASES,
  otpContract,
  otpHeader,
  otpInterface,
  otpRemoval,
} from "../../src/host/otp/otp-table.js";
import { reasonsFor } from "../../src/lint/check-module.js";
import { checkProject, type Reported, withGapsIn } from "../../src/lint/check-project.js";
import { type Fault, openReport, reportOn } from "../../src/lint/file-report.js";
import { chosenFix, editsFor, MOST_ROUNDS, withEdits } from "../../src/lint/findings/fix.js";
import { type Rule, readsSyntax } from "../../src/lint/findings/rule.js";
import { RULES, STRICT_RULES } from "../../src/lint/rules.js";
import { hasSameHeader } from "../../src/syntax/source/header.js";
import { type FileKind, sourceOf } from "../../src/syntax/source/kind.js";
import { suspectCalls } from "../../src/xref/remote-calls.js";

const PATH = "source.erl";
const [OLDEST, NEWEST] = [Math.min(...OTP_RELEASES), Math.max(...OTP_RELEASES)];
/** The text has no file whose name its module could have. */
const LINT_RULES = RULES.filter(({ name, isDefault }) => isDefault && name !== "module_name");
const UPGRADE_RULES = RULES.filter(({ upgrade, needsOption }) => upgrade && !needsOption);

const headerOfOtp = memoized((name: string) => {
  const text = otpHeader(name, OLDEST);
  return text === undefined ? undefined : new SourceFile(name, sourceOf(text, name));
});

const HOST: Host = {
  include: ({ name }) => headerOfOtp(name),
  isOwn: ({ path }) => path === PATH,
  otp: OTP_FACTS,
};

const SURROUNDINGS: Surroundings = {
  ...NO_SURROUNDINGS,
  interfaceOf: memoized((name: string) => otpInterface(name, OLDEST, NEWEST)),
  contractOf: memoized((name: string) => otpContract(name, OLDEST)),
  removalOf: ({ module, local }) => otpRemoval(module, local)?.reason,
};

const WITHOUT_FORMS: readonly FileKind[] = ["terms", "template", "script", "archive"];

export interface Linted {
  findings: Reported[];
  /** Errors that are no rule's business. */
  faults: Fault[];
  /** Why not all was checked. */
  gaps: string[];
}

export interface Upgraded extends Linted {
  /** After the safe fixes. */
  text: string;
  /** How many findings that still has. */
  left: number;
  /** How many were left alone, since an option or a comment silences them. */
  silenced: number;
}

/** Whether it is made of attributes and functions, and not of terms or expressions. */
export function canBeLinted(text: string): boolean {
  return !WITHOUT_FORMS.includes(sourceOf(text, undefined).kind);
}

function check(text: string, rules: readonly Rule[], isUpgrade: boolean) {
  const file = new SourceFile(PATH, sourceOf(text, undefined), rules.some(readsSyntax));
  const compilation = { ...plainCompilation(NEWEST), oldestRelease: OLDEST, isUpgrade };
  const module = new Module(file, compilation, new Preprocessor(), HOST);
  const report = openReport(reportOn(module, rules), {
    path: PATH,
    application: "",
    isPublic: false,
  });
  const checked = checkProject([report], {
    rules,
    surroundings: SURROUNDINGS,
    silencersFor: () => [],
  });
  const { notChecked } = withGapsIn(checked, rules, report);
  const reasons = reasonsFor(rules, notChecked);
  // Though no rule may need a header, its own code goes unchecked.
  const gaps = notChecked
    .filter((each) => each.cause === "missingHeader" || reasons.includes(each))
    .map(({ text }) => text);
  const calls = rules.some(({ origin }) => origin === "xref")
    ? suspectCalls(checked.project).unchecked
    : [];
  const called = [...new Set(calls.map(({ callee }) => callee.module))].sort();
  if (called.length > 0) gaps.push(`calls to ${called.join(", ")} cannot be followed`);
  return {
    module,
    findings: checked.findings,
    faults: report.faults,
    gaps,
    silenced: checked.silenced.length,
  };
}

/** Of a few pasted functions, which would all be unused, only what is wrong with each by itself. */
export function lint(text: string): Linted {
  const { module, findings, faults, gaps } = check(text, LINT_RULES, false);
  if (module.file.kind === "escript" || module.values("module").length > 0)
    return { findings, faults, gaps };
  return {
    findings: findings.filter(
      ({ rule }) => module.functions.size > 0 && STRICT_RULES.includes(rule),
    ),
    faults,
    gaps: ["there is no -module, so nothing undefined or unused is looked for"],
  };
}

/** The findings are those of `text` as it is given. With a fault, nothing is mended. */
export function upgrade(text: string, options: FormatOptions): Upgraded {
  const { findings, faults, gaps, silenced } = check(text, UPGRADE_RULES, true);
  let [upgraded, left] = [text, findings];
  for (let round = 0; round < MOST_ROUNDS && faults.length === 0; round++) {
    const edited = withSafeFixes(upgraded, left, options);
    if (edited === upgraded) break;
    const next = check(edited, UPGRADE_RULES, true);
    if (next.faults.length > 0) break;
    [upgraded, left] = [edited, next.findings];
  }
  return { findings, faults, gaps, silenced, text: upgraded, left: left.length };
}

/**
 * The text is characters already, so its `coding:` comment must not decode it again, as it would
 * the bytes of a file. A text that was formatted is so afterwards.
 */
function withSafeFixes(text: string, findings: Reported[], options: FormatOptions): string {
  const fixes = findings.flatMap(({ fix }) => chosenFix(fix, false) ?? []);
  if (fixes.length === 0) return text;
  const edited = withEdits(text, editsFor(text, fixes).edits);
  const [before, after] = [text, edited].map((each) => sourceOf(each, undefined));
  if (!hasSameHeader(before.source, after.source, before.kind)) return text;
  return format(text, options).text === text ? format(edited, options).text : edited;
}
