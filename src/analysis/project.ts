/** All the modules of a project, and what they ask of each other and of their libraries. */
import { memoized } from "../common/memoized.js";
import { isEunitTest } from "./built-ins.js";
import {
  CALL_WIDTH,
  CallFlag,
  type Declaration,
  type Interface,
  type ModuleFacts,
  type Place,
} from "./file-facts.js";
import { DYNAMIC, splitKey } from "./form-facts.js";

/** Among the lost includes of a module that cannot be read, which may use anything. */
export const ANY_HEADER = "*";

export interface ProjectFile {
  path: string;
  /** The name of its application. */
  application: string;
  /** Whether it is in an `include` folder, which other projects may use. */
  isPublic: boolean;
  /** Absent for a header. */
  module?: ModuleFacts;
  /** For a module, only those that it does not use itself. */
  declarations: Declaration[];
  /** The names in its includes that lead to no file. */
  lostIncludes: string[];
}

export type ModuleFile = ProjectFile & { module: ModuleFacts };

/** A key of an application's environment. */
export interface Setting extends Place {
  application: string;
  key: string;
}

/** What lies round the project's own code. */
export interface Surroundings {
  /** Of a module in a dependency or in OTP. */
  interfaceOf(module: string): Interface | undefined;
  /** Whether a module that is nowhere on disk can be said not to exist, for a caller at `path`. */
  isComplete(path: string, module: string): boolean;
  settings(): Setting[];
  /** The atoms in its configuration files. */
  configuredAtoms(): ReadonlySet<string>;
  /** Whether its users have said that something outside calls it. */
  isDeclaredUsed(exported: Export): boolean;
}

export interface Export extends Place {
  file: ModuleFile;
  key: string;
}

export interface CallSite extends Place {
  file: ModuleFile;
  /** The key of the function that calls. Empty for a record's default. */
  caller: string;
  module: string;
  key: string;
  flags: number;
}

type Standing = "sound" | "undefined" | "nowhere" | "deprecated";

export class Project {
  readonly modules: ModuleFile[];
  private readonly byName: Map<string, ModuleFile[]>;
  private readonly includers: Map<string, ModuleFile[]>;
  private readonly lost: Set<string>;
  private readonly sets = new WeakMap<readonly string[], ReadonlySet<string>>();
  private plain: Export[] | undefined;
  private dynamic: Map<string, ModuleFile[]> | undefined;
  private mentioners: Map<string, ModuleFile[]> | undefined;

  constructor(
    readonly files: readonly ProjectFile[],
    readonly surroundings: Surroundings,
  ) {
    this.modules = files.filter((file): file is ModuleFile => file.module !== undefined);
    this.byName = indexBy(this.modules, ({ module }) => [module.name]);
    this.includers = indexBy(this.modules, ({ module }) => module.paths.slice(1));
    this.lost = new Set(files.flatMap(({ lostIncludes }) => lostIncludes.map(baseName)));
  }

  /** A list of the facts as a set, made once. */
  setOf(list: readonly string[]): ReadonlySet<string> {
    const set = this.sets.get(list) ?? new Set(list);
    this.sets.set(list, set);
    return set;
  }

  isOwn(module: string): boolean {
    return this.byName.has(module);
  }

  /** Several, if the project has namesakes. None if it is nowhere. */
  interfacesOf(module: string): Interface[] {
    return (
      this.byName.get(module)?.map((file) => file.module) ??
      [this.surroundings.interfaceOf(module) ?? []].flat()
    );
  }

  /** The modules that include a file, through whatever headers. Nothing if others might. */
  includersOf(path: string): ModuleFile[] | undefined {
    const isLost =
      this.lost.has(baseName(path)) || (this.lost.has(ANY_HEADER) && !path.endsWith(".erl"));
    return isLost ? undefined : (this.includers.get(path) ?? []);
  }

  /** The modules that use a header's declaration. Nothing if that cannot be told. */
  usersOf({ path, key }: Declaration): ModuleFile[] | undefined {
    const users = this.usersIn(path);
    return users && (users.get(key) ?? []);
  }

  private readonly usersIn = memoized((path: string) => {
    const includers = this.includersOf(path);
    if (!includers || includers.some(({ module }) => module.isBlind)) return undefined;
    return indexBy(includers, ({ module }) => module.uses);
  });

  /** What no module uses, but for what a library offers, and for headers that nothing includes. */
  unusedDeclarations(kind: Declaration["kind"]): Declaration[] {
    return this.files.flatMap(({ path, module, isPublic, declarations }) => {
      if (!module && (isPublic || this.includersOf(path)?.length === 0)) return [];
      return declarations.filter((each) => each.kind === kind && this.usersOf(each)?.length === 0);
    });
  }

  /** The calls whose target passes the test and that have none of the flags `without`, in the order of the files. */
  *calls(
    isWanted: (module: string, key: string, file: ModuleFile) => boolean,
    without = 0,
  ): Generator<CallSite> {
    for (const file of this.modules) {
      const { targets, calls, functions, paths } = file.module;
      const wanted = targets.map(([module, key]) => isWanted(module, key, file));
      if (!wanted.includes(true)) continue;
      for (let at = 0; at < calls.length; at += CALL_WIDTH) {
        if (!wanted[calls[at + 1]] || calls[at + 5] & without) continue;
        const [module, key] = targets[calls[at + 1]];
        const caller = functions[calls[at]]?.[0] ?? "";
        yield {
          file,
          caller,
          module,
          key,
          path: paths[calls[at + 2]],
          line: calls[at + 3],
          column: calls[at + 4],
          flags: calls[at + 5],
        };
      }
    }
  }

  /** The remote calls that a build surely makes to what is missing, unknown or deprecated. */
  private readonly suspectCalls = memoized<void, Record<Standing, CallSite[]>>(() => {
    const found: Record<Standing, CallSite[]> = {
      sound: [],
      undefined: [],
      nowhere: [],
      deprecated: [],
    };
    const isSuspect = (module: string, key: string) => this.standingIn(module)(key) !== "sound";
    for (const call of this.calls(isSuspect, CallFlag.Local | CallFlag.Doubtful)) {
      if (call.flags & CallFlag.Elsewhere && !this.isOwn(call.module)) continue;
      const standing = this.standingIn(call.module)(call.key);
      const isMissing =
        standing === "nowhere" && this.surroundings.isComplete(call.file.path, call.module);
      found[isMissing ? "undefined" : standing].push(call);
    }
    return found;
  });

  private readonly standingIn = memoized((module: string): ((key: string) => Standing) => {
    const interfaces = this.interfacesOf(module);
    if (interfaces.length === 0) return () => "nowhere";
    if (interfaces.some(({ exports }) => exports === undefined)) return () => "sound";
    const exported = new Set(interfaces.flatMap(({ exports = [] }) => exports));
    const hasDeprecated = interfaces[0].deprecated.length > 0;
    return (key) =>
      !exported.has(key)
        ? "undefined"
        : hasDeprecated && this.deprecation(module, key) !== undefined
          ? "deprecated"
          : "sound";
  });

  undefinedCalls(): CallSite[] {
    return this.suspectCalls().undefined;
  }

  /** The calls into modules of which nothing is known. */
  uncheckedCalls(): CallSite[] {
    return this.suspectCalls().nowhere;
  }

  deprecatedCalls(): CallSite[] {
    return this.suspectCalls().deprecated;
  }

  /** The exports that only a call which names them can reach. */
  plainExports(): Export[] {
    if (this.lost.has(ANY_HEADER)) return [];
    this.plain ??= this.modules.flatMap((file) => {
      const { functions, exports = [], paths, isBlind, exportsAll } = file.module;
      return functions.flatMap(([key, path, line, column]) => {
        const isPlain =
          !isBlind &&
          !exportsAll &&
          this.setOf(exports).has(key) &&
          !this.isEntryPoint(file, key) &&
          !this.mayBeCalledDynamically(file, key);
        return isPlain ? { file, key, path: paths[path], line, column } : [];
      });
    });
    return this.plain;
  }

  readonly uncalledExports = memoized<void, Export[]>(() => {
    const called = memoized((_module: string) => new Set<string>());
    for (const {
      module: { targets, calls },
    } of this.modules) {
      for (let at = 0; at < calls.length; at += CALL_WIDTH) {
        const target = targets[calls[at + 1]];
        if (!(calls[at + 5] & CallFlag.Local)) called(target[0]).add(target[1]);
      }
    }
    return this.plainExports().filter(({ file, key }) => !called(file.module.name).has(key));
  });

  /** Why a function is deprecated, which may be empty. Nothing if it is not. */
  deprecation(module: string, key: string): string | undefined {
    const [own] = this.interfacesOf(module);
    if (!own?.deprecated.length || !this.setOf(own.exports ?? []).has(key)) return undefined;
    const [name, arity] = splitKey(key);
    const entry = own.deprecated.find(
      ([n, a]) => (n === "_" || n === name) && (a === "_" || a === `${arity}`),
    );
    return name === "module_info" ? undefined : entry?.[2];
  }

  /** What a module's behaviours may call in it. Nothing if that cannot be told. */
  private readonly callbacksOf = memoized(({ behaviours }: ModuleFacts): string[] | undefined => {
    const lists = behaviours.map((name) => this.interfacesOf(name)[0]?.callbacks);
    // These two also call functions whose names the module chooses.
    const choosesNames = behaviours.some((name) => /^(gen_statem|gen_fsm|ct_suite)$/.test(name));
    return choosesNames || lists.includes(undefined) ? undefined : (lists.flat() as string[]);
  });

  /** Whether a behaviour, a test framework or the runtime may call an exported function. */
  isEntryPoint({ module }: ModuleFile, key: string): boolean {
    const isKnown =
      /^(module_info\/[01]|behaviour_info\/1|parse_transform\/2|format_error\/[12]|main\/1|test\/0|prop_.*\/0)$/.test(
        key,
      );
    if (isKnown || isEunitTest(key) || module.name.endsWith("_SUITE") || module.roots.includes(key))
      return true;
    return this.callbacksOf(module)?.includes(key) ?? true;
  }

  /** Whether a call whose module or function only the run can tell may reach an export. */
  mayBeCalledDynamically(file: ModuleFile, key: string): boolean {
    const [own, [name]] = [file.module.name, splitKey(key)];
    if (
      [`:${key}`, `:${name}/-1`, `${own}:${name}/-1`, `${own}:`].some((target) =>
        this.hasDynamicCall(target),
      )
    )
      return true;
    const configured = this.surroundings.configuredAtoms();
    if (configured.has(own) && configured.has(name)) return true;
    // The parts of a `{Module, Function, Arguments}`, or a name that is handed to the module.
    this.mentioners ??= indexBy(this.modules, ({ module }) => module.atoms);
    const knowsModule = ({ module }: ModuleFile) =>
      module === file.module || module.isBlind || this.setOf(module.atoms).has(own);
    const mayMeet = this.hasDynamicCall(":") && this.mentioners.has(own);
    return this.mentioners.get(name)?.some((each) => mayMeet || knowsModule(each)) ?? false;
  }

  /** `target` is `:name/arity`, `:name/-1`, `module:name/-1`, or `module:` for any function. */
  hasDynamicCall(target: string): boolean {
    this.dynamic ??= indexBy(this.modules, ({ module: { targets } }) =>
      targets
        .filter(([module, key]) => module === DYNAMIC || key[0] === "/" || key.endsWith("/-1"))
        .map(([module, key]) => {
          return splitKey(key)[0] === DYNAMIC ? `${module}:` : `${module}:${key}`;
        }),
    );
    return this.dynamic.has(target);
  }
}

function indexBy<Item>(
  items: readonly Item[],
  keysOf: (item: Item) => Iterable<string>,
): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item))
      if (index.get(key)?.push(item) === undefined) index.set(key, [item]);
  }
  return index;
}

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
