/** Lints one project. All of it is read, whichever files the findings are wanted for. */
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Interface } from "../../analysis/file-facts.js";
import type { Project } from "../../analysis/project.js";
import { readInterface } from "../../beam/interface.js";
import { memoized } from "../../common/memoized.js";
import { type ConfigChoice, ConfigResolver } from "../../config/resolver.js";
import { type LintedFile, type LintOptions, lint, type Reported } from "../../lint/lint.js";
import type { CacheChoice } from "../cache/cached-run.js";
import { countWorkers, runOnThreads, totalSize, type Work } from "../run/pool.js";
import { Analyser, type Analysis, type Sources, type Task, unreadAnalysis } from "./analyser.js";
import { definesOf } from "./build-file.js";
import { chooseRules, configuredSilencers, ignoredBy, type RuleChoice } from "./choices.js";
import { FactsCache } from "./facts-cache.js";
import { Layout } from "./layout.js";
import { settingsIn, textOf } from "./term-files.js";

export interface RunChoice extends RuleChoice {
  config: ConfigChoice;
  includes?: string[];
  defines?: string[];
  cache?: CacheChoice;
  threads?: number;
  /** Called before the files are read that the cache lacks, with the size of the whole project. */
  progressFor?(
    count: number,
    bytes: number,
  ): { update(started: number): void; erase(): void } | undefined;
}

export interface Outcome {
  files: LintedFile[];
  project: Project;
  findings: Reported[];
}

const CONFIGURATION =
  /\.(config|app|app\.src|config\.src|schema|spec|script|conf|cfg|ya?ml|exs?|lfe|yaws)$/;

export class ProjectRun {
  readonly layout: Layout;
  readonly isIgnored: (path: string) => boolean;
  /** Contents that count in place of those on disk. */
  readonly edited = new Map<string, Uint8Array>();
  private readonly options: LintOptions;
  private readonly cache: FactsCache | undefined;
  private readonly sources: Sources;
  private analyses: (Analysis | undefined)[] | undefined;
  private analyser: Analyser;

  /** Throws a `ConfigError`. `named` are real paths of files that may lie outside a search. */
  constructor(
    root: string,
    private readonly choice: RunChoice,
    named?: readonly string[],
  ) {
    const resolver = new ConfigResolver({ ...choice.config, profile: null });
    const settings = resolver.lintSettingsOf(root);
    const includes = [
      ...(choice.includes ?? []).map((each) => resolve(each)),
      ...(settings?.includes?.map((each) => resolve(dirname(settings.file), each)) ?? []),
    ];
    const defines = definesOf([...(settings?.defines ?? []), ...(choice.defines ?? [])]);
    const layout = new Layout(root, { includes, defines }, named);
    this.layout = layout;
    const isIgnored = ignoredBy(settings);
    this.isIgnored = memoized((path) => isIgnored(path) || resolver.resolve(path).isIgnored);
    this.cache = choice.cache && new FactsCache(choice.cache);
    const own = new Set(layout.units.map(({ path }) => path));
    this.sources = { applications: layout.library.applications, own, edited: this.edited };
    this.analyser = new Analyser(this.sources);
    const atoms = memoized<void, Set<string>>(
      () =>
        new Set(
          layout.paths.flatMap(
            (path) => (CONFIGURATION.test(path) && textOf(path).match(/[\w@]+/g)) || [],
          ),
        ),
    );
    this.options = {
      rules: chooseRules(choice, settings, layout),
      silencersFor: memoized(configuredSilencers(layout)),
      surroundings: {
        interfaceOf: memoized((module) => this.interfaceOf(module)),
        isComplete: (path, module) => layout.isComplete(path, module),
        settings: () =>
          layout.paths.filter((path) => /\.(config|app\.src)$/.test(path)).flatMap(settingsIn),
        configuredAtoms: atoms,
      },
    };
  }

  /** Reads again only what has changed since the last call, or since the cache saw it. */
  async lint(): Promise<Outcome> {
    const { units } = this.layout;
    const { sources, choice } = this;
    const analyser = new Analyser(sources);
    this.analyser = analyser;
    const analyses = this.analyses ?? this.cache?.recall(units) ?? [];
    this.analyses = analyses;
    const stale = [...units.keys()].filter(
      (at) => !analyses[at] || !analyser.isCurrent(analyses[at], units[at]),
    );
    const tasks = stale.map((at) => units[at]);
    // As JSON, an analysis is cheap to pass between threads, and holds on to no source text.
    const work: Work<Task, string> = {
      workerName: "lint-worker",
      shared: sources,
      run: (task) => JSON.stringify(analyser.analyse(task)),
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
    for (const [at, json] of results.entries()) analyses[stale[at]] = JSON.parse(json);
    const files = units.map(({ path, application, isPublic }, at) => ({
      path,
      application,
      isPublic,
      ...(analyses[at] as Analysis).report,
    }));
    return { files, ...lint(files, this.options) };
  }

  /** The digest of the content that the last findings are about. */
  digestOf(path: string): string | undefined {
    return this.analyses?.[this.layout.units.findIndex((unit) => unit.path === path)]?.digest;
  }

  private interfaceOf(module: string): Interface | undefined {
    const path = this.layout.library.fileOf(module);
    if (path === undefined) return undefined;
    if (!path.endsWith(".beam"))
      return this.analyser.analyse({ path, size: 0, setup: this.layout.setupOf(path) }).report
        .module;
    try {
      return readInterface(readFileSync(path));
    } catch {
      // The module is there, and may export anything.
      return { deprecated: [] };
    }
  }
}
