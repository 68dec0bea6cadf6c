import { existsSync } from "node:fs";
import { type FormatOptions, type LineRange, resolveStyle } from "../format/options/options.js";
import type { Stage } from "../format/pipeline/inspect.js";
import type { ConfigChoice } from "../host/config/resolver.js";
import { UserError } from "../host/system/errors.js";
import type { Action } from "../run/fmt/job.js";
import { INDEX, isRevision } from "../run/select/revisions.js";
import type { JudgeName, VerifyOptions } from "../run/verify/verifier.js";
import { configChoice, type FlagValues, parseArguments } from "./command.js";
import { fmtCommand } from "./commands/fmt.js";
import type { LAYOUT_FLAGS } from "./commands/shared-flags.js";
import type { Verbosity } from "./report.js";
import { REPORTERS, type ReporterName } from "./reporters.js";

export interface FmtRequest {
  /** Empty when the configuration is to choose. */
  paths: string[];
  /** Set when the source is standard input. */
  stdinName?: string;
  isNameless?: boolean;
  action: Action;
  /** Print this stage of the work instead of doing it. */
  stage?: Stage;
  out?: string;
  changedSince?: string;
  isStaged?: boolean;
  /** Over the configuration's. `null` turns that off. */
  since?: string | null;
  fetchesSince?: boolean;
  /** The revision from which unedited forms get their text. */
  restoreFrom?: string;
  excludes: string[];
  /** Whether a named file is left out where a search would leave it out. */
  forcesExclusion?: boolean;
  config: ConfigChoice;
  /** Those given as flags. */
  options: FormatOptions;
  verify?: VerifyOptions;
  usesCache: boolean;
  cacheFolder?: string;
  threads?: number;
  reporter: ReporterName;
  verbosity: Verbosity;
}

type Values = FlagValues<ReturnType<typeof fmtCommand>["flags"]>;
type Flag = keyof Values;

const CONFLICTS: [Flag, Flag][] = [
  ["check", "write"],
  ["check", "out"],
  ["diff", "write"],
  ["diff", "out"],
  ["quiet", "verbose"],
  ["changed", "staged"],
  ["since", "no-since"],
  ["print-document", "print-comments"],
  ...(["print-document", "print-comments"] as const).flatMap((flag) =>
    (["check", "diff", "write", "out"] as const).map((action): [Flag, Flag] => [flag, action]),
  ),
  ["restore", "profile"],
  ["restore", "range"],
  ["restore", "insert-pragma"],
  ["restore", "delete-pragma"],
  ["paper", "print-width"],
  ["require-pragma", "insert-pragma"],
  ["require-pragma", "delete-pragma"],
  ["insert-pragma", "delete-pragma"],
];

/** Throws a `UserError` or an `OptionError` for anything wrong, before any file is touched. */
export function parseFmtArguments(args: string[]): FmtRequest | "help" {
  const { values, positionals } = parseArguments(fmtCommand(), withDefaultRevision(args));
  if (values.help) return "help";
  checkCombination(values, CONFLICTS);
  const request: FmtRequest = {
    paths: positionals,
    action: values.diff ? "diff" : values.check ? "check" : "write",
    stage: values["print-document"]
      ? "document"
      : values["print-comments"]
        ? "comments"
        : undefined,
    out: values.out,
    changedSince: values.changed,
    isStaged: values.staged,
    since: values["no-since"] ? null : values.since,
    fetchesSince: values["fetch-since"],
    restoreFrom: values.restore,
    excludes: values["exclude-files"] ?? [],
    forcesExclusion: values["force-exclude"],
    config: values.restore ? { ...configChoice(values), profile: null } : configChoice(values),
    options: formatOptions(values),
    verify: verifyOptions(values),
    usesCache: !values["no-cache"],
    cacheFolder: values["cache-dir"],
    threads: positiveNumber("jobs", values.jobs),
    reporter: reporterName(values.reporter ?? "text", REPORTERS),
    verbosity: values.quiet ? "quiet" : values.verbose ? "verbose" : "normal",
  };
  if (positionals.includes("-") || values["stdin-filepath"] !== undefined) {
    checkStandardInput(request, positionals);
    request.stdinName = values["stdin-filepath"] ?? "stdin";
    request.isNameless = values["stdin-filepath"] === undefined;
  }
  return request;
}

/** `parseArgs` has no flags whose value is optional. */
export function withDefaultRevision(args: string[]): string[] {
  const flagsEnd = args.includes("--") ? args.indexOf("--") : args.length;
  const namesRevision = (at: number) =>
    at < flagsEnd && !args[at].startsWith("-") && !existsSync(args[at]) && isRevision(args[at]);
  return args.map((arg, at) => {
    if (at >= flagsEnd) return arg;
    if (arg === "--changed" && !namesRevision(at + 1)) return "--changed=HEAD";
    return arg === "--restore" ? `--restore=${INDEX}` : arg;
  });
}

export function checkCombination<Name extends string>(
  values: { [Key in Name]?: unknown },
  conflicts: [Name, Name][],
): void {
  for (const [flag, value] of Object.entries(values)) {
    if ([value].flat().includes("")) throw new UserError(`--${flag} needs a value`);
  }
  for (const [one, other] of conflicts) {
    if (values[one] && values[other]) throw new UserError(`--${one} cannot go with --${other}`);
  }
}

function checkStandardInput(request: FmtRequest, positionals: string[]): void {
  if (positionals.some((path) => path !== "-")) {
    throw new UserError("standard input cannot be formatted together with files");
  }
  if (request.out !== undefined || request.changedSince !== undefined) {
    throw new UserError("--out and --changed need files, not standard input");
  }
  if (request.isStaged) throw new UserError("--staged needs files, not standard input");
  if (request.action === "write" && request.reporter !== "text") {
    throw new UserError(
      `--reporter ${request.reporter} would mix with the formatted text: add --check or --diff`,
    );
  }
}

export function layoutOptions(values: FlagValues<typeof LAYOUT_FLAGS>): FormatOptions {
  return {
    style: values.style,
    paper: positiveNumber("paper", values.paper ?? values["print-width"]),
    ribbon: positiveNumber("ribbon", values.ribbon),
    indent: positiveNumber("indent", values.indent),
    comments: values.comments,
  } as FormatOptions;
}

function formatOptions(values: Values): FormatOptions {
  const options: FormatOptions = {
    ...layoutOptions(values),
    ranges: values.range?.map(lineRange),
    requirePragma: values["require-pragma"],
    insertPragma: values["insert-pragma"],
    deletePragma: values["delete-pragma"],
  };
  resolveStyle(options);
  return options;
}

function verifyOptions({
  verify = [],
  include,
  define,
  grammar,
}: Values): VerifyOptions | undefined {
  const judges = verify.map(judgeName);
  if ((include || define) && !judges.includes("erlc")) {
    throw new UserError("-I and -D need --verify erlc");
  }
  if (grammar && !judges.includes("tree-sitter")) {
    throw new UserError("--grammar needs --verify tree-sitter");
  }
  if (judges.length === 0) return undefined;
  return { judges, includes: include ?? [], defines: define ?? [], grammar };
}

function judgeName(name: string): JudgeName {
  if (name === "erlc" || name === "tree-sitter") return name;
  throw new UserError(`--verify must be erlc or tree-sitter, not "${name}"`);
}

export function positiveNumber(flag: Flag, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  throw new UserError(`--${flag} takes a whole number above 0, not "${text}"`);
}

/** `A,B` and a single line are erlfmt's spellings. */
function lineRange(text: string): LineRange {
  const match = /^(\d+)(?:[-,](\d+))?$/.exec(text);
  if (!match) throw new UserError(`--range takes line numbers, as in 10-40, not "${text}"`);
  return { from: Number(match[1]), to: Number(match[2] ?? match[1]) };
}

export function reporterName<Name extends string>(
  name: string,
  reporters: Record<Name, unknown>,
): Name {
  if (Object.hasOwn(reporters, name)) return name as Name;
  const names = Object.keys(reporters).join(", ");
  throw new UserError(`--reporter must be one of ${names}, not "${name}"`);
}
