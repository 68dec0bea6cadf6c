import { existsSync } from "node:fs";
import { SEVERITIES } from "../host/config/settings.js";
import { UserError } from "../host/system/errors.js";
import { tuneV8 } from "../host/system/tune-v8.js";
import { RULES } from "../lint/rules.js";
import type { Action } from "../run/fmt/job.js";
import { rulesNamed } from "../run/lint/choices.js";
import { lintPaths } from "../run/lint/lint-paths.js";
import type { RunChoice } from "../run/lint/project-run.js";
import { changedFiles, stagedFiles } from "../run/select/revisions.js";
import { BUILD, configChoice, ExitCode, type FlagValues, parseArguments } from "./command.js";
import { lintCommand, type projectFlags } from "./commands/analysis.js";
import {
  checkCombination,
  positiveNumber,
  reporterName,
  withDefaultRevision,
} from "./fmt-arguments.js";
import { helpOf } from "./help.js";
import { LINT_REPORTERS } from "./lint-report.js";
import { modulesNotChecked } from "./lint-summary.js";
import { rulePages } from "./rule-pages.js";
import { stdout } from "./streams.js";
import { ProgressLine } from "./terminal.js";

/** `upgrade` has some of them. */
type SharedFlags = Omit<ReturnType<typeof lintCommand>["flags"], "explain" | "fix">;

export async function runLint(args: string[]): Promise<ExitCode> {
  const command = lintCommand();
  const { values, positionals } = parseArguments(command, withDefaultRevision(args));
  if (values.help || values.explain) {
    const rules = values.explain ? rulesNamed([values.explain]) : undefined;
    stdout.write(
      rules?.map(({ name }) => rulePages().get(name)).join("\n") ?? helpOf(command) + ruleList(),
    );
    return ExitCode.Done;
  }
  if (values["unsafe-fixes"] && !values.fix && !values.diff)
    throw new UserError("--unsafe-fixes goes with --fix or --diff");
  checkCombination(values, [
    ["staged", "changed"],
    ...(["fix", "diff", "staged", "no-baseline"] as const).map(
      (other): [keyof typeof values, keyof typeof values] => ["update-baseline", other],
    ),
  ]);
  return lintAndReport(positionals, values, values.diff ? "diff" : values.fix ? "write" : "check");
}

/** With a `target`, it is an upgrade to that release. */
export async function lintAndReport(
  paths: string[],
  values: FlagValues<SharedFlags>,
  action: Action,
  target?: number,
): Promise<ExitCode> {
  checkCombination(values, [["quiet", "verbose"]]);
  if (paths.includes("-"))
    throw new UserError(
      `${target ? "upgrade" : "lint"} reads a project from disk, not standard input`,
    );
  const report = LINT_REPORTERS[reporterName(values.reporter ?? "text", LINT_REPORTERS)];
  const names = (lists?: string[]) =>
    lists?.flatMap((list) => list.split(",")).map((name) => name.trim());
  const failOn = SEVERITIES.find((each) => each === values["fail-on"]);
  if (values["fail-on"] !== undefined && failOn === undefined)
    throw new UserError(`--fail-on must be ${SEVERITIES.join(" or ")}, not "${values["fail-on"]}"`);
  const changed = values.changed === undefined ? undefined : changedFiles(values.changed);
  const { results, fails, ...outcome } = await lintPaths(paths, {
    ...runChoice(values),
    select: names(values.select),
    extend: names(values.extend),
    skip: names(values.skip),
    failOn,
    baseline: values["update-baseline"] ? "update" : values["no-baseline"] ? "ignore" : undefined,
    target,
    action,
    allowsUnsafeFixes: values["unsafe-fixes"],
    changed: values.staged ? stagedFiles() : changed,
    readsStaged: values.staged && action !== "write",
  });
  report(results, {
    action,
    target,
    ...outcome,
    verbosity: values.quiet ? "quiet" : values.verbose ? "verbose" : "normal",
  });
  if (results.some(({ faults }) => faults.length > 0)) return ExitCode.Error;
  const isIncomplete =
    values["require-complete"] && modulesNotChecked(results, outcome.notBuilt).length > 0;
  return fails || results.some(({ diff }) => diff) || isIncomplete
    ? ExitCode.Differs
    : ExitCode.Done;
}

type Values = FlagValues<ReturnType<typeof projectFlags>> & { quiet?: boolean };

export function runChoice(values: Values): RunChoice {
  const lost = values.include?.find((folder) => !existsSync(folder));
  if (lost !== undefined) throw new UserError(`-I: there is no folder ${lost}`);
  return {
    config: configChoice(values),
    includes: values.include,
    defines: values.define,
    cache: values["no-cache"] ? undefined : { folder: values["cache-dir"], build: BUILD },
    threads: positiveNumber("jobs", values.jobs),
    progressFor(count, bytes) {
      tuneV8(bytes);
      return values.quiet ? undefined : new ProgressLine(count);
    },
  };
}

function ruleList(): string {
  const names = (isWanted: boolean) =>
    RULES.flatMap(({ name, isDefault }) => (isDefault === isWanted ? name : []))
      .join(", ")
      .replace(/(.{1,86})(?: |$)/g, "  $1\n");
  return `\nRules that are on by default:\n${names(true)}\nRules on request:\n${names(false)}`;
}
