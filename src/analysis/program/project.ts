/** All the files of a project: which modules there are, and who includes and uses what. */
import { indexBy } from "../../common/collections.js";
import { memoized, memoizedWeakly } from "../../common/memoized.js";
import type { Term } from "../../syntax/terms/term.js";
import type { RemoteId } from "../ids.js";
import type { Contract, Interface } from "../interface.js";
import type { Location } from "../locations.js";
import type { Declaration, DeclarationId } from "../module/declarations.js";
import type { Include } from "../preprocess/source-file.js";
import type { ModuleSummary } from "./summary.js";

/** Among the lost includes of a module that cannot be read, which may use anything. */
export const ANY_HEADER: Include = { name: "*", isLibrary: false };

export interface ProjectFile {
  path: string;
  /** Whether it is in an `include` folder, which other projects may use. */
  isPublic: boolean;
  /** Absent for a header. */
  module?: ModuleSummary;
  /** For a module, only those that it does not use itself. */
  declarations: readonly Declaration[];
  application: string;
  /** Its includes that lead to no file. */
  lostIncludes: readonly Include[];
}

/** A key of an application's environment. */
export interface Setting extends Location {
  application: string;
  key: string;
}

/** An entry of `xref_queries`. Both parts are absent if it has another shape. */
export interface ExpectedAnswer extends Location {
  query?: string;
  expected?: Term;
}

/** What lies round the project's own code. */
export interface Surroundings {
  /** That of OTP, for which the project is read. */
  release: number;
  /** Of a module in a dependency or in OTP. */
  interfaceOf(module: string): Interface | undefined;
  contractOf(module: string): Contract | undefined;
  /** Whether a module that is nowhere on disk can be said not to exist, for a caller at `path`. */
  isComplete(path: string, module: string): boolean;
  /** For a function that OTP has removed: what to do instead, which may be empty. */
  removalOf(id: RemoteId): string | undefined;
  /** Whether a dependency has a module of this name, or by its own name may have. */
  isInDependency(module: string): boolean;
  /** Whether `interfaceOf` gives that of OTP or of a dependency, and no copy of the project's own. */
  isInLibrary(module: string): boolean;
  isOtpApplication(name: string): boolean;
  /** Of such a module, if its source or its debug information is on disk. It is slow. */
  summaryOf(module: string): ModuleSummary | undefined;
  /** Whether a file of the project is a module of its usual build, and no test, script or sample. */
  isInProgram(path: string): boolean;
  xrefQueries(): ExpectedAnswer[];
  settings(): Setting[];
  /** The atoms in its configuration files. */
  configuredAtoms(): ReadonlySet<string>;
  /** The words in its sources in other languages, such as Elixir. */
  namesInOtherLanguages(): ReadonlySet<string>;
}

export const NO_SURROUNDINGS: Surroundings = {
  release: 29,
  interfaceOf: () => undefined,
  contractOf: () => undefined,
  isComplete: () => false,
  removalOf: () => undefined,
  isInDependency: () => false,
  isInLibrary: () => false,
  isOtpApplication: () => false,
  summaryOf: () => undefined,
  isInProgram: () => true,
  xrefQueries: () => [],
  settings: () => [],
  configuredAtoms: () => new Set(),
  namesInOtherLanguages: () => new Set(),
};

export class Project {
  readonly modules: ModuleSummary[];
  readonly headers: ProjectFile[];
  /** Without the escripts, which no other file can call. */
  private readonly byName: Map<string, ModuleSummary[]>;
  private readonly lost: Set<string>;
  /** The headers that a lost header may include, where that is the project's own and no dependency's. */
  private readonly withinLostHeaders: Set<string>;

  constructor(
    readonly files: readonly ProjectFile[],
    readonly surroundings: Surroundings,
    /** The path of the only file whose findings are wanted, if there is one. */
    readonly focus?: string,
  ) {
    this.modules = files.flatMap(({ module }) => module ?? []);
    this.headers = files.filter(({ module }) => module === undefined);
    this.byName = indexBy(this.modules, ({ name, isScript }) => (isScript ? [] : [name]));
    this.lost = new Set(
      files.flatMap(({ lostIncludes }) => lostIncludes.map(({ name }) => baseName(name))),
    );
    const applications = new Set(files.map(({ application }) => application));
    const withLostHeader = new Set(
      files.flatMap(({ application, lostIncludes }) =>
        lostIncludes.flatMap(({ name, isLibrary }) => {
          const [home] = name.split("/");
          return !isLibrary ? [application] : applications.has(home) ? [application, home] : [];
        }),
      ),
    );
    const mayBeIncluded = ({ application, isPublic }: ProjectFile) =>
      withLostHeader.has(application) || (isPublic && withLostHeader.size > 0);
    this.withinLostHeaders = new Set(this.headers.filter(mayBeIncluded).map(({ path }) => path));
  }

  /** Whether one of its modules cannot be read, and so may use anything. */
  get hasUnreadModule(): boolean {
    return this.lost.has(ANY_HEADER.name);
  }

  /** A test, a sample or an example does not take the place of a library's module. */
  readonly isOwn = memoized((module: string): boolean => {
    const { surroundings } = this;
    const own = this.byName.get(module);
    if (own === undefined) return false;
    return (
      own.some(({ path }) => surroundings.isInProgram(path)) || !surroundings.isInLibrary(module)
    );
  });

  /** For the name of one of OTP's modules: whether no other takes its place. The project may be OTP. */
  isOtp(module: string): boolean {
    const { surroundings } = this;
    const own = this.isOwn(module) && this.byName.get(module);
    if (own) return own.every(({ application }) => surroundings.isOtpApplication(application));
    return !surroundings.isInDependency(module);
  }

  /** Several, if the project has namesakes. None if it is nowhere. */
  interfacesOf(module: string): readonly Interface[] {
    const ofLibrary = this.isOwn(module) ? undefined : this.surroundings.interfaceOf(module);
    return [...(ofLibrary ? [ofLibrary] : []), ...(this.byName.get(module) ?? [])];
  }

  /** As many as `interfacesOf` gives. */
  contractsOf(module: string): readonly Contract[] {
    const ofLibrary = this.isOwn(module) ? undefined : this.surroundings.contractOf(module);
    const own = this.byName.get(module)?.map((each) => each.contract()) ?? [];
    return ofLibrary ? [ofLibrary, ...own] : own;
  }

  /** Whether a source in another language has this name, or that of the file at this path. */
  isNamedElsewhere(name: string): boolean {
    return this.surroundings.namesInOtherLanguages().has(baseName(name));
  }

  /** The modules that include a file, through whatever headers. Nothing if others might. */
  includersOf(path: string): ModuleSummary[] | undefined {
    const isLost =
      this.lost.has(baseName(path)) ||
      this.withinLostHeaders.has(path) ||
      (this.hasUnreadModule && !path.endsWith(".erl"));
    return isLost ? undefined : (this.includers().get(path) ?? []);
  }

  /** The modules that include a declaration's file and use it. Nothing if that cannot be told. */
  usersOf({ path, id }: Declaration): ModuleSummary[] | undefined {
    const users = this.usersIn(path);
    const names = id.kind === "field" ? [id.record.name, id.name] : [id.name];
    if (users && names.some((name) => this.isNamedElsewhere(name))) return undefined;
    return users && (users.get(id) ?? []);
  }

  /**
   * What nothing uses, but for what a library offers, and for headers that nothing includes. Under
   * a focus, only what that file declares.
   */
  unusedDeclarations<Kind extends DeclarationId["kind"]>(
    kind: Kind,
  ): Declaration<DeclarationId & { kind: Kind }>[] {
    // A header's use of its own macro is not listed for each includer.
    const isUnused = (each: Declaration): each is Declaration<DeclarationId & { kind: Kind }> =>
      each.id.kind === kind &&
      !(kind === "macro" && each.isUsedAtHome) &&
      this.usersOf(each)?.length === 0;
    const wanted = this.files.filter(({ path }) => path === (this.focus ?? path));
    return wanted.flatMap(({ path, module, isPublic, declarations }) =>
      !module && (isPublic || this.includersOf(path)?.length === 0)
        ? []
        : declarations.filter(isUnused),
    );
  }

  private readonly includers = memoized<void, Map<string, ModuleSummary[]>>(() =>
    indexBy(this.modules, ({ paths }) => paths.slice(1)),
  );

  private readonly usersIn = memoized((path: string) => {
    const includers = this.includersOf(path);
    if (!includers?.every((module) => module.knows(["everyUse"]))) return undefined;
    return indexBy(includers, ({ uses }) => uses);
  });
}

/** Makes a question about a project that is worked out once, at the first asking. */
export function perProject<Answer>(
  work: (project: Project) => Answer,
): (project: Project) => Answer {
  return memoizedWeakly(work);
}

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
