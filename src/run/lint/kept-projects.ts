/** The projects of an editor's open files, kept in memory from one edit to the next. */
import { memoized } from "../../common/memoized.js";
import { Projects } from "../../host/project/projects.js";
import { SOURCE } from "../../host/project/root.js";
import { listening } from "../../host/system/disk.js";
import { DiskRecord } from "../../host/system/disk-record.js";
import { realPathOf } from "../../host/system/paths.js";
import { isUnchanged, type Stamp, stampOf } from "../../host/system/stamps.js";
import { digestOf } from "../cache/entries.js";
import { ProjectRun, type RunChoice } from "./project-run.js";

/** `path` is the file's real one. The run is not to be used once the work is done. */
type Work<Result> = (run: ProjectRun, path: string) => Promise<Result>;

interface Kept {
  run: ProjectRun;
  /** All that the run rests on, but for the content of sources, which it checks itself. */
  record: DiskRecord;
  digests: Map<string, { stamp: Stamp; digest: string }>;
}

/** Work is done in the order in which it was given, one piece at a time. */
export class KeptProjects {
  /** By open file, as the editor names it. The files of one project share an entry. */
  private readonly kept = new Map<string, Kept>();
  private roots = unknownRoots();
  /** Looks at each path once for each piece of work. */
  private stampNow = stampOf;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly choice: RunChoice) {}

  /**
   * With a run that sees the disk as it is, and has no edited file. It is kept until `release`.
   * Nothing for a file that is not linted. Throws a `ConfigError`.
   */
  withRun<Result>(file: string, work: Work<Result>): Promise<Result | undefined> {
    return this.inTurn(async () => {
      const path = realPathOf(file);
      if (!SOURCE.test(path)) return undefined;
      this.stampNow = memoized(stampOf);
      try {
        const kept = await this.projectOf(path);
        this.kept.set(file, kept);
        const { run, record } = kept;
        run.edited.clear();
        return await listening(record, () => (run.isIgnored(path) ? undefined : work(run, path)));
      } finally {
        this.stampNow = stampOf;
      }
    });
  }

  /** The same with a run of its own, which takes nothing from those that are kept and leaves nothing. */
  withFreshRun<Result>(file: string, work: Work<Result>): Promise<Result | undefined> {
    return this.inTurn(async () => {
      const path = realPathOf(file);
      if (!SOURCE.test(path)) return undefined;
      const run = new ProjectRun(new Projects().rootOf(path), this.choice, [path]);
      return run.isIgnored(path) ? undefined : work(run, path);
    });
  }

  /** A project goes with the last of its files. */
  release(file: string): Promise<void> {
    return this.inTurn(async () => {
      const kept = this.kept.get(file);
      this.kept.delete(file);
      if (kept && this.keptAt(kept.run.projectFiles.root).length === 0) this.roots = unknownRoots();
    });
  }

  /** Waits for the work that has been given so far. */
  async idle(): Promise<void> {
    await this.queue;
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.queue.then(work);
    this.queue = done.then(ignore, ignore);
    return done;
  }

  private async projectOf(path: string): Promise<Kept> {
    if (!(await this.roots.record.isCurrent(this.stampNow))) this.roots = unknownRoots();
    const root = await listening(this.roots.record, () => this.roots.projects.rootOf(path));
    const earlier = this.keptAt(root);
    const outdated: Kept[] = [];
    for (const kept of earlier.filter(({ run }) => isMadeFor(run, path))) {
      if (await kept.record.isCurrent(this.stampNow)) return kept;
      outdated.push(kept);
    }
    const made = await this.make(root, path, earlier);
    // Files that are not edited again must not keep an old run each.
    for (const [file, kept] of this.kept) if (outdated.includes(kept)) this.kept.set(file, made);
    return made;
  }

  private keptAt(root: string): Kept[] {
    return [...new Set(this.kept.values())].filter(({ run }) => run.projectFiles.root === root);
  }

  private async make(root: string, path: string, earlier: readonly Kept[]): Promise<Kept> {
    const record = new DiskRecord();
    const digests: Kept["digests"] = new Map();
    const run = await listening(
      record,
      () => new ProjectRun(root, this.choice, [path], this.digestsIn(digests)),
    );
    for (const each of earlier) run.inherit(each.run);
    for (const { path: own } of run.projectFiles.units) {
      const known = earlier[0]?.digests.get(own);
      if (known) digests.set(own, known);
    }
    return { run, record, digests };
  }

  /** A method of its own, so that the function holds on to no earlier run. */
  private digestsIn(digests: Kept["digests"]) {
    return (path: string, read: () => Uint8Array): string => {
      const [known, stamp] = [digests.get(path), this.stampNow(path)];
      if (known && isUnchanged(known.stamp, stamp)) return known.digest;
      const digest = digestOf(read());
      digests.set(path, { stamp, digest });
      return digest;
    };
  }
}

function unknownRoots() {
  return { projects: new Projects(), record: new DiskRecord() };
}

/** A file that no search finds, such as a new or an ignored one, is part of the project only for itself. */
function isMadeFor({ projectFiles: { added, units } }: ProjectRun, path: string): boolean {
  if (added.length > 0) return added.includes(path);
  return units.some((unit) => unit.path === path && !unit.isGitIgnored);
}

function ignore(): void {}
