/**
 * What names a function, a type, a macro, a record or a field. Within a thread there is one object
 * for each name, so they compare with `===` and serve as the keys of maps.
 */
import { isTuple, membersOf, nameOf, type Term } from "../syntax/terms/term.js";

/** Stands for a module or a function that only the run can tell. */
export const DYNAMIC = "";
export const DYNAMIC_ARITY = -1;

/** Also names a type or a callback. */
export class FunctionId {
  /** The first of each name. Few have more than one arity. */
  private static readonly all = new Map<string, FunctionId>();
  private namesake: FunctionId | undefined = undefined;
  /** The latest to be asked for. Most names are only ever called in one module. */
  private remote: RemoteId | undefined = undefined;
  private remotes: Map<string, RemoteId> | undefined = undefined;

  private constructor(
    readonly name: string,
    readonly arity: number,
  ) {}

  static of(name: string, arity: number): FunctionId {
    let id = FunctionId.all.get(name);
    if (id === undefined) {
      id = new FunctionId(detached(name), arity);
      FunctionId.all.set(id.name, id);
    }
    while (id.arity !== arity) {
      id.namesake ??= new FunctionId(id.name, arity);
      id = id.namesake;
    }
    return id;
  }

  /** For `RemoteId.of`. */
  in(module: string): RemoteId {
    const latest = this.remote;
    if (latest?.module === module) return latest;
    if (latest) this.remotes ??= new Map([[latest.module, latest]]);
    this.remote = this.remotes?.get(module) ?? new RemoteId(sharedModule(module), this);
    this.remotes?.set(this.remote.module, this.remote);
    return this.remote;
  }

  toString(): string {
    return `${this.name}/${this.arity === DYNAMIC_ARITY ? "_" : this.arity}`;
  }

  toJSON(): { name: string; arity: number } {
    return { name: this.name, arity: this.arity };
  }
}

export const functionId = FunctionId.of;

/** A function with its module. Made by `RemoteId.of` alone. */
export class RemoteId {
  constructor(
    readonly module: string,
    readonly local: FunctionId,
  ) {}

  static of(module: string, local: FunctionId): RemoteId {
    return local.in(module);
  }

  toString(): string {
    return `${this.module}:${this.local}`;
  }
}

const moduleNames = unique((_: undefined, name: string) => name);

function sharedModule(name: string): string {
  return moduleNames(undefined, name);
}

export function isDynamic(module: string, { name, arity }: FunctionId): boolean {
  return module === DYNAMIC || name === DYNAMIC || arity === DYNAMIC_ARITY;
}

/** How many arguments a macro takes or is given. */
export type MacroArity = number | "none";

export class MacroId {
  static readonly of = unique((arity: MacroArity, name: string) => new MacroId(name, arity));
  readonly kind = "macro";

  private constructor(
    readonly name: string,
    readonly arity: MacroArity,
  ) {}

  toString(): string {
    return this.arity === "none" ? `?${this.name}` : `?${this.name}/${this.arity}`;
  }
}

export function macroId(name: string, arity: MacroArity): MacroId {
  return MacroId.of(arity, name);
}

export class RecordId {
  private static readonly all = unique((_: undefined, name: string) => new RecordId(name));
  readonly kind = "record";

  private constructor(readonly name: string) {}

  static of(name: string): RecordId {
    return RecordId.all(undefined, name);
  }

  toString(): string {
    return `#${this.name}`;
  }
}

export class FieldId {
  static readonly of = unique((record: RecordId, name: string) => new FieldId(record, name));
  readonly kind = "field";

  private constructor(
    readonly record: RecordId,
    readonly name: string,
  ) {}
}

/** The functions that a term names as `{Name, Arity}`, alone or in lists. */
export function functionIdsIn(term: Term | undefined): FunctionId[] {
  const ids: FunctionId[] = [];
  for (const each of membersOf(term)) {
    if (isTuple(each) && each.items.length === 2 && typeof each.items[1] === "number")
      ids.push(functionId(nameOf(each.items[0]), each.items[1]));
  }
  return ids;
}

/** Reads a list such as "main/1 test/0", for the tables in our own source. */
export function functionIds(written: string): FunctionId[] {
  return Array.from(written.matchAll(/(\w+)\/(\d+)/g), ([, name, arity]) =>
    functionId(name, Number(arity)),
  );
}

/** Calls `make` once for each pair. It is cheapest if the first of the two has the fewer values. */
function unique<First, Second, Id>(
  make: (first: First, second: Second) => Id,
): (first: First, second: Second) => Id {
  const groups = new Map<First, { first: First; ids: Map<Second, Id> }>();
  return (first, second) => {
    let group = groups.get(first);
    if (group === undefined) {
      group = { first: detached(first), ids: new Map() };
      groups.set(group.first, group);
    }
    let id = group.ids.get(second);
    if (id === undefined) {
      const own = detached(second);
      id = make(group.first, own);
      group.ids.set(own, id);
    }
    return id;
  };
}

/** A name is cut from a source, and would keep all of that text alive. A copy does not. */
function detached<Value>(value: Value): Value {
  return typeof value === "string" ? JSON.parse(JSON.stringify(value)) : value;
}
