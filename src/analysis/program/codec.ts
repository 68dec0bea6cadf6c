/**
 * How the values of a summary become plain data, and come back. A field is declared once, as a `Codec`,
 * which gives its type and both directions.
 */
import { type FunctionId, functionId, RemoteId } from "../ids.js";
import { packNumbers, unpackNumbers } from "./packed-numbers.js";

export interface Codec<Value> {
  /** For a module of which nothing is known. */
  readonly empty: Value;
  pack(value: Value, pools: PoolWriter): unknown;
  unpack(packed: unknown, pools: PoolReader): Value;
}

export type ValueOf<Each> = Each extends Codec<infer Value> ? Value : never;

/** A value that is packed as one integer. */
export interface Cell<Value> {
  toNumber(value: Value, pools: PoolWriter): number;
  fromNumber(number: number, pools: PoolReader): Value;
}

export const INTEGER: Cell<number> = { toNumber: (value) => value, fromNumber: (number) => number };
export const FLAG: Cell<boolean> = { toNumber: Number, fromNumber: Boolean };
export const TEXT: Cell<string> = {
  toNumber: (text, pools) => pools.texts.numberOf(text),
  fromNumber: (number, pools) => pools.texts[number],
};
/** Also a type or a callback. */
export const FUNCTION: Cell<FunctionId> = {
  toNumber: (id, pools) => pools.functions.numberOf(id),
  fromNumber: (number, pools) => pools.function(number),
};
export const FUNCTION_OR_NONE: Cell<FunctionId | undefined> = {
  toNumber: (id, pools) => (id === undefined ? -1 : pools.functions.numberOf(id)),
  fromNumber: (number, pools) => (number < 0 ? undefined : pools.function(number)),
};
export const REMOTE: Cell<RemoteId> = {
  toNumber: (id, pools) => pools.remotes.numberOf(id),
  fromNumber: (number, pools) => pools.remote(number),
};
export const LOCATION = {
  path: TEXT,
  line: INTEGER,
  column: INTEGER,
  endLine: INTEGER,
  endColumn: INTEGER,
};

/** For what JSON can hold as it is. */
export function plain<Value>(empty: Value): Codec<Value> {
  return { empty, pack: (value) => value, unpack: (packed) => packed as Value };
}

/** `codec` stores the value in another form. */
export function converted<Value, Stored>(
  codec: Codec<Stored>,
  to: (value: Value) => Stored,
  from: (stored: Stored) => Value,
): Codec<Value> {
  return {
    empty: from(codec.empty),
    pack: (value, pools) => codec.pack(to(value), pools),
    unpack: (packed, pools) => from(codec.unpack(packed, pools)),
  };
}

export function optional<Value>(codec: Codec<Value>): Codec<Value | undefined> {
  return {
    empty: undefined,
    pack: (value, pools) => (value === undefined ? undefined : codec.pack(value, pools)),
    unpack: (packed, pools) => (packed === undefined ? undefined : codec.unpack(packed, pools)),
  };
}

export function list<Item>(cell: Cell<Item>): Codec<readonly Item[]> {
  return {
    empty: [],
    pack: (items, pools) => packNumbers(items, (item) => cell.toNumber(item, pools)),
    unpack: (packed, pools) =>
      unpackNumbers(packed as string).map((number) => cell.fromNumber(number, pools)),
  };
}

/** Rows of one shape. They are packed by column, so a reader pays only for the columns that it wants. */
export class Table<Row> implements Codec<readonly Row[]> {
  readonly empty = [];
  private readonly names: (keyof Row)[];

  constructor(private readonly cells: { [Name in keyof Row]: Cell<Row[Name]> }) {
    this.names = Object.keys(cells) as (keyof Row)[];
  }

  pack(rows: readonly Row[], pools: PoolWriter): string[] {
    return (rows.length === 0 ? [] : this.names).map((name) => {
      const { toNumber } = this.cells[name];
      return packNumbers(rows, (row) => toNumber(row[name], pools));
    });
  }

  /** With `isWanted`, only the rows with those indexes. */
  unpack(packed: unknown, pools: PoolReader, isWanted?: readonly boolean[]): Row[] {
    const rows: Row[] = [];
    for (const name of this.names) {
      const { fromNumber } = this.cells[name];
      let count = 0;
      this.numbersIn(packed, name).forEach((number, at) => {
        if (isWanted !== undefined && !isWanted[at]) return;
        if (count === rows.length) rows.push({} as Row);
        rows[count++][name] = fromNumber(number, pools);
      });
    }
    return rows;
  }

  column<Name extends keyof Row>(packed: unknown, pools: PoolReader, name: Name): Row[Name][] {
    const { fromNumber } = this.cells[name];
    return this.numbersIn(packed, name).map((number) => fromNumber(number, pools));
  }

  private numbersIn(packed: unknown, name: keyof Row): number[] {
    return unpackNumbers((packed as string[])[this.names.indexOf(name)] ?? "");
  }
}

/** What the cells of one summary refer to by number. */
export interface PackedPools {
  texts: string[];
  functions: { names: string[]; arities: string };
  /** Each by the numbers of a text and of a function. */
  remotes: { modules: string; functions: string };
}

/** Numbers its items in the order in which it meets them. */
class Pool<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<Item, number>();
  /** A column often has the same item many times in a row. */
  private latest = -1;

  numberOf(item: Item): number {
    if (this.latest >= 0 && this.items[this.latest] === item) return this.latest;
    let number = this.numbers.get(item);
    if (number === undefined) {
      number = this.items.push(item) - 1;
      this.numbers.set(item, number);
    }
    this.latest = number;
    return number;
  }
}

export class PoolWriter {
  readonly texts = new Pool<string>();
  readonly functions = new Pool<FunctionId>();
  readonly remotes = new Pool<RemoteId>();

  finish(): PackedPools {
    const remotes = {
      modules: packNumbers(this.remotes.items, ({ module }) => this.texts.numberOf(module)),
      functions: packNumbers(this.remotes.items, ({ local }) => this.functions.numberOf(local)),
    };
    const { items } = this.functions;
    const functions = {
      names: items.map(({ name }) => name),
      arities: packNumbers(items, ({ arity }) => arity),
    };
    return { texts: this.texts.items, functions, remotes };
  }
}

/** Makes each id when it is first asked for. */
export class PoolReader {
  readonly texts: readonly string[];
  private functions: { arities: number[]; ids: FunctionId[] } | undefined = undefined;
  private remotes: { modules: number[]; functions: number[]; ids: RemoteId[] } | undefined =
    undefined;

  constructor(private readonly packed: PackedPools) {
    this.texts = packed.texts;
  }

  function(number: number): FunctionId {
    const { names, arities } = this.packed.functions;
    this.functions ??= { arities: unpackNumbers(arities), ids: new Array(names.length) };
    const { ids } = this.functions;
    ids[number] ??= functionId(names[number], this.functions.arities[number]);
    return ids[number];
  }

  remote(number: number): RemoteId {
    if (this.remotes === undefined) {
      const modules = unpackNumbers(this.packed.remotes.modules);
      const functions = unpackNumbers(this.packed.remotes.functions);
      this.remotes = { modules, functions, ids: new Array(modules.length) };
    }
    const { modules, functions, ids } = this.remotes;
    ids[number] ??= RemoteId.of(this.texts[modules[number]], this.function(functions[number]));
    return ids[number];
  }
}
