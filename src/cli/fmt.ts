import { shownPath } from "../config/config-error.js";
import { ConfigResolver } from "../config/resolver.js";
import type { Verifier, VerifyOptions } from "../verify/verifier.js";
import { baseVersions } from "../workspace/base-versions.js";
import { changedFiles } from "../workspace/changed-files.js";
import { configureFiles, findProjectFiles, namesProject } from "../workspace/configured-files.js";
import { destinationsUnder } from "../workspace/destinations.js";
import { UserError } from "../workspace/errors.js";
import { findFiles } from "../workspace/find-files.js";
import { matchesAny } from "../workspace/globs.js";
import { formatInput, type Job } from "../workspace/job.js";
import { isWithin } from "../workspace/paths.js";
import { runJobs, totalSize } from "../workspace/pool.js";
import { type FileResult, isError } from "../workspace/result.js";
import { BUILD } from "./build-info.js";
import { ExitCode } from "./exit-code.js";
import { type FmtRequest, parseFmtArguments } from "./fmt-arguments.js";
import { FMT_HELP } from "./help.js";
import { REPORTERS } from "./reporters/index.js";
import type { Report } from "./reporters/report.js";
import { passOnUnreadInput, readStandardInput, stdout } from "./streams.js";
import { ProgressLine } from "./terminal.js";
import { tuneV8 } from "./tune-v8.js";

export async function runFmt(args: string[]): Promise<ExitCode> {
  const request = parseFmtArguments(args);
  if (request === "help") {
    stdout.write(FMT_HELP);
    return ExitCode.Done;
  }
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
