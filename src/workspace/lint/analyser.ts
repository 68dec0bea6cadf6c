/** Reads files and their headers from disk, and reports on them. Each thread has one. */
import { dirname, join, resolve } from "node:path";
import { Module, type ModuleHost } from "../../analysis/module.js";
import { type Include, Preprocessor } from "../../analysis/preprocessor.js";
import { SourceFile } from "../../analysis/source-file.js";
import { memoized } from "../../common/memoized.js";
import { type Term, Tuple } from "../../common/term.js";
import { type Fault, type FileReport, reportOn, unreadReport } from "../../lint/file-report.js";
import { decodeFile } from "../../source/encoding.js";
import { describeError, errorCode } from "../../system/errors.js";
import { isFile, realPathOf } from "../../system/paths.js";
import { FileReader, FileTooLarge } from "../../system/read-file.js";
import { digestOf } from "../cache/entries.js";
import type { Setup, Unit } from "./layout.js";

/** What all threads know of a project. */
export interface Sources {
  /** The folder of each application, for `-include_lib`. */
  applications: ReadonlyMap<string, string>;
  own: ReadonlySet<string>;
  /** Contents that count in place of those on disk. */
  edited: ReadonlyMap<string, Uint8Array>;
}

export type Task = Pick<Unit, "path" | "size" | "setup">;

/** A report, and all that it rests on. */
export interface Analysis {
  /** Empty if the file could not be read, which the next run tries again. */
  digest: string;
  /** Each include: the folder that it was made from, and where it led. */
  includes: [Include, from: string, target: string][];
  report: FileReport;
}

export class Analyser {
  readonly preprocessor = new Preprocessor();
  private readonly reader = new FileReader();
  private readonly realFile = memoized((path: string) =>
    isFile(path) ? realPathOf(path) : undefined,
  );

  constructor(private readonly sources: Sources) {}

  /** Never throws. */
  analyse({ path, setup }: Task): Analysis {
    const includes = new Map<string, Analysis["includes"][number]>();
    try {
      const file = path.endsWith(".hrl") ? this.header(path) : this.read(path);
      if (!(file instanceof SourceFile)) return unreadAnalysis(path, file);
      const host = this.hostFor(setup, (include, from) =>
        includes.set(`${from} ${include.isLibrary} ${include.name}`, [
          include,
          from,
          this.describe(include, from, setup),
        ]),
      );
      const compilation = { ...setup.compilation, options: setup.compilation.options.map(revived) };
      const report = reportOn(new Module(file, compilation, this.preprocessor, host));
      return { digest: file.digest, includes: [...includes.values()], report };
    } catch (error) {
      const isLimit = error instanceof RangeError || error instanceof FileTooLarge;
      const code = isLimit ? "limit" : errorCode(error) ? "io" : "internal";
      return unreadAnalysis(path, { code, message: `cannot read: ${describeError(error)}` });
    }
  }

  /** Whether the file and all that it includes are as they were. */
  isCurrent({ digest, includes }: Analysis, { path, setup }: Task): boolean {
    return (
      digest !== "" &&
      digest === this.digestOf(path) &&
      includes.every(([include, from, target]) => this.describe(include, from, setup) === target)
    );
  }

  hostFor(setup: Setup, onInclude?: (include: Include, from: string) => void): ModuleHost {
    return {
      isOwn: ({ path }) => this.sources.own.has(path),
      include: (include, { path: from }) => {
        onInclude?.(include, dirname(from));
        const path = this.locate(include, dirname(from), setup);
        const header = path && this.digestOf(path) !== "" && this.header(path);
        return header instanceof SourceFile ? header : undefined;
      },
    };
  }

  /** Valid until the next read. */
  bytesOf(path: string): Uint8Array {
    return this.sources.edited.get(path) ?? this.reader.read(path);
  }

  /** Nothing for an escript that holds compiled code. */
  private read(path: string): SourceFile | Problem | undefined {
    const bytes = this.bytesOf(path);
    const file = decodeFile(bytes, path);
    if ("refusal" in file) return file.refusal;
    return file.kind === "archive" ? undefined : new SourceFile(path, digestOf(bytes), file);
  }

  private readonly header = memoized((path: string) => this.read(path));

  private readonly digestOf = memoized((path: string): string => {
    try {
      return digestOf(this.bytesOf(path));
    } catch {
      return "";
    }
  });

  private describe(include: Include, from: string, setup: Setup): string {
    const path = this.locate(include, from, setup);
    return path ? `${path} ${this.digestOf(path).slice(0, 32)} ${this.sources.own.has(path)}` : "";
  }

  /** As epp does: `$VAR` first, then the path, and for `-include_lib` the application. */
  private locate(
    { name: written, isLibrary }: Include,
    from: string,
    { includePath }: Setup,
  ): string | undefined {
    const name = written.replace(
      /^\$(\w+)(?=\/)/,
      (whole, variable) => process.env[variable] ?? whole,
    );
    for (const folder of [from, ...includePath]) {
      const path = this.realFile(resolve(folder, name));
      if (path !== undefined) return path;
    }
    const [application, ...rest] = name.split("/");
    const folder = isLibrary ? this.sources.applications.get(application) : undefined;
    return folder && this.realFile(join(folder, ...rest));
  }
}

type Problem = Pick<Fault, "code" | "message"> & Partial<Fault>;

export function unreadAnalysis(path: string, problem: Problem | undefined): Analysis {
  return {
    digest: "",
    includes: [],
    report: unreadReport(path, problem && { line: 1, column: 1, ...problem }),
  };
}

/** A tuple loses its class on the way to a thread. */
function revived(term: Term): Term {
  if (Array.isArray(term)) return term.map(revived);
  return typeof term === "object" && "items" in term ? new Tuple(term.items.map(revived)) : term;
}
