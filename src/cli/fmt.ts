import { ConfigResolver } from "../config/resolver.js";
import type { Stage } from "../format/inspect.js";
import { decodeFile } from "../source/encoding.js";
import { UserError } from "../system/errors.js";
import { matchesAny } from "../system/globs.js";
import { isFile, isWithin, shownPath } from "../system/paths.js";
import { tuneV8 } from "../system/tune-v8.js";
import type { Verifier, VerifyOptions } from "../verify/verifier.js";
import { formatInput, type Job } from "../workspace/run/job.js";
import { runJobs, totalSize } from "../workspace/run/pool.js";
import { type FileResult, isError } from "../workspace/run/result.js";
import {
  configureFiles,
  destinationsUnder,
  findProjectFiles,
  namesProject,
} from "../workspace/select/configured-files.js";
import { findFiles } from "../workspace/select/find-files.js";
import { baseVersions, changedFiles } from "../workspace/select/revisions.js";
import { BUILD, ExitCode, readSource } from "./command.js";
import { type FmtRequest, parseFmtArguments } from "./fmt-arguments.js";
import { FMT_HELP } from "./help.js";
import type { Report } from "./report.js";
import { REPORTERS } from "./reporters.js";
import { passOnUnreadInput, readStandardInput, stdout } from "./streams.js";
import { ProgressLine } from "./terminal.js";

export async function runFmt(args: string[]): Promise<ExitCode> {
  const request = parseFmtArguments(args);
  if (request === "help") {
    stdout.write(FMT_HELP);
    return ExitCode.Done;
  }
  if (request.stage !== undefined) return printStage(request, request.stage);
  const { stdinName, action, verbosity } = request;
  const verifier = request.verify && (await startVerifier(request.verify));
  const run =
    stdinName === undefined
      ? formatFiles(request, verifier)
      : formatStandardInput(stdinName, request, verifier);
  const { results, notes } = await run.finally(() => verifier?.close());
  const isFilter = stdinName !== undefined && action === "write";
  REPORTERS[request.reporter]({ results, notes, verbosity, isFilter });

  if (results.some(({ problems }) => problems.some(isError))) return ExitCode.Error;
  return results.some(({ status }) => status === "would-change") ? ExitCode.Differs : ExitCode.Done;
}

async function printStage(
  { paths, stdinName, isNameless, ...request }: FmtRequest,
  stage: Stage,
): Promise<ExitCode> {
  const path = stdinName ?? paths[0];
  if (stdinName === undefined && (paths.length !== 1 || !isFile(path))) {
    throw new UserError(`--print-${stage} takes one file, or standard input`);
  }
  const bytes = stdinName === undefined ? readSource(path) : readStandardInput();
  const file = decodeFile(bytes, isNameless ? undefined : path);
  if ("refusal" in file) throw new UserError(`${path}: ${file.refusal.message}`);
  const resolver = new ConfigResolver({ ...request.config, overrides: request.options });
  const { inspect } = await import("../format/inspect.js");
  stdout.write(new TextEncoder().encode(inspect(file, resolver.resolve(path).options, stage)));
  return ExitCode.Done;
}

type Run = Pick<Report, "results" | "notes">;

async function startVerifier(options: VerifyOptions): Promise<Verifier> {
  const { Verifier } = await import("../verify/verifier.js");
  return Verifier.start(options);
}

async function formatFiles(request: FmtRequest, verifier?: Verifier): Promise<Run> {
  const { options, action, out, changedSince } = request;
  const changed = changedSince === undefined ? undefined : changedFiles(changedSince);
  const resolver = new ConfigResolver({ ...request.config, overrides: options });
  const isExcluded = matchesAny(request.excludes);
  const isWholeProject = namesProject(request.paths, resolver);
  const found = isWholeProject
    ? findProjectFiles(resolver, isExcluded)
    : findFiles(request.paths, isExcluded);
  const candidates = found.files
    .filter(({ realPath }) => changed?.has(realPath) ?? true)
    // The results of an earlier run are not sources.
    .filter(({ path, root }) => !out || !isWithin(out, path) || isWithin(out, root));
  const { files, failures, notes } = configureFiles(candidates, resolver);
  if (options.range && files.length > 1) {
    throw new UserError(`--range takes one file, but there are ${files.length}`);
  }

  const destinations = out === undefined ? [] : destinationsUnder(out, files);
  const versions = basesOf(files, request);
  const wantsRuns = request.reporter === "github";
  const jobs = files.map(({ path, realPath, size, options }, index): Job => {
    const [destination, bases] = [destinations[index], versions[index]];
    return { path, realPath, size, options, action, destination, bases, wantsRuns };
  });
  const results = [...found.failures, ...failures, ...(await runOrRecall(jobs, request, verifier))];
  // That no file has changed is no surprise.
  const isEmpty = results.length === 0 && (changed === undefined || found.files.length === 0);
  return { results: isWholeProject && isEmpty ? [nothingFound(resolver)] : results, notes };
}

function nothingFound(resolver: ConfigResolver): FileResult {
  const project = resolver.projectOf(".");
  const message = 'no file to format was found; "platen config" shows the patterns';
  return {
    path: project === undefined ? "." : shownPath(project.file),
    status: "failed",
    problems: [{ severity: "warning", code: "no-match", message }],
    keptForms: 0,
  };
}

async function runOrRecall(
  jobs: readonly Job[],
  request: FmtRequest,
  verifier?: Verifier,
): Promise<FileResult[]> {
  if (!request.usesCache) return runWithProgress(jobs, request, verifier);
  const { runWithCache } = await import("../workspace/cache/cached-run.js");
  const choice = { folder: request.cacheFolder, build: BUILD };
  return runWithCache(jobs, choice, (misses) => runWithProgress(misses, request, verifier));
}

async function runWithProgress(
  jobs: readonly Job[],
  { verbosity, threads }: FmtRequest,
  verifier?: Verifier,
): Promise<FileResult[]> {
  tuneV8(totalSize(jobs));
  const progress = verbosity === "quiet" ? undefined : new ProgressLine(jobs.length);
  const onProgress = (count: number) => progress?.update(count);
  const results = await (verifier?.runJobs(jobs, onProgress) ??
    runJobs(jobs, { threads, onProgress }));
  progress?.erase();
  return results;
}

/** Prints the input back when it cannot be formatted, so that an editor's buffer is never lost. */
async function formatStandardInput(
  path: string,
  request: FmtRequest,
  verifier?: Verifier,
): Promise<Run> {
  const { action, isNameless } = request;
  const input = readStandardInput();
  tuneV8(input.length);
  const resolver = new ConfigResolver({ ...request.config, overrides: request.options });
  const candidates = matchesAny(request.excludes)(path) ? [] : [{ path, realPath: path }];
  const { files, failures, notes } = configureFiles(candidates, resolver);
  const [bases] = basesOf(files, request);
  const wantsRuns = request.reporter === "github";
  const formatted = await files
    .map((file): Job => ({ ...file, isNameless, size: input.length, action, bases, wantsRuns }))
    .map((job) => verifier?.formatInput(input, job) ?? formatInput(input, job))
    .at(0);
  if (action === "write") {
    stdout.write(formatted?.output ?? input);
    passOnUnreadInput(input);
  }
  return { results: formatted ? [formatted.result] : failures, notes };
}

function basesOf(files: { realPath: string }[], { restoreFrom }: FmtRequest): Uint8Array[][] {
  const paths = files.map(({ realPath }) => realPath);
  return restoreFrom === undefined ? [] : baseVersions(paths, restoreFrom);
}
