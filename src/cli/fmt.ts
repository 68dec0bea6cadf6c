import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { inspect, type Stage } from "../format/pipeline/inspect.js";
import { ConfigResolver } from "../host/config/resolver.js";
import { UserError } from "../host/system/errors.js";
import { matchesAny } from "../host/system/globs.js";
import { isFile, isWithin, realPathOf, shownPath } from "../host/system/paths.js";
import { tuneV8 } from "../host/system/tune-v8.js";
import { runWithCache } from "../run/fmt/cached-run.js";
import { formatInput, type Job, runJobs } from "../run/fmt/job.js";
import { totalSize } from "../run/pool.js";
import { type FileResult, isError } from "../run/result.js";
import {
  configureFiles,
  destinationsUnder,
  findProjectFiles,
  namesProject,
} from "../run/select/configured-files.js";
import type { FoundFile } from "../run/select/find-files.js";
import { findFiles } from "../run/select/find-files.js";
import { withExclusionForced } from "../run/select/forced-exclusion.js";
import { changedFiles, stagedFiles } from "../run/select/revisions.js";
import { Verifier } from "../run/verify/verifier.js";
import { decodeFile } from "../syntax/source/encoding.js";
import { isFoundBySearch } from "../syntax/source/kind.js";
import { BUILD, ExitCode, printHelp, readSource } from "./command.js";
import { fmtCommand } from "./commands/fmt.js";
import { type FmtRequest, parseFmtArguments } from "./fmt-arguments.js";
import { inputsOf, resolverFor, storedTextNotes } from "./fmt-inputs.js";
import { counted, type Report } from "./report.js";
import { REPORTERS } from "./reporters.js";
import { passOnUnreadInput, printable, readStandardInput, stdout } from "./streams.js";
import { ProgressLine } from "./terminal.js";

export async function runFmt(args: string[]): Promise<ExitCode> {
  const request = parseFmtArguments(args);
  if (request === "help") return printHelp(fmtCommand());
  if (request.stage !== undefined) return printStage(request, request.stage);
  const { stdinName, action, verbosity } = request;
  const verifier = request.verify && (await Verifier.start(request.verify));
  const run =
    stdinName === undefined
      ? formatFiles(request, verifier)
      : formatStandardInput(stdinName, request, verifier);
  const { results, notes } = await run.finally(() => verifier?.close());
  notes.push(...storedTextNotes(request, results));
  const isFilter = stdinName !== undefined && action === "write";
  REPORTERS[request.reporter]({ results, notes, verbosity, isFilter });

  if (results.some(({ problems }) => problems.some(isError))) return ExitCode.Error;
  return results.some(({ status }) => status === "would-change") ? ExitCode.Differs : ExitCode.Done;
}

function printStage(
  { paths, stdinName, isNameless, ...request }: FmtRequest,
  stage: Stage,
): ExitCode {
  const path = stdinName ?? paths[0];
  if (stdinName === undefined && (paths.length !== 1 || !isFile(path))) {
    throw new UserError(`--print-${stage} takes one file, or standard input`);
  }
  const bytes = stdinName === undefined ? readSource(path) : readStandardInput();
  const file = decodeFile(bytes, isNameless ? undefined : path);
  if ("refusal" in file) throw new UserError(`${path}: ${file.refusal.message}`);
  const resolver = new ConfigResolver({ ...request.config, overrides: request.options });
  stdout.write(new TextEncoder().encode(inspect(file, resolver.resolve(path).options, stage)));
  return ExitCode.Done;
}

type Run = Pick<Report, "results" | "notes">;

async function formatFiles(request: FmtRequest, verifier?: Verifier): Promise<Run> {
  const { options, action, out, changedSince, isStaged } = request;
  let changed = changedSince === undefined ? undefined : changedFiles(changedSince);
  if (isStaged) changed = stagedFiles();
  const resolver = resolverFor(request);
  const isExcluded = matchesAny(request.excludes);
  const isWholeProject = namesProject(request.paths, resolver);
  const found = isWholeProject
    ? findProjectFiles(resolver, isExcluded)
    : findFiles(request.paths, isExcluded);
  const lost = isStaged && action !== "write" ? lostFiles(changed, request, resolver) : [];
  const candidates = [...found.files, ...lost.filter(({ path }) => !isExcluded(path))]
    .filter(({ realPath }) => changed?.has(realPath) ?? true)
    // The results of an earlier run are not sources.
    .filter(({ path, root }) => !out || !isWithin(out, path) || isWithin(out, root));
  const admitted = request.forcesExclusion ? withExclusionForced(candidates, resolver) : candidates;
  const { files, failures, notes } = configureFiles(admitted, resolver);
  notes.push(...exclusionNotes(candidates, admitted, request));
  if (options.ranges && files.length > 1) {
    throw new UserError(`--range takes one file, but there are ${files.length}`);
  }

  const destinations = out === undefined ? [] : destinationsUnder(out, files);
  const inputs = inputsOf(files, request);
  const jobs = files.map(({ path, realPath, size, options, isNamed }, index): Job => {
    const destination = destinations[index];
    const skipsGenerated = !isNamed;
    return { path, realPath, size, options, action, destination, skipsGenerated, ...inputs[index] };
  });
  if (isWholeProject) notes.push(...rootNotes(resolver));
  const results = [...found.failures, ...failures, ...(await runOrRecall(jobs, request, verifier))];
  // That no file has changed is no surprise.
  const isEmpty = results.length === 0 && (changed === undefined || found.files.length === 0);
  return { results: isWholeProject && isEmpty ? [nothingFound(resolver)] : results, notes };
}

/** The staged files that a search would have found, had they not since left the work tree. */
function lostFiles(
  staged: Iterable<string> = [],
  { paths }: FmtRequest,
  resolver: ConfigResolver,
): FoundFile[] {
  const lost = [...staged].filter((path) => isFoundBySearch(path) && !existsSync(path));
  const isAskedFor = matchesAny(paths.length === 0 ? ["."] : paths);
  return lost
    .filter((path) => isAskedFor(path) && (paths.length > 0 || !resolver.isOutsideFiles(path)))
    .map((realPath) => ({ path: shownPath(realPath), realPath, root: ".", size: 0 }));
}

function exclusionNotes(
  candidates: readonly { path: string }[],
  admitted: readonly { path: string }[],
  { verbosity }: FmtRequest,
): string[] {
  if (admitted.length === candidates.length) return [];
  const kept = new Set(admitted.map(({ path }) => path));
  const leftOut = candidates.flatMap(({ path }) => (kept.has(path) ? [] : printable(path)));
  const subjects = verbosity === "verbose" ? leftOut : [counted(leftOut.length, "file")];
  return subjects.map((each) => `--force-exclude left out ${each}, which a search would not find`);
}

function rootNotes(resolver: ConfigResolver): string[] {
  const project = resolver.projectOf(".");
  if (project === undefined || dirname(project.file) === resolve(".")) return [];
  const root = dirname(project.file);
  return project.files === undefined
    ? [`this covers the current folder only; the project's root is ${root}`]
    : [`this covers the whole project in ${root}; "platen fmt ." takes this folder only`];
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
  const { action, isNameless, forcesExclusion } = request;
  const input = readStandardInput();
  tuneV8(input.length);
  const isExcluded = matchesAny(request.excludes)(path);
  const resolver = resolverFor(request);
  // Text without a name is in no search, so only what it says of itself can leave it out.
  const isNamed = !(forcesExclusion && isNameless);
  const file = { path, realPath: realPathOf(path), content: input, isNamed };
  const candidates = isExcluded ? [] : [file];
  const admitted = forcesExclusion ? withExclusionForced(candidates, resolver) : candidates;
  const { files, failures, notes } = configureFiles(admitted, resolver);
  notes.push(...exclusionNotes(candidates, admitted, request));
  const [inputs] = inputsOf(files, isNameless ? { ...request, since: null } : request);
  const formatted = await files
    .map(
      ({ options, isNamed }): Job => ({
        path,
        realPath: path,
        options,
        isNameless,
        skipsGenerated: !isNamed,
        size: input.length,
        action,
        ...inputs,
      }),
    )
    .map(
      (job) =>
        verifier?.formatInput(job.content ?? input, job) ?? formatInput(job.content ?? input, job),
    )
    .at(0);
  if (action === "write") {
    stdout.write(formatted?.output ?? input);
    passOnUnreadInput(input);
  }
  return { results: formatted ? [formatted.result] : failures, notes };
}
