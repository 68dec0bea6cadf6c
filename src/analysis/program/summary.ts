/** All that the rest of a project needs to know of a module, and all that stays in memory of it. */

import { type FunctionId, functionId, RemoteId } from "../ids.js";
import type { Contract, Deprecation, Interface, NativeRecord } from "../interface.js";
import { type DeclarationId, type PackedId, unpackId } from "../module/declarations.js";
import type { Knowledge } from "../module/knowledge.js";
import type { Location } from "../preprocess/source-file.js";
import { unpackNumbers } from "./packed-numbers.js";

/** A summary as plain data, for a thread or the cache. Each `string` of rows is from `packNumbers`. */
export interface PackedSummary {
  name: string;
  lacks: Knowledge[];
  behaviours: string[];
  deprecated: Deprecation[];
  unsafe: Deprecation[];
  /** Its own, then those that it includes in any branch. The rows refer to them by index. */
  paths: string[];
  /** The names of functions, which the rows refer to by index, and for each its arity plus one. */
  names: string[];
  arities: string;
  modules: string[];
  mayExportMore: boolean;
  records?: NativeRecord[];
  remoteRecords: RemoteRecordUse[];
  /** These five are rows of a function, or of a type. */
  types?: string;
  requiredCallbacks?: string;
  exports: string;
  callbacks?: string;
  roots: string;
  /** So are these three. */
  onLoad: string;
  shownInDocs: string;
  hiddenInDocs: string;
  /** These two are rows of a function, a path, a line and a column. */
  definitions: string;
  callbackDefinitions: string;
  /** Rows of a module, a function, and 1 if some call of it is remote or else 0. */
  targets: string;
  /** Rows of the caller plus one, or 0, a target, a path, a line, a column, and `CallFlag`s. */
  calls: string;
  /** Rows of a module, a type, a path, a line, a column, and 1 if only another build has it, or else 0. */
  remoteTypes: string;
  behaviourUses: PackedBehaviourUse[];
  /** With `ATOM_SEPARATOR` between them. */
  atoms: string;
  uses: PackedId[];
}

/** A `-behaviour` attribute in one build. */
interface PackedBehaviourUse {
  behaviour: string;
  /** That of the build. */
  when: string;
  /** One row of a path, a line and a column. */
  place: string;
  /** Rows of a function that only other builds export. */
  unexported: string;
}

export const ATOM_SEPARATOR = "\n";

export const TARGET_WIDTH = 3;
const CALL_WIDTH = 6;

export enum CallFlag {
  Local = 1,
  InOtherBranch = 2,
  Doubtful = 4,
  /** Only the call graph has it: see implied-calls.ts. */
  Implied = 8,
  /** The call graph leaves it out, as xref does. */
  BeyondXref = 16,
}

export interface Definition extends Location {
  id: FunctionId;
}

/** A use of another module's native record, or of one of its fields. */
export interface RemoteRecordUse extends Location {
  module: string;
  name: string;
  field?: string;
}

export interface RemoteTypeUse extends Location {
  type: RemoteId;
  /** As for a `CallSite`. */
  isInOtherBranch: boolean;
}

export interface BehaviourUse extends Location {
  behaviour: string;
  /** Names a build that has the attribute. */
  when: string;
  /** What the module exports in that build. */
  exports: ReadonlySet<FunctionId>;
}

export interface CallSite extends Location {
  from: ModuleSummary;
  /** Absent in a record's default. */
  caller: FunctionId | undefined;
  callee: RemoteId;
  /** Whether it is written without a module, and stays in its own. */
  isLocal: boolean;
  /** It is made only in a build that may be meant for other libraries than those on disk. */
  isInOtherBranch: boolean;
  /** A transform may replace it, it is dynamic, or no build that can be compiled makes it. */
  isDoubtful: boolean;
}

type FunctionList = "onLoad" | "shownInDocs" | "hiddenInDocs";

export class ModuleSummary implements Interface {
  readonly name: string;
  readonly behaviours: readonly string[];
  readonly deprecated: readonly Deprecation[];
  readonly unsafe: readonly Deprecation[];
  /** Its own, then those that it includes in any branch. */
  readonly paths: readonly string[];
  readonly exports: ReadonlySet<FunctionId>;
  readonly mayExportMore: boolean;
  readonly records: readonly NativeRecord[] | undefined;
  readonly remoteRecords: readonly RemoteRecordUse[];
  readonly callbacks: readonly FunctionId[] | undefined;
  /** What runs without a call that we can see, such as `on_load`. */
  readonly roots: readonly FunctionId[];
  /** Each function that it calls in another module, or in its own through the module's name. */
  readonly remoteTargets: RemoteId[] = [];
  /** The declarations that it uses, of those in the project's headers. */
  readonly uses: readonly DeclarationId[];
  private readonly ids: readonly FunctionId[];
  /** What few rules read stays packed. */
  private readonly packed: Pick<
    PackedSummary,
    | "lacks"
    | "definitions"
    | "callbackDefinitions"
    | "modules"
    | "targets"
    | "calls"
    | FunctionList
    | "atoms"
    | "types"
    | "requiredCallbacks"
    | "remoteTypes"
    | "behaviourUses"
  >;

  constructor(
    packed: PackedSummary,
    /** The name of its application. */
    readonly application: string,
  ) {
    const { lacks, definitions, callbackDefinitions, modules, targets, calls, atoms } = packed;
    const { types, requiredCallbacks, remoteTypes, behaviourUses } = packed;
    this.packed = {
      lacks,
      definitions,
      callbackDefinitions,
      modules,
      targets,
      calls,
      onLoad: packed.onLoad,
      shownInDocs: packed.shownInDocs,
      hiddenInDocs: packed.hiddenInDocs,
      atoms,
      types,
      requiredCallbacks,
      remoteTypes,
      behaviourUses,
    };
    this.name = packed.name;
    this.behaviours = packed.behaviours;
    this.deprecated = packed.deprecated;
    this.unsafe = packed.unsafe;
    this.paths = packed.paths;
    this.ids = unpackNumbers(packed.arities).map((arity, at) =>
      functionId(packed.names[at], arity - 1),
    );
    this.exports = new Set(this.idsIn(packed.exports));
    this.mayExportMore = packed.mayExportMore;
    this.records = packed.records;
    this.remoteRecords = packed.remoteRecords;
    this.callbacks = packed.callbacks === undefined ? undefined : this.idsIn(packed.callbacks);
    this.roots = this.idsIn(packed.roots);
    const row = unpackNumbers(targets);
    for (let at = 0; at < row.length; at += TARGET_WIDTH)
      if (row[at + 2])
        this.remoteTargets.push(RemoteId.of(modules[row[at]], this.ids[row[at + 1]]));
    this.uses = packed.uses.map(unpackId);
  }

  get path(): string {
    return this.paths[0];
  }

  knows(needs: readonly Knowledge[]): boolean {
    return !this.packed.lacks.some((each) => needs.includes(each));
  }

  /** The first definition of each of its functions. */
  definitions(): Definition[] {
    return this.definitionsIn(this.packed.definitions);
  }

  callbackDefinitions(): Definition[] {
    return this.definitionsIn(this.packed.callbackDefinitions);
  }

  contract(): Contract {
    const { types, requiredCallbacks: required } = this.packed;
    return {
      types: types === undefined ? undefined : new Set(this.idsIn(types)),
      requiredCallbacks: required === undefined ? undefined : this.idsIn(required),
    };
  }

  /** Those that some build surely makes, of the types of other modules. */
  remoteTypes(): RemoteTypeUse[] {
    return mapRows(this.packed.remoteTypes, 6, (row, at) => ({
      type: RemoteId.of(this.packed.modules[row[at]], this.ids[row[at + 1]]),
      path: this.paths[row[at + 2]],
      line: row[at + 3],
      column: row[at + 4],
      isInOtherBranch: row[at + 5] === 1,
    }));
  }

  /** In the builds whose exports are all known, starting with the project's own. */
  behaviourUses(): BehaviourUse[] {
    return this.packed.behaviourUses.map(({ behaviour, when, place, unexported }) => {
      const [path, line, column] = unpackNumbers(place);
      const exports = new Set(this.exports);
      for (const id of this.idsIn(unexported)) exports.delete(id);
      return { behaviour, when, exports, path: this.paths[path], line, column };
    });
  }

  /** The atoms that it has as data, each once. */
  atoms(): string[] {
    return this.packed.atoms.split(ATOM_SEPARATOR);
  }

  functionsThatAre(list: FunctionList): FunctionId[] {
    return this.idsIn(this.packed[list]);
  }

  /** In the order of its forms, but for those with the flag `without`. */
  calls(
    isWanted: (callee: RemoteId) => boolean = () => true,
    without = CallFlag.Implied,
  ): CallSite[] {
    const { modules } = this.packed;
    const targets = mapRows(this.packed.targets, TARGET_WIDTH, (row, at) =>
      RemoteId.of(modules[row[at]], this.ids[row[at + 1]]),
    );
    const wanted = targets.map(isWanted);
    const sites: CallSite[] = [];
    const row = wanted.includes(true) ? unpackNumbers(this.packed.calls) : [];
    for (let at = 0; at < row.length; at += CALL_WIDTH) {
      const flags = row[at + 5];
      if (!wanted[row[at + 1]] || flags & without) continue;
      sites.push({
        from: this,
        caller: row[at] === 0 ? undefined : this.ids[row[at] - 1],
        callee: targets[row[at + 1]],
        path: this.paths[row[at + 2]],
        line: row[at + 3],
        column: row[at + 4],
        isLocal: (flags & CallFlag.Local) !== 0,
        isInOtherBranch: (flags & CallFlag.InOtherBranch) !== 0,
        isDoubtful: (flags & CallFlag.Doubtful) !== 0,
      });
    }
    return sites;
  }

  /** Each call as its two ends, which costs far less than its site. */
  eachEdge(
    visit: (
      caller: FunctionId | undefined,
      module: string,
      callee: FunctionId,
      isLocal: boolean,
    ) => void,
    without = CallFlag.Implied,
  ): void {
    const { ids, packed } = this;
    const [targets, row] = [unpackNumbers(packed.targets), unpackNumbers(packed.calls)];
    for (let at = 0; at < row.length; at += CALL_WIDTH) {
      if (row[at + 5] & without) continue;
      const target = row[at + 1] * TARGET_WIDTH;
      const caller = row[at] === 0 ? undefined : ids[row[at] - 1];
      visit(
        caller,
        packed.modules[targets[target]],
        ids[targets[target + 1]],
        (row[at + 5] & CallFlag.Local) !== 0,
      );
    }
  }

  private idsIn(rows: string): FunctionId[] {
    return unpackNumbers(rows).map((at) => this.ids[at]);
  }

  private definitionsIn(rows: string): Definition[] {
    return mapRows(rows, 4, (row, at) => ({
      id: this.ids[row[at]],
      path: this.paths[row[at + 1]],
      line: row[at + 2],
      column: row[at + 3],
    }));
  }
}

function mapRows<Item>(
  rows: string,
  width: number,
  read: (numbers: number[], start: number) => Item,
): Item[] {
  const numbers = unpackNumbers(rows);
  const items: Item[] = [];
  for (let at = 0; at < numbers.length; at += width) items.push(read(numbers, at));
  return items;
}
