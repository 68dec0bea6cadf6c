/** All that the rest of a project needs to know of a module, and all that stays in memory of it. */

import type { FunctionId, RemoteId } from "../ids.js";
import type { Contract, Deprecation, Interface, NativeRecord } from "../interface.js";
import type { Location } from "../locations.js";
import { type DeclarationId, type PackedId, packId, unpackId } from "../module/declarations.js";
import type { Knowledge } from "../module/knowledge.js";
import {
  type Codec,
  converted,
  FLAG,
  FUNCTION,
  FUNCTION_OR_NONE,
  INTEGER,
  LOCATION,
  list,
  optional,
  type PackedPools,
  PoolReader,
  PoolWriter,
  plain,
  REMOTE,
  Table,
  TEXT,
  type ValueOf,
} from "./codec.js";

export enum CallFlag {
  Local = 1,
  InOtherBranch = 2,
  Doubtful = 4,
  /** Only the call graph has it: see implied-calls.ts. */
  Implied = 8,
  /** The call graph leaves it out, as xref does. */
  BeyondXref = 16,
  /** It is written out for a library to make: see handed-calls.ts. */
  Handed = 32,
  OnOtherNode = 64,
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

/** A `-behaviour` attribute in one build. */
export interface BehaviourUse extends Location {
  behaviour: string;
  /** Names a build that has the attribute. */
  when: string;
  /** The functions that only other builds export, each as `name/arity`. */
  unexported: readonly string[];
}

/** What code asks as it runs: whether there is such a module, or such a function in it. */
export interface Question {
  module: string;
  name?: string;
  arity?: number;
}

/** A reason why the calls in a stretch of code may be meant for other libraries than those on disk. */
export type CallGuard =
  /** They are made only on that answer. Without a stretch, the answer goes where we cannot follow. */
  | { kind: "question"; within?: Location; question: Question; isThere: boolean }
  /** The code expects the error `undef` of them. */
  | { kind: "handler"; within: Location }
  /** They are compiled only as long as the build does not define the macro, which it may. */
  | { kind: "macro"; within: Location; name: string };

export interface CallRow extends Location {
  /** Absent in a record's default. */
  caller: FunctionId | undefined;
  callee: RemoteId;
  flags: number;
}

export interface CallSite extends Omit<CallRow, "flags"> {
  from: ModuleSummary;
  /** Whether it is written without a module, and stays in its own. */
  isLocal: boolean;
  /** It is made only in a build that may be meant for other libraries than those on disk. */
  isInOtherBranch: boolean;
  /** A transform may replace it, it is dynamic, or no build that can be compiled makes it. */
  isDoubtful: boolean;
  isHanded: boolean;
  isOnOtherNode: boolean;
}

const FUNCTIONS = list(FUNCTION);
const DEFINITIONS = new Table<Definition>({ id: FUNCTION, ...LOCATION });
const CALLS = new Table<CallRow>({
  caller: FUNCTION_OR_NONE,
  callee: REMOTE,
  flags: INTEGER,
  ...LOCATION,
});

/** A field that is optional is absent where the module may have more than can be told. */
const FIELDS = {
  name: plain(""),
  /** Its own, then those that it includes in any branch. */
  paths: list(TEXT),
  lacks: plain<readonly Knowledge[]>([]),
  behaviours: plain<readonly string[]>([]),
  /** In the builds whose exports are all known, starting with the project's own. */
  behaviourUses: plain<readonly BehaviourUse[]>([]),
  deprecated: plain<readonly Deprecation[]>([]),
  unsafe: plain<readonly Deprecation[]>([]),
  exports: FUNCTIONS,
  mayExportMore: plain(false),
  types: optional(FUNCTIONS),
  callbacks: optional(FUNCTIONS),
  requiredCallbacks: optional(FUNCTIONS),
  records: plain<readonly NativeRecord[] | undefined>(undefined),
  /** What runs without a call that we can see, such as `on_load`. */
  roots: FUNCTIONS,
  onLoad: FUNCTIONS,
  shownInDocs: FUNCTIONS,
  hiddenInDocs: FUNCTIONS,
  /** The first definition of each of its functions. */
  definitions: DEFINITIONS,
  callbackDefinitions: DEFINITIONS,
  /** Whether `calls` has the local and the implied ones too, which only a call graph needs. */
  isForGraph: plain(true),
  /** In the order of its forms. */
  calls: CALLS,
  guards: plain<readonly CallGuard[]>([]),
  /** Each function that it calls in another module, or in its own through the module's name. */
  remoteTargets: list(REMOTE),
  /** The uses that some build surely makes of the types of other modules. */
  remoteTypes: new Table<RemoteTypeUse>({ type: REMOTE, isInOtherBranch: FLAG, ...LOCATION }),
  remoteRecords: plain<readonly RemoteRecordUse[]>([]),
  /** The atoms that it has as data, each once. */
  atoms: converted(
    plain(""),
    (atoms: readonly string[]) => atoms.join("\n"),
    (text): readonly string[] => text.split("\n"),
  ),
  /** The declarations that it uses, of those in the project's headers. */
  uses: converted(
    plain<PackedId[]>([]),
    (ids: readonly DeclarationId[]) => ids.map(packId),
    (packed): readonly DeclarationId[] => packed.map(unpackId),
  ),
};

type Field = keyof typeof FIELDS;
export type Summary = { [Name in Field]: ValueOf<(typeof FIELDS)[Name]> };
const CODECS: { [Name in Field]: Codec<Summary[Name]> } = FIELDS;

export const EMPTY_SUMMARY = Object.fromEntries(
  Object.entries(CODECS).map(([name, { empty }]) => [name, empty]),
) as Summary;

/** A summary as plain data, for a thread or the cache. */
export interface PackedSummary {
  fields: Record<string, unknown>;
  pools: PackedPools;
}

export function packSummary(summary: Summary): PackedSummary {
  const pools = new PoolWriter();
  const pack = <Name extends Field>(name: Name) => [name, CODECS[name].pack(summary[name], pools)];
  const fields = Object.fromEntries((Object.keys(FIELDS) as Field[]).map(pack));
  return { fields, pools: pools.finish() };
}

/** What most runs ask for is unpacked once. The rest stays packed, for `read`. */
export class ModuleSummary implements Interface {
  readonly name: string;
  readonly paths: Summary["paths"];
  readonly exports: ReadonlySet<FunctionId>;
  readonly remoteTargets: Summary["remoteTargets"];
  readonly uses: Summary["uses"];
  private readonly fields: PackedSummary["fields"];
  private pools: PoolReader;

  constructor(
    { fields, pools }: PackedSummary,
    /** The name of its application. */
    readonly application: string,
  ) {
    this.fields = fields;
    this.pools = new PoolReader(pools);
    this.name = this.read("name");
    this.paths = this.read("paths");
    this.exports = new Set(this.read("exports"));
    this.remoteTargets = this.read("remoteTargets");
    this.uses = this.read("uses");
    // Most summaries are never read further, and need not keep what the first reader has unpacked.
    this.pools = new PoolReader(pools);
  }

  /** Unpacks it anew each time. */
  read<Name extends Field>(field: Name): Summary[Name] {
    return CODECS[field].unpack(this.fields[field], this.pools);
  }

  get path(): string {
    return this.paths[0];
  }

  get isScript(): boolean {
    return this.path.endsWith(".escript");
  }

  get mayExportMore(): boolean {
    return this.read("mayExportMore");
  }

  get records(): Summary["records"] {
    return this.read("records");
  }

  get deprecated(): Summary["deprecated"] {
    return this.read("deprecated");
  }

  get callbacks(): Summary["callbacks"] {
    return this.read("callbacks");
  }

  knows(needs: readonly Knowledge[]): boolean {
    return !this.read("lacks").some((each) => needs.includes(each));
  }

  contract(): Contract {
    const types = this.read("types");
    return { types: types && new Set(types), requiredCallbacks: this.read("requiredCallbacks") };
  }

  /** In the order of its forms. Any summary has these. */
  remoteCalls(isWanted: (callee: RemoteId) => boolean): CallSite[] {
    return this.sitesOf(isWanted, CallFlag.Implied | CallFlag.Local);
  }

  /** In the order of its forms, but for those with a flag in `without`. */
  calls(
    isWanted: (callee: RemoteId) => boolean = () => true,
    without = CallFlag.Implied,
  ): CallSite[] {
    this.requireGraph();
    return this.sitesOf(isWanted, without);
  }

  private requireGraph(): void {
    if (!this.read("isForGraph")) throw new Error(`${this.path} was not read for a call graph`);
  }

  private sitesOf(isWanted: (callee: RemoteId) => boolean, without: number): CallSite[] {
    const [packed, pools] = [this.fields.calls, this.pools];
    const flags = CALLS.column(packed, pools, "flags");
    const wanted = CALLS.column(packed, pools, "callee").map(
      (callee, at) => !(flags[at] & without) && isWanted(callee),
    );
    return (wanted.includes(true) ? CALLS.unpack(packed, pools, wanted) : []).map((row) =>
      Object.assign(row, {
        from: this,
        isLocal: (row.flags & CallFlag.Local) !== 0,
        isInOtherBranch: (row.flags & CallFlag.InOtherBranch) !== 0,
        isDoubtful: (row.flags & CallFlag.Doubtful) !== 0,
        isHanded: (row.flags & CallFlag.Handed) !== 0,
        isOnOtherNode: (row.flags & CallFlag.OnOtherNode) !== 0,
      }),
    );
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
    this.requireGraph();
    const [packed, pools] = [this.fields.calls, this.pools];
    const callers = CALLS.column(packed, pools, "caller");
    const callees = CALLS.column(packed, pools, "callee");
    CALLS.column(packed, pools, "flags").forEach((flags, at) => {
      const { module, local } = callees[at];
      if (!(flags & without)) visit(callers[at], module, local, (flags & CallFlag.Local) !== 0);
    });
  }
}
