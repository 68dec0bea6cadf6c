/** Lints one project. All of it is read, whichever files the findings are wanted for. */

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Contract, Interface } from "../../analysis/interface.js";
import type { Project } from "../../analysis/program/project.js";
import { ModuleSummary } from "../../analysis/program/summary.js";
import { memoized } from "../../common/memoized.js";
import { readContract } from "../../host/beam/contract.js";
import { readInterface } from "../../host/beam/interface.js";
import { type ConfigChoice, ConfigResolver } from "../../host/config/resolver.js";
import { otpContract, otpInterface, otpRemoval } from "../../host/otp/otp-table.js";
import { atomsInConfiguration, namesInOtherLanguages } from "../../host/project/other-languages.js";
import { ProjectFiles, type Unit } from "../../host/project/project-files.js";
import { isInProgram } from "../../host/project/scopes.js";
import { settingsIn } from "../../host/project/term-files.js";
import { xrefQueriesIn } from "../../host/project/xref-settings.js";
import { type Checked, checkProject } from "../../lint/check-project.js";
import { type LintedFile, openReport } from "../../lint/file-report.js";
import { checksModules } from "../../lint/findings/rule.js";
import { RULES } from "../../lint/rules.js";
import type { LintOptions } from "../../lint/silence.js";
import type { CacheChoice } from "../fmt/cached-run.js";
import { countWorkers, runOnThreads, totalSize, type Work } from "../pool.js";
import {
  Analyser,
  type Analysis,
  type Basis,
  CALL_GRAPH,
  type Sources,
  type Task,
  unreadAnalysis,
} from "./analyser.js";
import { chooseRules, type RuleChoice } from "./choices.js";
import { NestedSettings } from "./nested-settings.js";
import { ReportCache } from "./report-cache.js";

export interface RunChoice extends RuleChoice {
  config: ConfigChoice;
  includes?: string[];
  defines?: string[];
  cache?: CacheChoice;
  threads?: number;
  /** Whether a call graph is to be made from its summaries. */
  isForGraph?: boolean;
  /** Called before the files are read that the cache lacks, with the size of the whole project. */
  progressFor?(
    count: number,
    bytes: number,
  ): { update(started: number): void; erase(): void } | undefined;
}

export interface Outcome extends Checked {
  files: LintedFile[];
}

type Readable = Task & Pick<Unit, "application" | "isPublic">;
type Known = { basis: Basis; file: LintedFile } | undefined;

export class ProjectRun {
  readonly projectFiles: ProjectFiles;
  readonly resolver: ConfigResolver;
  readonly isIgnored: (path: string) => boolean;
  /** Contents that count in place of those on disk. */
  readonly edited = new Map<string, Uint8Array>();
  readonly options: LintOptions;
  private readonly cache: ReportCache | undefined;
  private readonly sources: Sources;
  /** For each unit of the project, once it has been read. */
  private readonly known: Known[] = [];
  private analyser: Analyser;

  /** Throws a `ConfigError`. `named` are real paths of files that may lie outside a search. */
  constructor(
    root: string,
    private readonly choice: RunChoice,
    private readonly named?: readonly string[],
  ) {
    const resolver = new ConfigResolver({ ...choice.config, profile: null });
    this.resolver = resolver;
    const settings = resolver.lintSettingsOf(root);
    const nested = new NestedSettings(root, resolver, choice);
    const projectFiles = new ProjectFiles(
      root,
      { ...nested.additions, target: choice.target },
      named,
    );
    this.projectFiles = projectFiles;
    this.isIgnored = memoized(
      (path) => nested.ignores(path, projectFiles) || resolver.resolve(path).isIgnored,
    );
    this.cache = choice.cache && new ReportCache(choice.cache);
    const own = new Set(projectFiles.units.map(({ path }) => path));
    const rules = chooseRules(choice, settings, projectFiles);
    this.sources = {
      applications: projectFiles.library.applications,
      oldestRelease: projectFiles.erlang.oldest,
      own,
      edited: this.edited,
      // A fix is checked by every rule for errors. The defaults make one entry serve most runs.
      rules: RULES.filter((rule) => rule.isDefault || rule.kind === "error" || rules.includes(rule))
        .filter(checksModules)
        .map(({ name }) => name)
        .concat(choice.isForGraph || rules.some((rule) => rule.readsCallGraph) ? CALL_GRAPH : []),
    };
    this.analyser = new Analyser(this.sources);
    this.options = {
      rules,
      silencersFor: memoized((path) => nested.silencersFor(path, projectFiles)),
      surroundings: {
        release: projectFiles.erlang.release,
        interfaceOf: memoized((module) => this.interfaceOf(module)),
        contractOf: memoized((module) => this.contractOf(module)),
        isComplete: (path, module) => projectFiles.isComplete(path, module),
        removalOf: ({ module, local }) => otpRemoval(module, local)?.reason,
        isInDependency: memoized((module) => projectFiles.hasLibraryModule(module)),
        summaryOf: (module) => this.librarySummaryOf(module),
        isInProgram: (path) => isInProgram(projectFiles, path),
        xrefQueries: () => xrefQueriesIn(projectFiles.build),
        settings: () =>
          projectFiles.paths
            .filter((path) => /\.(config|app\.src)$/.test(path))
            .flatMap(settingsIn),
        configuredAtoms: memoized<void, Set<string>>(() =>
          atomsInConfiguration(projectFiles.paths),
        ),
        namesInOtherLanguages: memoized<void, Set<string>>(() =>
          namesInOtherLanguages(projectFiles.paths),
        ),
      },
    };
  }

  /** Reads again only what has changed since the last call, or since the cache saw it. */
  async lint(): Promise<Outcome> {
    const files = await this.read(this.projectFiles.units, this.known);
    const checked = checkProject(files, this.options);
    return { ...checked, files: files.map((file) => this.withGapsIn(checked.project, file)) };
  }

  /** Also for modules of libraries, as sources or `.beam` files. `known` is what an earlier call left. */
  async read(units: readonly Readable[], known: Known[] = []): Promise<LintedFile[]> {
    const { sources, choice } = this;
    this.analyser = new Analyser(sources);
    const keep = ({ report, ...basis }: Analysis, at: number) => {
      known[at] = { basis, file: openReport(report, units[at]) };
    };
    if (known.length === 0) this.cache?.recall(units, keep);
    const stale = [...units.keys()].filter((at) => {
      const basis = known[at]?.basis;
      return basis === undefined || !this.analyser.isCurrent(basis, units[at]);
    });
    const tasks = stale.map((at) => units[at]);
    // As JSON, an analysis is cheap to pass between threads, and holds on to no source text.
    const work: Work<Task, string> = {
      workerName: "lint-worker",
      shared: sources,
      run: (task) => JSON.stringify(this.analyser.analyse(task)),
      lost: ({ path }, message) =>
        JSON.stringify(unreadAnalysis(path, { code: "internal", message })),
    };
    const progress = choice.progressFor?.(tasks.length, totalSize(units));
    const onProgress = (started: number) => progress?.update(started);
    const results = await runOnThreads(work, tasks, countWorkers(tasks, choice.threads), {
      onProgress,
    });
    progress?.erase();
    this.cache?.keep(
      tasks.flatMap((task, at): [Task, string][] =>
        this.edited.has(task.path) ? [] : [[task, results[at]]],
      ),
    );
    // The headers that it has read are the largest thing in memory.
    this.analyser = new Analyser(sources);
    for (const [at, json] of results.entries()) keep(JSON.parse(json), stale[at]);
    return known.flatMap((each) => each?.file ?? []);
  }

  /** The digest of the content that the last findings are about. */
  digestOf(path: string): string | undefined {
    return this.known.find((each) => each?.file.path === path)?.basis.digest;
  }

  /** Those of all the files that could be read. */
  digests(): Map<string, string> {
    return new Map(
      this.known.flatMap((each) =>
        each?.basis.digest ? [[each.file.path, each.basis.digest]] : [],
      ),
    );
  }

  /** A run like this one, that has seen nothing of the disk before now. */
  afresh(): ProjectRun {
    return new ProjectRun(this.projectFiles.root, this.choice, this.named);
  }

  /** Whether the other has the same files, and compiles them alike. */
  hasSameFiles(other: ProjectRun): boolean {
    const describe = memoized((setup: Unit["setup"]) => JSON.stringify(setup));
    const [ours, theirs] = [this.projectFiles.units, other.projectFiles.units];
    return (
      ours.length === theirs.length &&
      ours.every(
        ({ path, setup }, at) =>
          path === theirs[at].path && describe(setup) === describe(theirs[at].setup),
      )
    );
  }

  private interfaceOf(module: string): Interface | undefined {
    const path = this.projectFiles.library.fileOf(module);
    const { oldest, target } = this.projectFiles.erlang;
    if (path === undefined) return otpInterface(module, oldest, target);
    if (!path.endsWith(".beam")) return this.summaryOf(path);
    try {
      return readInterface(readFileSync(path));
    } catch {
      // The module is there, and may export anything.
      return { exports: new Set(), mayExportMore: true, deprecated: [] };
    }
  }

  private contractOf(module: string): Contract | undefined {
    const path = this.projectFiles.library.fileOf(module);
    if (path === undefined) return otpContract(module, this.projectFiles.erlang.oldest);
    if (!path.endsWith(".beam")) return this.summaryOf(path)?.contract();
    try {
      return readContract(readFileSync(path));
    } catch {
      // Without debug information, only the source can tell.
      const source = join(dirname(path), "..", "src", `${module}.erl`);
      return existsSync(source) ? this.summaryOf(source)?.contract() : {};
    }
  }

  private librarySummaryOf(module: string): ModuleSummary | undefined {
    for (const path of this.projectFiles.library.codeOf(module)) {
      const summary = this.summaryOf(path);
      if (summary && summary.read("definitions").length > 0) return summary;
    }
    return undefined;
  }

  private summaryOf(path: string): ModuleSummary | undefined {
    const task = { path, size: 0, setup: this.projectFiles.setupOf(path) };
    const { module } = this.analyser.analyse(task, []).report;
    return module && new ModuleSummary(module, "");
  }

  /** Gives a copy, since the next run may find the other modules changed and this file not. */
  private withGapsIn(project: Project, file: LintedFile): LintedFile {
    const { module, notChecked } = file;
    const reasons = this.options.rules.flatMap(
      (rule) => (module && rule.notCheckedIn?.(project, module)) ?? [],
    );
    return reasons.length === 0 ? file : { ...file, notChecked: [...notChecked, ...reasons] };
  }
}
