/** What a run of the linter found, what it could not check, and how to mend that. */
import type { Cause, Reason } from "../analysis/module/knowledge.js";
import { firstOfEach, indexBy } from "../common/collections.js";
import type { LostErlang } from "../host/project/installed-erlang.js";
import type { Action } from "../run/fmt/job.js";
import type { BaselineUse } from "../run/lint/baseline-use.js";
import type { GeneratedFile, LintOutcome, LintResult } from "../run/lint/lint-paths.js";
import { counted, generatedLeftOut, LEFT_OUT_AS_GENERATED, type Verbosity } from "./report.js";
import { printable, stderr } from "./streams.js";

export interface Manner {
  action: Action;
  /** For an upgrade: the release that it moves to. */
  target?: number;
  /** The oldest that the fixes keep to. */
  oldestRelease?: number;
  verbosity: Verbosity;
  /** The modules that have no result. */
  notBuilt: LintOutcome["notBuilt"];
  /** These have none either. */
  generated: readonly GeneratedFile[];
  baselines: LintOutcome["baselines"];
  lostErlangs: readonly LostErlang[];
}

const FETCH = 'fetch the dependencies ("rebar3 get-deps" or "make deps")';

/** For each cause: what it is, as said of several modules, and the step that mends it. */
const ADVICE: Record<Cause, [problem: string, step: string]> = {
  missingHeader: ["a header is not on disk", `${FETCH}, or name its folder with -I`],
  missingModule: ["a module that is called is not on disk, or cannot be read whole", FETCH],
  unknownContract: [
    "the types or the callbacks of another module cannot be told",
    `${FETCH}, with their sources or with debug_info`,
  ],
  unknownTransform: [
    "a parse transform is not known",
    "if it neither binds variables nor adds or calls functions, list it in lint.harmlessTransforms",
  ],
  knownTransform: [
    "a parse transform rewrites code",
    "leave those parts to the compiler, or list the modules in lint.ignore",
  ],
  undefinedMacro: ["a macro is not defined", "define it with -D or lint.defines"],
  otpMacro: ["a macro of OTP is known only by its name", "install Erlang with its headers"],
  condition: ["an -if cannot be evaluated", "define its macros with -D or lint.defines"],
  otherBuild: [
    "a branch depends on macros that the build defines",
    "name those that it defines with -D or lint.defines; the branches of the others stay unchecked",
  ],
  manyBranches: ["there are too many branches to try", "leave those to the compiler"],
  otherNode: [
    "another node is called, in a module that is not here",
    "if that node has the module, list it in xref_ignores, or its folder in xref_extra_paths",
  ],
  unreadSetting: [
    "a setting of the build cannot be read, so no fix is safe and no code is called dead",
    `${FETCH} if they bring it. If it adds no parse transform, no export_all and no other header, list its file in lint.harmlessSettings`,
  ],
  exportedByName: [
    "a test tool exports functions by their names, which hides unused code",
    "leave those modules to the compiler",
  ],
  nif: ["a NIF may call any function", "list its functions in a -nifs attribute"],
  exportAll: [
    "export_all in some build hides unused functions",
    "export what the tests need by name",
  ],
  error: ["there is an error", "mend that first"],
  notBuilt: [
    "the build does not compile it",
    "name its folder to check it, or list that in lint.ignore",
  ],
  sample: [
    "the name of a folder marks it as a sample",
    "name its folder to check it, or list that in lint.ignore",
  ],
  grammar: ["it is a grammar", "leave it to the compiler"],
};

const NOT_BUILT: Reason = { cause: "notBuilt", text: "the build does not compile it" };
const SAMPLE: Reason = { cause: "sample", text: "it is taken for a sample" };

interface Incomplete {
  path: string;
  reasons: Reason[];
}

function reasonsOf({ notChecked, uncheckedCalls }: LintResult): Reason[] {
  const called = Object.keys(uncheckedCalls).sort().join(", ");
  const calls: Reason = {
    cause: "missingModule",
    text: `its calls to ${called} cannot be followed`,
  };
  return called === "" ? notChecked : [...notChecked, calls];
}

const isModule = ({ path }: { path: string }) => path.endsWith(".erl");

function filesNotChecked(results: LintResult[], notBuilt: Manner["notBuilt"]): Incomplete[] {
  return [
    ...results.map((result) => ({ path: result.path, reasons: reasonsOf(result) })),
    ...notBuilt.map(({ path, isSample }) => ({ path, reasons: [isSample ? SAMPLE : NOT_BUILT] })),
  ].filter(({ reasons }) => reasons.length > 0);
}

export function modulesNotChecked(
  results: LintResult[],
  notBuilt: Manner["notBuilt"],
): Incomplete[] {
  return filesNotChecked(results, notBuilt).filter(isModule);
}

export function summarize(
  results: LintResult[],
  { notBuilt, generated, baselines, lostErlangs }: Manner,
) {
  const inBaselines = (key: "accepted" | "gone") =>
    baselines.length > 0 ? baselines.reduce((sum, each) => sum + each[key], 0) : undefined;
  const findings = results.flatMap((result) => result.findings);
  const modules = results.filter(isModule).length + notBuilt.length;
  return {
    files: results.length,
    generated: generated.length || undefined,
    findings: findings.length,
    inBaseline: inBaselines("accepted"),
    goneFromBaseline: inBaselines("gone"),
    fixable: findings.filter(({ fixable }) => fixable).length,
    fixedFiles: results.filter(({ isFixed }) => isFixed).length,
    errors: results.flatMap(({ faults }) => faults).length,
    partlyCheckedFiles: results.filter(({ notChecked }) => notChecked.length > 0).length,
    uncheckedCalls: results
      .flatMap(({ uncheckedCalls }) => Object.values(uncheckedCalls))
      .reduce((a, b) => a + b, 0),
    modules,
    fullyCheckedModules: modules - modulesNotChecked(results, notBuilt).length,
    erlangNotFound: lostErlangs[0]?.problem,
  };
}

export function printSummary(results: LintResult[], manner: Manner): void {
  const { action, verbosity, notBuilt, generated } = manner;
  if (verbosity === "quiet") return;
  const say = (line: string) => stderr.write(`${printable(line)}\n`);
  for (const { path, refusal } of results) if (refusal) say(`${path}: not fixed: ${refusal}`);
  for (const { path, reasons } of verbosity === "verbose" ? filesNotChecked(results, notBuilt) : [])
    for (const { text } of reasons) say(`${path}: not fully checked: ${text}`);
  for (const { path } of verbosity === "verbose" ? generated : [])
    say(`${path}: ${LEFT_OUT_AS_GENERATED}`);
  const { files, findings, fixable, fixedFiles, errors, modules, fullyCheckedModules } = summarize(
    results,
    manner,
  );
  const unsafelyFixable = results.flatMap((result) =>
    result.findings.filter((each) => !each.fixable && each.assumes),
  ).length;
  for (const { path, assumed = [] } of results) for (const text of assumed) say(`${path}: ${text}`);
  const parts = [
    fixedFiles && `${counted(fixedFiles, "file")} ${action === "diff" ? "would be " : ""}fixed`,
    `${counted(findings, "finding")}${fixedFiles ? " left" : ""} in ${counted(files, "file")}`,
    action === "check" && fixable && `${fixable} that --fix mends`,
    unsafelyFixable &&
      `${unsafelyFixable} that ${action === "check" ? "--fix " : ""}--unsafe-fixes mends`,
    errors && counted(errors, "error"),
    generated.length && generatedLeftOut(generated.length),
  ];
  say(parts.filter(Boolean).join(", "));
  if (manner.target || (action === "write" && fixedFiles > 0))
    for (const line of outcomeByRule(results, manner)) say(line);
  else if (action !== "diff" && findings >= LONG_REPORT)
    for (const line of countsByRule(results)) say(line);
  for (const line of manner.baselines.flatMap(aboutBaseline)) say(line);
  if (manner.target && fixedFiles > 0)
    say(
      `The new code runs on OTP ${manner.oldestRelease} and later. If you need an older release, ${action === "diff" ? "" : "undo this and "}set the linter's key otp.`,
    );
  if (!manner.target && action === "check" && findings >= LONG_REPORT && !manner.baselines.length)
    say('To accept these for now and see only new ones, run "platen lint --update-baseline".');
  if (manner.target && findings > 0 && action !== "diff")
    say(
      'Mend what is left by hand, or keep it with a comment above it: "% platen:ignore-lint RULE".',
    );
  for (const line of adviceOnGenerated(manner)) say(line);
  const hint =
    fullyCheckedModules < modules && verbosity !== "verbose" ? "; --verbose lists the rest" : "";
  say(`Fully checked: ${fullyCheckedModules} of ${counted(modules, "module")}${hint}`);
  for (const line of causesOf(modulesNotChecked(results, notBuilt))) say(line);
  for (const line of aboutLostErlangs(manner.lostErlangs)) say(line);
}

export function aboutLostErlangs(lost: readonly LostErlang[]): string[] {
  return firstOfEach(lost, ({ problem }) => problem).flatMap(({ problem, step }) => [
    `Erlang was not found, so Platen's own table of OTP stands in: ${problem}`,
    `  What to do: ${step}.`,
  ]);
}

/** From this many findings on, they no longer fit on a screen. */
const LONG_REPORT = 10;

/** Errors first, and then the commonest. */
function countsByRule(results: readonly LintResult[]): string[] {
  const all = results.flatMap(({ findings }) => findings);
  const rows = Array.from(
    indexBy(all, ({ code }) => [code]),
    ([code, same]) => ({ code, count: same.length, severity: same[0].severity }),
  ).sort(
    (a, b) =>
      Number(b.severity === "error") - Number(a.severity === "error") ||
      b.count - a.count ||
      (a.code < b.code ? -1 : 1),
  );
  return rows.map(({ code, count, severity }) => `  ${code}: ${counted(count, severity)}`);
}

function aboutBaseline({ path, isWritten, accepted, gone }: BaselineUse): string[] {
  const findings = counted(accepted, "finding");
  if (isWritten) return [`Wrote ${path}, which accepts ${findings}. Commit it.`];
  return [
    ...(accepted > 0 ? [`${path} holds back ${findings}; --no-baseline shows all`] : []),
    ...(gone > 0
      ? [
          `${path} has ${counted(gone, "finding")} that ${gone === 1 ? "is" : "are"} gone; --update-baseline drops ${gone === 1 ? "it" : "them"}`,
        ]
      : []),
  ];
}

function adviceOnGenerated({ generated, target }: Manner): string[] {
  const lines = generated.flatMap(({ path, generateAgainFor }) =>
    generateAgainFor ? `  ${path}: ${generateAgainFor.join(", ")}` : [],
  );
  if (lines.length === 0) return [];
  const [them, each] = lines.length === 1 ? ["it", "it"] : ["them", "one"];
  return [
    `OTP ${target} has trouble with ${counted(lines.length, "generated file")}:`,
    ...lines,
    `  What to do: generate ${them} again, with a generator that supports OTP ${target}. To mend ${each} in place, name it.`,
  ];
}

/** What has become of each rule's findings. In an upgrade, one that is silenced would otherwise pass for mended. */
function outcomeByRule(results: readonly LintResult[], { action, target }: Manner): string[] {
  const before = results.flatMap(({ foundBefore }) => foundBefore);
  // One finding may stand for two rules that found the same call.
  const left = results.flatMap(({ findings }) => findings.flatMap(({ code }) => code.split(", ")));
  const silenced = target ? results.flatMap((result) => result.silenced) : [];
  const lines = [...new Set([...before, ...left, ...silenced])].sort().map((rule) => {
    const [had, has, hides] = [before, left, silenced].map(
      (list) => list.filter((each) => each === rule).length,
    );
    const parts = [
      had > has && `${had - has} ${action === "diff" ? "would be " : ""}mended`,
      has && `${has} left`,
      hides && `${hides} left alone, since a nowarn option or a comment silences them`,
    ];
    return `  ${rule}: ${parts.filter(Boolean).join(", ")}`;
  });
  const isUnlisted = action === "diff" && left.length > 0;
  return isUnlisted ? [...lines, "  Without --diff, it lists what is left."] : lines;
}

/** The commonest first. One is left out if those before it have accounted for all its modules. */
function causesOf(modules: readonly Incomplete[]): string[] {
  const byCause = indexBy(modules, ({ reasons }) => new Set(reasons.map(({ cause }) => cause)));
  const told = new Set<Incomplete>();
  return [...byCause]
    .sort(([, one], [, other]) => other.length - one.length)
    .flatMap(([cause, affected]) => {
      const untold = affected.find((module) => !told.has(module));
      if (untold === undefined) return [];
      for (const module of affected) told.add(module);
      const [problem, step] = ADVICE[cause];
      const { path, reasons } = untold;
      const example =
        cause === "notBuilt" || cause === "sample"
          ? path
          : `${path}: ${reasons.find((each) => each.cause === cause)?.text}`;
      const all = affected.flatMap(({ reasons }) => reasons.filter((each) => each.cause === cause));
      const macros = [...new Set(all.flatMap(({ macros = [] }) => macros))].sort();
      const flags = macros.map((name) => ` -D ${name}`).join("");
      return [
        `  In ${counted(affected.length, "module")}, ${problem}. For example, ${example}`,
        `  What to do: ${step}${flags ? `. The macros:${flags}` : "."}`,
      ];
    });
}
