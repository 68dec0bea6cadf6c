import { describeError } from "../host/system/errors.js";
import { FileTooLarge } from "../host/system/read-file.js";
import { Byte } from "../syntax/characters.js";
import type { Diagnostic, DiagnosticCode } from "../syntax/diagnostic.js";
import type { ChangedRun } from "./diff.js";

/** A diagnostic, or a fault that has no place in the text, such as a file that cannot be read. */
export interface Problem {
  severity: Diagnostic["severity"];
  code: DiagnosticCode | "io" | "no-match" | "config" | Exclude<Verdict, "verified">;
  message: string;
  line?: number;
  column?: number;
  /** For the linter: where it ends, with the column after its last character. */
  endLine?: number;
  endColumn?: number;
  /** The text of `line`, as it was before formatting. */
  sourceLine?: string;
}

/**
 * `failed` is a file that has an error and stays as it was, or a path that yields no file.
 * `generated` is one that was left out for that reason.
 */
export type FileStatus = "unchanged" | "formatted" | "would-change" | "failed" | "generated";

/** What a judge of `--verify` says of a change. */
export type Verdict = "verified" | "not-verified" | "different";

/** What became of one file. Plain data, as it may come from another thread. */
export interface FileResult {
  path: string;
  status: FileStatus;
  problems: Problem[];
  keptForms: number;
  /** Whether a thread with a larger stack might do better. */
  ranOutOfStack?: boolean;
  /** On request, where the file would change. */
  changedRuns?: ChangedRun[];
  /** On request, the lines of the formatted text that are wider than the paper. */
  wideLines?: number[];
  diff?: Uint8Array;
  /** Under `--verify`, by judge, for a file that formatting changes. */
  verdicts?: Record<string, Verdict>;
  /** On request, the hash of a file that was found formatted, with nothing to report. */
  digest?: string;
}

export function failure(path: string, code: Problem["code"], message: string): FileResult {
  return { path, status: "failed", problems: [{ severity: "error", code, message }], keptForms: 0 };
}

export function readFailure(path: string, error: unknown): FileResult {
  if (error instanceof FileTooLarge) return failure(path, "limit", error.message);
  return failure(path, "io", `cannot read: ${describeError(error)}`);
}

export function isError({ severity }: Pick<Problem, "severity">): boolean {
  return severity === "error";
}

/** `source` is the UTF-8 text that they point into. */
export function withSourceLines<Each extends Pick<Problem, "line">>(
  problems: Each[],
  source: Uint8Array | undefined,
): Each[] {
  if (problems.length === 0 || source === undefined) return problems;
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  const last = problems.reduce((most, { line = 0 }) => Math.max(most, line), 0);
  const starts = [0];
  while (starts.length <= last && starts[starts.length - 1] <= bytes.length) {
    starts.push(source.indexOf(Byte.LineFeed, starts[starts.length - 1]) + 1 || bytes.length + 1);
  }
  const textOf = (line = 0) =>
    line > 0 && line < starts.length
      ? bytes.toString("utf8", starts[line - 1], starts[line] - 1).replace(/\r$/, "")
      : undefined;
  return problems.map((each) => ({ ...each, sourceLine: textOf(each.line) }));
}
