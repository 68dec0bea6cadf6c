/** Reads files and their headers from disk, and reports on them. Each thread has one. */

import { dirname } from "node:path";
import { Module, type ModuleHost } from "../../analysis/module/module.js";
import { type Host, Preprocessor } from "../../analysis/preprocess/preprocessor.js";
import { type Include, SourceFile } from "../../analysis/preprocess/source-file.js";
import { memoized } from "../../common/memoized.js";
import { isStackOverflow, STACK_LIMIT } from "../../common/stack.js";
import { readChunks } from "../../host/beam/beam-file.js";
import { treeOfModule } from "../../host/beam/compiled-module.js";
import { OTP_FACTS } from "../../host/otp/otp-facts.js";
import { HeaderFinder } from "../../host/project/headers.js";
import type { Setup } from "../../host/project/setup.js";
import { describeError, errorCode } from "../../host/system/errors.js";
import { FileReader, FileTooLarge } from "../../host/system/read-file.js";
import { type Fault, type FileReport, reportOn, unreadReport } from "../../lint/file-report.js";
import { type Rule, readsSyntax } from "../../lint/findings/rule.js";
import { RULES } from "../../lint/rules.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import { isGenerated } from "../../syntax/source/generated.js";
import { type Source, sourceOf } from "../../syntax/source/kind.js";
import { writeFile } from "../../tree/write-form.js";
import { digestOf } from "../cache/entries.js";
import { type Callable, CalledModules, type Consulted, type Task } from "./called-modules.js";

/** Asks for the calls that only a call graph has. */
export const CALL_GRAPH = "(call graph)";

/** What all threads know of a project. */
export interface Sources {
  /** The folder of each application, for `-include_lib`. */
  applications: ReadonlyMap<string, string>;
  oldestRelease: number;
  own: ReadonlySet<string>;
  /** Contents that count in place of those on disk. */
  edited: ReadonlyMap<string, Uint8Array>;
  /** The names of the rules to run on each module, and `CALL_GRAPH` if that is wanted. */
  rules: readonly string[];
  /** By name, the modules that a call surely reaches. Empty unless a rule follows calls. */
  modules: ReadonlyMap<string, Callable>;
}

export type { Task };

/** What a module held when it was read. */
interface Content {
  /** Empty if the file could not be read, which the next run tries again. */
  digest: string;
  includes: FollowedInclude[];
}

/** All that a report rests on. */
export interface Basis extends Content {
  rules: readonly string[];
  consulted?: Consulted<Content>;
}

/** `target` is a digest of where it led and of what is there. */
type FollowedInclude = [name: string, isLibrary: boolean, folder: string, target: string];

export interface Analysis extends Basis {
  report: FileReport;
}

type Problem = Pick<Fault, "code" | "message"> & Partial<Fault>;

/** An escript that holds compiled code gives neither a file nor a problem. */
type Read = { isGenerated: boolean } & (
  | { file: SourceFile; digest: string }
  | { problem?: Problem }
);

/** What outlives an analyser in a process that keeps its project. Its owner sees that it is true. */
export interface Memory {
  finder: HeaderFinder;
  /** Of a file on disk. `read` gives its content, and is called only if that may have changed. */
  digestOf(path: string, read: () => Uint8Array): string;
}

export class Analyser {
  readonly preprocessor = new Preprocessor();
  private readonly reader = new FileReader();
  private readonly finder: HeaderFinder;
  private readonly rules: readonly Rule[];
  private readonly called: CalledModules<Content>;

  constructor(
    private readonly sources: Sources,
    private readonly memory?: Memory,
  ) {
    this.finder = memory?.finder ?? new HeaderFinder(sources.applications, sources.oldestRelease);
    this.rules = RULES.filter(({ name }) => sources.rules.includes(name));
    this.called = new CalledModules(sources.modules, (task, modules) => {
      const content: Content = { digest: "", includes: [] };
      try {
        const read = this.read(task.path);
        if (!("file" in read)) return { content };
        content.digest = read.digest;
        return { module: this.moduleOf(read.file, task, content.includes, modules), content };
      } catch {
        // Its own analysis says what is wrong with it.
        return { content };
      }
    });
  }

  /** Never throws. */
  analyse(task: Task, rules = this.rules): Analysis {
    const { path } = task;
    const includes: FollowedInclude[] = [];
    try {
      const read = path.endsWith(".hrl")
        ? this.header(path)
        : this.read(path, rules.some(readsSyntax));
      if (!("file" in read)) return unreadAnalysis(path, read.problem, read.isGenerated);
      const { modules, consulted } = this.called.watch();
      const report = reportOn(
        this.moduleOf(read.file, task, includes, modules),
        rules,
        this.sources.rules.includes(CALL_GRAPH),
      );
      if (read.isGenerated) report.isGenerated = true;
      const { digest } = read;
      return { digest, includes, rules: this.sources.rules, consulted: consulted(), report };
    } catch (error) {
      if (isStackOverflow(error))
        return unreadAnalysis(path, { code: "limit", message: STACK_LIMIT });
      const isLimit = error instanceof RangeError || error instanceof FileTooLarge;
      const code = isLimit ? "limit" : errorCode(error) ? "io" : "internal";
      return unreadAnalysis(path, { code, message: `cannot read: ${describeError(error)}` });
    }
  }

  /** Whether all that a report rests on is as it was, and the rules of this run had run. */
  isCurrent(basis: Basis, task: Task): boolean {
    const { rules, consulted } = basis;
    return (
      this.sources.rules.every((name, at) => rules[at] === name || rules.includes(name)) &&
      this.hasContent(basis, task) &&
      this.called.isCurrent(consulted, this.hasContent)
    );
  }

  private readonly hasContent = ({ digest, includes }: Content, { path, setup }: Task): boolean =>
    digest !== "" &&
    digest === this.digestOf(path) &&
    includes.every(
      ([name, isLibrary, folder, target]) =>
        this.describe(this.finder.find({ name, isLibrary }, folder, setup.includePath)) === target,
    );

  private moduleOf(
    file: SourceFile,
    { path, linkedInto, setup }: Task,
    followed: FollowedInclude[],
    modules: ModuleHost["modules"],
  ): Module {
    const host = this.hostFor(setup, followed, new Map([[path, linkedInto ?? dirname(path)]]));
    return new Module(file, setup.compilation, this.preprocessor, { ...host, modules });
  }

  /**
   * For one module. It adds each include that it follows to `followed`. `folders` says where the
   * compiler sees each file, which for a link is not where it lies.
   */
  hostFor(
    { includePath }: Setup,
    followed: FollowedInclude[] = [],
    folders = new Map<string, string>(),
  ): Host {
    const found = new Map<Include, SourceFile | undefined>();
    const follow = (include: Include, from: string) => {
      const folder = folders.get(from) ?? dirname(from);
      const place = this.finder.locate(include, folder, includePath);
      const path = place?.path;
      if (place && !folders.has(place.path)) folders.set(place.path, place.folder);
      followed.push([include.name, include.isLibrary, folder, this.describe(path)]);
      const read = path !== undefined && this.digestOf(path) !== "" ? this.header(path) : {};
      return "file" in read ? (read.file as SourceFile) : undefined;
    };
    return {
      otp: OTP_FACTS,
      isOwn: ({ path }) => this.sources.own.has(path),
      include(include, from) {
        if (!found.has(include)) found.set(include, follow(include, from.path));
        return found.get(include);
      },
    };
  }

  /** Valid until the next read. */
  private bytesOf(path: string): Uint8Array {
    const standIn = this.finder.standIn(path);
    if (standIn !== undefined) return Buffer.from(standIn);
    return this.sources.edited.get(path) ?? this.reader.read(path);
  }

  private read(path: string, keepsTrees = false): Read {
    const bytes = this.bytesOf(path);
    const source = path.endsWith(".beam") ? sourceOfBeam(bytes) : decodeFile(bytes, path);
    const marks = { isGenerated: isGenerated(bytes) };
    if ("refusal" in source) return { ...marks, problem: source.refusal };
    return source.kind === "archive"
      ? marks
      : { ...marks, file: new SourceFile(path, source, keepsTrees), digest: digestOf(bytes) };
  }

  private readonly header = memoized((path: string) => this.read(path));

  private readonly digestOf = memoized((path: string): string => {
    try {
      const read = () => this.bytesOf(path);
      const isOnDisk = !this.sources.edited.has(path) && this.finder.standIn(path) === undefined;
      return this.memory && isOnDisk ? this.memory.digestOf(path, read) : digestOf(read());
    } catch {
      return "";
    }
  });

  private readonly describe = memoized((path: string | undefined): string =>
    path === undefined
      ? ""
      : digestOf(`${path}\0${this.digestOf(path)}\0${this.sources.own.has(path)}`).slice(0, 32),
  );
}

/** Throws a `BadInput` if it has no debug information. */
function sourceOfBeam(bytes: Uint8Array): Source {
  return sourceOf(writeFile(treeOfModule(readChunks(bytes))).text, "module.erl");
}

export function unreadAnalysis(
  path: string,
  problem: Problem | undefined,
  isGenerated?: boolean,
): Analysis {
  const report = unreadReport(path, problem && { line: 1, column: 1, ...problem });
  return { digest: "", includes: [], rules: [], report: { ...report, isGenerated } };
}
