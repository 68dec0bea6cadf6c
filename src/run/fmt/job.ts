import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { textWidth } from "../../common/width.js";
import type { FormatOptions } from "../../format/options/options.js";
import { resolveStyle } from "../../format/options/options.js";
import { formatFile } from "../../format/pipeline/format-file.js";
import { ownOptions } from "../../format/pipeline/format-source.js";
import { restoreFile } from "../../format/restore/restore-file.js";
import { describeError } from "../../host/system/errors.js";
import { slashedRelative } from "../../host/system/paths.js";
import { FileReader } from "../../host/system/read-file.js";
import { writeAtomically } from "../../host/system/write-file.js";
import { Byte } from "../../syntax/characters.js";
import { lineEnd, shownColumn } from "../../syntax/positions.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import { isGenerated } from "../../syntax/source/generated.js";
import { nextLine } from "../../syntax/source/header.js";
import { kindByName } from "../../syntax/source/kind.js";
import { Preamble } from "../../syntax/source/preamble.js";
import { digestOf } from "../cache/entries.js";
import { changedRuns, unifiedDiff } from "../diff.js";
import { countWorkers, type PoolOptions, runOnThreads, type Work } from "../pool.js";
import { type FileResult, failure, isError, readFailure, withSourceLines } from "../result.js";

export type Action = "write" | "check" | "diff";

/** Everything needed to do one file. Plain data, as it may go to another thread. */
export interface Job {
  path: string;
  /** With links followed: a patch must name the file itself. */
  realPath: string;
  /** For standard input that was given no name. */
  isNameless?: boolean;
  /** Whether to leave the file out if it is generated, which only its text can tell. */
  skipsGenerated?: boolean;
  size: number;
  options: FormatOptions;
  action: Action;
  /** Where to write, changed or not, instead of over the file. */
  destination?: string;
  /** Earlier versions of the file, whose text its unedited forms get back. */
  bases?: readonly Uint8Array[];
  /** The version whose forms are left alone. */
  earlier?: Uint8Array;
  /** What to check in place of the file on disk. */
  content?: Uint8Array;
  /** Whether the reporter wants to know which lines stay wider than the paper. */
  wantsWideLines?: boolean;
  /** Whether the cache wants to hear if the file is formatted already. */
  wantsDigest?: boolean;
  /** Whether the reporter wants to know which lines would change. */
  wantsRuns?: boolean;
}

/** The name that tells the file's kind: that of a link counts only if its target's says nothing. */
export function nameOf(job: Pick<Job, "path" | "realPath" | "isNameless">): string | undefined {
  if (job.isNameless) return undefined;
  return kindByName(job.realPath) === undefined ? job.path : job.realPath;
}

export interface Outcome {
  result: FileResult;
  output: Uint8Array;
}

/** Runs the jobs on this thread and, if they are worth it, on workers. Results are in job order. */
export async function runJobs(jobs: readonly Job[], options: PoolOptions): Promise<FileResult[]> {
  const reader = new FileReader();
  const work: Work<Job, FileResult> = {
    workerName: "worker",
    run: (job) => runJob(job, reader),
    lost: ({ path }, message) => failure(path, "internal", message),
    target: ({ action, destination, path }) =>
      action === "write" ? (destination ?? path) : undefined,
  };
  const results = await runOnThreads(work, jobs, countWorkers(jobs, options.threads), options);
  const tooDeep = jobs.filter((_, index) => results[index].ranOutOfStack);
  if (tooDeep.length === 0) return results;
  const retried = await runOnThreads(work, tooDeep, 1);
  let next = 0;
  return results.map((result) => (result.ranOutOfStack ? retried[next++] : result));
}

/** Reads, formats and writes one file. Never throws: one bad file does not stop the others. */
export function runJob(job: Job, reader: FileReader): FileResult {
  const input = readInput(job, reader);
  return input instanceof Uint8Array
    ? writeOutput(job, input, formatInput(input, job), reader)
    : input;
}

export function readInput({ path, content }: Job, reader: FileReader): Uint8Array | FileResult {
  try {
    return content ?? reader.read(path);
  } catch (error) {
    return readFailure(path, error);
  }
}

/** Writes what the job asks for, if anything. A failure becomes part of the result. */
export function writeOutput(
  job: Job,
  input: Uint8Array,
  { result, output }: Outcome,
  reader: FileReader,
): FileResult {
  try {
    if (job.destination !== undefined) {
      mkdirSync(dirname(job.destination), { recursive: true });
      writeAtomically(job.destination, output, job.path, input, reader);
    } else if (result.status === "formatted") {
      writeAtomically(job.path, output, job.path, input, reader);
    }
  } catch (error) {
    const message = `cannot write${job.destination ? ` ${job.destination}` : ""}`;
    result.problems.push({
      severity: "error",
      code: "io",
      message: `${message}: ${describeError(error)}`,
    });
    result.status = "failed";
  }
  return result;
}

/** The part of a job that touches no file. On any failure `output` is the input. */
export function formatInput(input: Uint8Array, job: Job): Outcome {
  const { path, realPath, action, bases, wantsDigest, wantsRuns } = job;
  try {
    const skipped = resultIfSkipped(job, input);
    if (skipped) return { result: skipped, output: input };
    const options = { ...job.options, filepath: nameOf(job), earlier: job.earlier };
    const file = bases ? restoreFile(input, bases, options) : formatFile(input, options);
    const { output, changed, keptForms } = file;
    const problems = withSourceLines(file.diagnostics, file.source);
    const ifChanged = action === "write" ? "formatted" : "would-change";
    const status = changed ? ifChanged : problems.some(isError) ? "failed" : "unchanged";
    const result: FileResult = { path, status, problems, keptForms };
    if (file.ranOutOfStack) result.ranOutOfStack = true;
    if (wantsDigest && !changed && problems.length === 0) result.digest = digestOfJob(job, input);
    if (job.wantsWideLines) result.wideLines = wideLines(output, options);
    if (wantsRuns && status === "would-change") result.changedRuns = changedRuns(input, output);
    if (changed && action === "diff") {
      result.diff = unifiedDiff(slashedRelative(".", realPath), input, output);
    }
    return { result, output };
  } catch (error) {
    const message = `internal error, the file is left as it was: ${describeError(error)}`;
    return { result: failure(path, "internal", message), output: input };
  }
}

/** Nothing unless the job leaves this input out. */
export function resultIfSkipped(job: Job, input: Uint8Array): FileResult | undefined {
  if (!job.skipsGenerated || !isGenerated(input)) return undefined;
  return { path: job.path, status: "generated", problems: [], keptForms: 0 };
}

/** What tells this input from any other in the cache. */
export function digestOfJob({ earlier }: Job, input: Uint8Array): string {
  return earlier === undefined ? digestOf(input) : digestOf(digestOf(input) + digestOf(earlier));
}

function wideLines(output: Uint8Array, options: FormatOptions): number[] {
  const file = decodeFile(output, options.filepath);
  if ("refusal" in file) return [];
  const { source, kind } = file;
  const { paper } = resolveStyle({ ...options, ...ownOptions(new Preamble(source, kind)).options });
  const lines: number[] = [];
  for (let start = 0, line = 1; start < source.length; start = nextLine(source, start), line++) {
    const end = lineEnd(source, start);
    const textEnd = source[end - 1] === Byte.Return ? end - 1 : end;
    if (shownColumn(source, textEnd, textWidth) > paper) lines.push(line);
  }
  return lines;
}
