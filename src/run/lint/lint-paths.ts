/** Lints the projects that some paths lie in, and gives a result for each file that was asked for. */
import type { Reason } from "../../analysis/module/knowledge.js";
import { SETTINGS_ARE_HARMLESS } from "../../analysis/module/setting-gaps.js";
import { firstOfEach, indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import type { Severity } from "../../host/config/settings.js";
import type { LostErlang } from "../../host/project/installed-erlang.js";
import { Projects } from "../../host/project/projects.js";
import { SOURCE } from "../../host/project/root.js";
import { readText } from "../../host/project/term-files.js";
import {
  isFile,
  isFolder,
  isWithin,
  realPathOf,
  shownPath,
  slashedRelative,
} from "../../host/system/paths.js";
import { FileReader } from "../../host/system/read-file.js";
import { reasonsFor } from "../../lint/check-module.js";
import type { Reported } from "../../lint/check-project.js";
import { chosenFix } from "../../lint/findings/fix.js";
import { rulesAt } from "../../lint/silence.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import { suspectCalls } from "../../xref/remote-calls.js";
import type { Action } from "../fmt/job.js";
import { failure, type Problem, readFailure, withSourceLines } from "../result.js";
import { findFiles } from "../select/find-files.js";
import { type BaselineUse, type Reach, updateBaseline, useOf } from "./baseline-use.js";
import { fixProject, type Round, wholeChanges } from "./fix-project.js";
import { leftOutAsGenerated, withoutFixIn } from "./generated-files.js";
import { ProjectRun, type RunChoice } from "./project-run.js";
import { runRewriteJobs } from "./rewrite-jobs.js";
import { takeStagedTexts } from "./staged-project.js";
import { writeFixes } from "./write-fixes.js";

export interface LintRequest extends RunChoice {
  /** `write` and `diff` speak of the fixes. */
  action: Action;
  allowsUnsafeFixes?: boolean;
  /** The real paths of the only files to report on. */
  changed?: ReadonlySet<string>;
  /** Whether the index counts in place of the work tree. */
  readsStaged?: boolean;
  /** In place of the configured one. */
  failOn?: Severity;
}

export interface LintDiagnostic extends Omit<Problem, "code"> {
  /** The rule. */
  code: string;
  /** Whether it has a safe fix. */
  fixable: boolean;
  /** What its unsafe fix assumes, if it has one. */
  assumes?: string;
}

export interface LintResult {
  path: string;
  findings: LintDiagnostic[];
  /** What keeps the file from being read, or written. */
  faults: Problem[];
  /** Why not all of it could be checked. */
  notChecked: Reason[];
  /** How many calls go to each module that is not on disk, or whose exports cannot all be told. */
  uncheckedCalls: Record<string, number>;
  /** The rule of each finding that an option or a comment has silenced. */
  silenced: string[];
  /** The rule of each finding that it had before any fix. */
  foundBefore: string[];
  isFixed?: boolean;
  /** Why it was not fixed. */
  refusal?: string;
  /** What the unsafe fixes that were applied to it assume. */
  assumed?: string[];
  diff?: Uint8Array;
}

/** A generated file that was left out. */
export interface GeneratedFile {
  path: string;
  /** In an upgrade, the rules by which the new release has trouble with it. */
  generateAgainFor?: string[];
}

export interface LintOutcome {
  results: LintResult[];
  generated: GeneratedFile[];
  /** The modules that were asked for and that no rule ran on: samples, and what the build does not compile. */
  notBuilt: { path: string; isSample: boolean }[];
  /** The oldest release that all the projects support. */
  oldestRelease?: number;
  /** Whether a finding is severe enough for its project. */
  fails: boolean;
  /** One for each project that has a baseline, or gets one. */
  baselines: BaselineUse[];
  /** One for each project whose `erl` leads to no installation. */
  lostErlangs: LostErlang[];
}

interface Scope {
  folders: string[];
  files: string[];
  /** Those of `files` that no glob stands for. */
  named: string[];
  /** The projects below the root that have a run of their own. */
  apart: string[];
}

export async function lintPaths(
  paths: readonly string[],
  request: LintRequest,
): Promise<LintOutcome> {
  const scopes = new Map<string, Scope>();
  const projects = new Projects();
  const add = (kind: keyof Scope, path: string, root = projects.rootOf(path)) => {
    const scope = scopes.get(root) ?? {
      folders: [],
      files: [],
      named: [],
      apart: projects.apartFrom(root),
    };
    scopes.set(root, scope);
    scope[kind].push(path);
  };
  for (const folder of (paths.length === 0 ? ["."] : paths.filter(isFolder)).map(realPathOf)) {
    for (const root of projects.rootsIn(folder))
      add("folders", isWithin(folder, root) ? root : folder, root);
  }
  const { files, failures } = findFiles(paths.filter((path) => !isFolder(path)));
  for (const { path, realPath, isNamed } of files) {
    if (SOURCE.test(realPath) || isScript(realPath)) {
      add("files", realPath);
      if (isNamed) add("named", realPath);
    } else if (paths.includes(path) && !/\.(config|app\.src)$/.test(path)) {
      failures.push(failure(path, "no-match", "it is no module, header or escript"));
    }
  }
  const results = failures.map(({ path, problems }) => resultFor(path, problems));
  const outcome: LintOutcome = {
    results,
    generated: [],
    notBuilt: [],
    fails: false,
    baselines: [],
    lostErlangs: [],
  };
  for (const [root, scope] of scopes) {
    const own = await lintProject(root, scope, request);
    outcome.results.push(...own.results);
    outcome.generated.push(...own.generated);
    outcome.notBuilt.push(...own.notBuilt);
    outcome.baselines.push(...own.baselines);
    outcome.lostErlangs.push(...own.lostErlangs);
    outcome.fails ||= own.fails;
    outcome.oldestRelease = Math.max(outcome.oldestRelease ?? 0, own.oldestRelease ?? 0);
  }
  return outcome;
}

function isScript(path: string): boolean {
  return /^#!.*escript/.test(readText(path));
}

function resultFor(path: string, faults: Problem[] = []): LintResult {
  return {
    path,
    findings: [],
    faults,
    notChecked: [],
    uncheckedCalls: {},
    silenced: [],
    foundBefore: [],
  };
}

async function lintProject(root: string, scope: Scope, request: LintRequest): Promise<LintOutcome> {
  const run = new ProjectRun(root, request, scope.files);
  const isApart = (path: string) => scope.apart.some((folder) => isWithin(folder, path));
  const units = firstOfEach(run.projectFiles.units, ({ path }) => path).filter(
    ({ path }) => !isApart(path),
  );
  const unreadable = run.projectFiles.unreadable.filter(([folder]) => !isApart(folder));
  const unbuilt = new Set(units.flatMap(({ path, isBuilt }) => (isBuilt ? [] : path)));
  // A folder without anything that the build compiles was named for what else it has.
  const folders = scope.folders.map((folder) => ({
    folder,
    takesAll: !units.some(({ path, isBuilt }) => isBuilt && isWithin(folder, path)),
  }));
  const isAskedFor = (path: string) =>
    scope.files.includes(path) ||
    folders.some(
      ({ folder, takesAll }) => (takesAll || !unbuilt.has(path)) && isWithin(folder, path),
    );
  const isChosen = memoized(
    (path: string) =>
      (request.changed?.has(path) ?? true) &&
      isAskedFor(path) &&
      !isApart(path) &&
      !run.isIgnored(path),
  );
  if (request.readsStaged) takeStagedTexts(run);
  const first = await run.lint();
  const isLeftOut = leftOutAsGenerated(first.files, scope.named);
  const isWanted = (path: string) => isChosen(path) && !isLeftOut(path);
  const choice = { isChosen, mayEdit: isWanted, allowsUnsafe: !!request.allowsUnsafeFixes };
  const planned = request.action === "diff" ? await fixProject(run, first, choice) : undefined;
  const written = request.action === "write" ? await writeFixes(run, first, choice) : undefined;
  const fixed = planned ?? written;
  const outcome = fixed?.outcome ?? first;
  const { files, silenced, project } = outcome;

  const results = new Map(
    units.flatMap(({ path }) => (isWanted(path) ? [[path, resultFor(shownPath(path))]] : [])),
  );
  const own = new Set(run.projectFiles.paths);
  const at = (path: string) => {
    if (!results.has(path) && own.has(path) && isWanted(path))
      results.set(path, resultFor(shownPath(path)));
    return results.get(path);
  };
  const isInFolders = (path: string) => scope.folders.some((folder) => isWithin(folder, path));
  const reach: Reach = {
    // An entry may be for a file that has been deleted since.
    hasFile: (path) =>
      own.has(path) ? isWanted(path) : !request.changed && isInFolders(path) && !isApart(path),
    isWhole: scope.folders.includes(root) && !request.changed && !request.select && !request.skip,
  };
  const isUpdate = request.baseline === "update";
  const findings = isUpdate ? [] : outcome.findings;
  const baseline = isUpdate ? updateBaseline(run, outcome, reach) : useOf(run, outcome, reach);
  const heldBack = new Set(findings.filter(waitsForSettings).map(({ path }) => path));
  for (const { path, notChecked, faults } of files) {
    const reasons = reasonsFor(rulesAt(run.options, path), notChecked, heldBack.has(path));
    results.get(path)?.notChecked.push(...reasons);
    for (const { path: home, ...fault } of faults) {
      const list = (at(home) ?? results.get(path))?.faults;
      const isNew = !list?.some(({ line, code }) => line === fault.line && code === fault.code);
      const placed = at(home)
        ? fault
        : { code: fault.code, message: `${shownPath(home)}:${fault.line}: ${fault.message}` };
      if (isNew) list?.push({ severity: "error", ...placed });
    }
  }
  for (const finding of findings)
    at(finding.path)?.findings.push(diagnosticOf(withoutFixIn(isLeftOut, finding)));
  for (const { path, rule } of silenced) results.get(path)?.silenced.push(rule.name);
  for (const { path, rule } of fixed?.findingsBefore ?? findings)
    results.get(path)?.foundBefore.push(rule.name);
  const followsCalls = run.options.rules.some(({ origin }) => origin === "xref");
  for (const { from, callee } of followsCalls ? suspectCalls(project).unchecked : []) {
    const { module } = callee;
    const counts = results.get(from.path)?.uncheckedCalls;
    if (counts) counts[module] = (Object.hasOwn(counts, module) ? counts[module] : 0) + 1;
  }
  const changes = wholeChanges(planned?.rounds ?? []);
  const diffs = await diffsOf(changes, request.threads);
  for (const [path, result] of results) {
    const [change, failure] = [changes.get(path), written?.failures.get(path)];
    result.refusal = fixed?.refusals.get(path);
    result.assumed = change?.assumed ?? written?.assumptions.get(path);
    if (result.assumed) result.isFixed = true;
    const diff = diffs.get(path);
    if (typeof diff !== "string") result.diff = diff;
    else result.faults.push({ severity: "error", code: "internal", message: diff });
    addSourceLines(
      result,
      path,
      change?.after ?? (request.readsStaged ? run.edited.get(path) : undefined),
    );
    if (failure !== undefined)
      result.faults.push({ severity: "error", code: "io", message: `cannot write: ${failure}` });
  }
  const empty = scope.folders.filter(
    (folder) =>
      !run.projectFiles.units.some(
        ({ path, linkedInto }) => isWithin(folder, linkedInto ?? path) || isWithin(folder, path),
      ),
  );
  const failures = [
    ...unreadable.map(([folder, error]) => readFailure(shownPath(folder), error)),
    ...[...((request.readsStaged && request.changed) || [])]
      .filter((path) => SOURCE.test(path) && isInFolders(path) && !isApart(path) && !isFile(path))
      .map((path) => failure(shownPath(path), "io", "it is staged, but gone from the work tree")),
    ...empty.map((folder) =>
      failure(slashedRelative(".", folder) || ".", "no-match", "no Erlang files found"),
    ),
  ];
  const unreported = units
    .filter(({ path, isGitIgnored }) => !isGitIgnored && !results.has(path))
    .filter(({ path }) => isChosen(path) || isInFolders(path))
    .filter(({ path }) => (request.changed?.has(path) ?? true) && !run.isIgnored(path));
  const notBuilt = unreported.filter(({ path }) => path.endsWith(".erl") && !isLeftOut(path));
  const troubles = indexBy(request.target ? findings : [], ({ path }) => [path]);
  const generated = unreported
    .filter(({ path }) => isLeftOut(path))
    .map(({ path }): GeneratedFile => {
      const rules = troubles.get(path)?.map(({ rule }) => rule.name);
      return { path: shownPath(path), generateAgainFor: rules && [...new Set(rules)].sort() };
    });
  const failsOnWarnings = request.target || (request.failOn ?? run.failOn) !== "error";
  const isSevere = ({ severity }: LintDiagnostic) => failsOnWarnings || severity === "error";
  return {
    generated,
    fails: [...results.values()].some((result) => result.findings.some(isSevere)),
    baselines: baseline ? [baseline] : [],
    results: [
      ...results.values(),
      ...failures.map(({ path, problems }) => resultFor(path, problems)),
    ],
    oldestRelease: run.projectFiles.erlang.oldest,
    lostErlangs: [run.projectFiles.erlang.lost ?? []].flat(),
    notBuilt: notBuilt.map(({ path }) => ({
      path: shownPath(path),
      isSample: run.projectFiles.factsAt(path).isSample,
    })),
  };
}

/** By path: the diff, or why there is none. */
async function diffsOf(changes: Round, threads: number | undefined) {
  const jobs = Array.from(changes, ([path, { before, after }]) => ({
    path: slashedRelative(".", path),
    before,
    after,
  }));
  const diffs = await runRewriteJobs(jobs, threads);
  return new Map(Array.from(changes.keys(), (path, at) => [path, diffs[at]]));
}

function waitsForSettings({ fix }: Reported): boolean {
  return chosenFix(fix, true)?.assumes?.includes(SETTINGS_ARE_HARMLESS) ?? false;
}

export function diagnosticOf(finding: Reported): LintDiagnostic {
  const { rule, message, line, column, endLine, endColumn, fix, whyNoFix } = finding;
  const assumes = chosenFix(fix, true)?.assumes;
  const remark = assumes
    ? `; the unsafe fix assumes that ${assumes}`
    : whyNoFix && `; there is no fix, since ${whyNoFix}`;
  return {
    severity: rule.kind === "error" ? "error" : "warning",
    code: rule.name,
    message: message + (remark ?? ""),
    line,
    column,
    endLine,
    endColumn,
    fixable: chosenFix(fix, false) !== undefined,
    assumes,
  };
}

const reader = new FileReader();

function addSourceLines(result: LintResult, path: string, edited: Uint8Array | undefined): void {
  result.findings.sort(
    (a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
  const isReadable = isFile(path) && result.faults.every(({ code }) => code !== "io");
  if (result.findings.length + result.faults.length === 0 || !isReadable) return;
  const file = decodeFile(edited ?? reader.read(path), path);
  if ("refusal" in file) return;
  result.findings = withSourceLines(result.findings, file.source);
  result.faults = withSourceLines(result.faults, file.source);
}
