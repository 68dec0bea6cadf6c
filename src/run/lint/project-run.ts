/** Lints one project. All of it is read, whichever files the findings are wanted for. */
import { readFileSync } from "node:fs";
import { memoized } from "../../common/memoized.js";
import { type ConfigChoice, ConfigResolver } from "../../host/config/resolver.js";
import type { Severity } from "../../host/config/settings.js";
import { isOtpApplication, otpRemoval } from "../../host/otp/otp-table.js";
import { HeaderFinder } from "../../host/project/headers.js";
import { atomsInConfiguration, namesInOtherLanguages } from "../../host/project/other-languages.js";
import { ProjectFiles, type Unit } from "../../host/project/project-files.js";
import { settingsIn } from "../../host/project/term-files.js";
import { xrefQueriesIn } from "../../host/project/xref-settings.js";
import { type Baseline, type Sifted, type SourceAt, sift } from "../../lint/baseline.js";
import { type Checked, checkProject, withGapsIn } from "../../lint/check-project.js";
import { type LintedFile, openReport } from "../../lint/file-report.js";
import { checksModules } from "../../lint/findings/rule.js";
import { RULES } from "../../lint/rules.js";
import type { LintOptions } from "../../lint/silence.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import { digestOf } from "../cache/entries.js";
import type { CacheChoice } from "../fmt/cached-run.js";
import { countWorkers, runOnThreads, totalSize, type Work } from "../pool.js";
import {
  Analyser,
  type Analysis,
  type Basis,
  CALL_GRAPH,
  type Memory,
  type Sources,
  type Task,
  unreadAnalysis,
} from "./analyser.js";
import { readBaseline } from "./baseline-file.js";
import { callableModules } from "./called-modules.js";
import { chooseRules, type RuleChoice } from "./choices.js";
import { LibraryModules } from "./library-modules.js";
import { NestedSettings } from "./nested-settings.js";
import { ReportCache } from "./report-cache.js";

export interface RunChoice extends RuleChoice {
  config: ConfigChoice;
  includes?: string[];
  defines?: string[];
  cache?: CacheChoice;
  threads?: number;
  /** By default the project's baseline counts, but never in an upgrade. */
  baseline?: "ignore" | "update";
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
  /** If a baseline counts. Its findings are then not among `findings`. */
  baseline?: Omit<Sifted, "findings">;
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
  /** As configured. */
  readonly failOn: Severity | undefined;
  private readonly baseline: Baseline | undefined;
  private readonly cache: ReportCache | undefined;
  private readonly sources: Sources;
  /** For each unit of the project, once it has been read. */
  private readonly known: Known[] = [];
  private readonly memory: Memory | undefined;
  private analyser: Analyser;
  private library: LibraryModules;

  /**
   * Throws a `ConfigError`. `named` are real paths of files that may lie outside a search. With
   * `digests`, the run also remembers where each include leads, so its owner must end it when a
   * header comes or goes.
   */
  constructor(
    root: string,
    private readonly choice: RunChoice,
    private readonly named?: readonly string[],
    digests?: Memory["digestOf"],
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
    const { all: rules, at: rulesAt } = chooseRules(choice, settings, projectFiles);
    this.failOn = settings?.failOn;
    const hasBaseline = !choice.baseline && !choice.target && !choice.isForGraph;
    this.baseline = hasBaseline ? readBaseline(root) : undefined;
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
      modules: rules.some((rule) => rule.followsCalls)
        ? callableModules(projectFiles.units)
        : new Map(),
    };
    this.memory = digests && {
      finder: new HeaderFinder(this.sources.applications, this.sources.oldestRelease),
      digestOf: digests,
    };
    this.analyser = new Analyser(this.sources, this.memory);
    this.library = new LibraryModules(projectFiles, () => this.analyser);
    this.options = {
      rules,
      rulesAt,
      silencersFor: memoized((path) => nested.silencersFor(path, projectFiles)),
      surroundings: {
        release: projectFiles.erlang.release,
        interfaceOf: (module) => this.library.interfaceOf(module),
        contractOf: (module) => this.library.contractOf(module),
        isComplete: (path, module) => projectFiles.isComplete(path, module),
        removalOf: ({ module, local }) => otpRemoval(module, local)?.reason,
        isInDependency: memoized((module) => projectFiles.hasLibraryModule(module)),
        isInLibrary: (module) => projectFiles.library.hasForeign(module),
        isOtpApplication,
        summaryOf: (module) => this.library.summaryOf(module),
        isInProgram: (path) => projectFiles.isInProgram(path),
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

  /**
   * Reads again only what has changed since the last call, or since the cache saw it. With `focus`,
   * the outcome is right only for the file at that path.
   */
  async lint(focus?: string): Promise<Outcome> {
    const files = await this.read(this.projectFiles.units, this.known);
    const checked = checkProject(files, this.options, focus);
    const withGaps = (file: LintedFile) =>
      file.path === (focus ?? file.path) ? withGapsIn(checked, this.options.rules, file) : file;
    const outcome = { ...checked, files: files.map(withGaps) };
    if (this.baseline === undefined) return outcome;
    const entries = new Map([...this.baseline].filter(([path]) => path === (focus ?? path)));
    const { findings, ...baseline } = sift(checked.findings, entries, this.sourceAt);
    return { ...outcome, findings, baseline };
  }

  /** As the run sees it. */
  readonly sourceAt: SourceAt = (path) => {
    try {
      const file = decodeFile(this.edited.get(path) ?? readFileSync(path), path);
      return "refusal" in file ? undefined : file;
    } catch {
      return undefined;
    }
  };

  /** Also for modules of libraries, as sources or `.beam` files. `known` is what an earlier call left. */
  async read(units: readonly Readable[], known: Known[] = []): Promise<LintedFile[]> {
    const { sources, choice } = this;
    this.analyser = new Analyser(sources, this.memory);
    if (!this.library.isCurrent())
      this.library = new LibraryModules(this.projectFiles, () => this.analyser);
    const keep = ({ report, ...basis }: Analysis, at: number) => {
      known[at] = { basis, file: openReport(report, units[at]) };
    };
    const unknown = [...units.keys()].filter((at) => known[at] === undefined);
    if (unknown.length > 0)
      this.cache?.recall(
        unknown.map((at) => units[at]),
        (analysis, at) => keep(analysis, unknown[at]),
      );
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
    this.analyser = new Analyser(sources, this.memory);
    for (const [at, json] of results.entries()) keep(JSON.parse(json), stale[at]);
    return known.flatMap((each) => each?.file ?? []);
  }

  /** Starts from what another run has read of the files that both compile alike. `lint` checks it all. */
  inherit(other: ProjectRun): void {
    const describe = memoized((setup: Unit["setup"]) => digestOf(JSON.stringify(setup)));
    const keyOf = ({ path, linkedInto, application, isPublic, setup }: Unit) =>
      [path, linkedInto, application, isPublic, describe(setup)].join("\0");
    const theirs = new Map(
      other.projectFiles.units.map((unit, at) => [keyOf(unit), other.known[at]]),
    );
    for (const [at, unit] of this.projectFiles.units.entries())
      this.known[at] ??= theirs.get(keyOf(unit));
  }

  get threads(): number | undefined {
    return this.choice.threads;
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
}
