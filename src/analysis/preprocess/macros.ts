/** Macro definitions, the table of those in force, and the arguments of a use. */
import { isClosingBracket, isOpeningBracket, Token } from "../../syntax/token.js";
import type { FormReader } from "../form/form-reader.js";
import { mayStartExpression, nameOfToken, type Word } from "../form/words.js";
import type { MacroArity } from "../ids.js";

interface Definition {
  readWords(): Word[];
}

export class Macro {
  /** Whether the build only supposes that it is defined, and has no value for it. */
  isSupposed = false;

  constructor(
    readonly name: string,
    /** Absent without parentheses. */
    readonly parameters: readonly string[] | undefined,
    /** Gives way to the body, so that a header's form that has used it keeps no module alive. */
    private content: Definition | readonly Word[],
    private readonly bodyStart: number,
  ) {}

  get arity(): MacroArity {
    return this.parameters?.length ?? "none";
  }

  /** Read at its first use, since a header may define thousands that nothing expands. */
  get body(): readonly Word[] {
    if ("readWords" in this.content)
      this.content = this.content.readWords().slice(this.bodyStart, -2);
    return this.content;
  }
}

/** The macro that the tokens of a `-define` define, if they are well formed. */
export function readDefinition(reader: FormReader, definition: Definition): Macro | undefined {
  const { kinds, count } = reader.tokens;
  if (count < 6 || kinds[2] !== Token.OpenParen || kinds[count - 2] !== Token.CloseParen)
    return undefined;
  const name = nameOfToken(kinds[3], reader.text(3));
  let comma = 4;
  let parameters: string[] | undefined;
  if (kinds[comma] === Token.OpenParen) {
    parameters = [];
    for (; kinds[comma - 1] !== Token.CloseParen && comma < count; comma++)
      if (kinds[comma] === Token.Variable) parameters.push(reader.text(comma));
  }
  if (name === undefined || kinds[comma] !== Token.Comma) return undefined;
  return new Macro(name, parameters, definition, comma + 1);
}

/** Definitions by name: one for each arity. */
export type MacrosByName = ReadonlyMap<string, readonly Macro[]>;

const NO_MACROS: readonly Macro[] = [];
const overlaps = new WeakMap<MacrosByName, WeakMap<MacrosByName, boolean>>();

/** The macros in force. */
export class MacroTable {
  /** Stronger than `shared`. An empty list undefines. */
  private readonly own = new Map<string, readonly Macro[]>();
  /** Long runs of definitions, which every module that includes them uses as they are. */
  private readonly shared: MacrosByName[] = [];

  named(name: string): readonly Macro[] {
    let macros = this.own.get(name);
    for (let at = 0; macros === undefined && at < this.shared.length; at++)
      macros = this.shared[at].get(name);
    return macros ?? NO_MACROS;
  }

  has(name: string): boolean {
    return this.named(name).length > 0;
  }

  /** One without parentheses serves any number of arguments that no other does. */
  find(name: string, arity: MacroArity): Macro | undefined {
    let plain: Macro | undefined;
    for (const macro of this.named(name)) {
      if (macro.arity === arity) return macro;
      if (macro.parameters === undefined) plain = macro;
    }
    return plain;
  }

  set(name: string, macros: readonly Macro[]): void {
    this.own.set(name, macros);
  }

  /** False, and no change, if that name is defined with that arity. */
  define(macro: Macro): boolean {
    const others = this.named(macro.name);
    if (others.some(({ arity }) => arity === macro.arity)) return false;
    this.own.set(macro.name, [...others, macro]);
    return true;
  }

  /** Defines all at once. False, and no change, if the table has met one of their names. */
  share(macros: MacrosByName): boolean {
    if (hasCommonName(this.own, macros)) return false;
    const known = overlaps.get(macros) ?? new WeakMap<MacrosByName, boolean>();
    overlaps.set(macros, known);
    for (const other of this.shared) {
      if (!known.has(other)) known.set(other, hasCommonName(other, macros));
      if (known.get(other)) return false;
    }
    this.shared.push(macros);
    return true;
  }
}

function hasCommonName(one: MacrosByName, other: MacrosByName): boolean {
  const [fewer, more] = one.size < other.size ? [one, other] : [other, one];
  for (const name of fewer.keys()) if (more.has(name)) return true;
  return false;
}

const OPEN_BLOCKS = new Set([
  Token.Begin,
  Token.If,
  Token.Case,
  Token.Receive,
  Token.Try,
  Token.Cond,
]);

/**
 * For each argument in the parentheses that token 0 opens, the index of the comma or the parenthesis
 * after it. Nothing if no parenthesis is there, or if it does not close.
 */
export function argumentEnds(kindAt: (index: number) => Token | undefined): number[] | undefined {
  if (kindAt(0) !== Token.OpenParen) return undefined;
  const ends: number[] = [];
  /** Brackets and blocks. A bracket also closes what only seemed a block: a fun type, or `maybe`. */
  const open: Token[] = [];
  for (let at = 1, kind = kindAt(at); kind !== undefined; kind = kindAt(++at)) {
    if (isClosingBracket(kind)) {
      while (open.at(-1) === Token.End) open.pop();
      if (open.pop() === undefined) return at === 1 ? [] : [...ends, at];
    } else if (kind === Token.Comma) {
      if (open.length === 0) ends.push(at);
    } else if (isOpeningBracket(kind)) open.push(kind);
    else if (kind === Token.End && open.at(-1) === Token.End) open.pop();
    else if (opensBlock(kind, kindAt(at + 1), kindAt(at + 2))) open.push(Token.End);
  }
  return undefined;
}

function opensBlock(kind: Token, next = Token.EndOfForm, third = Token.EndOfForm): boolean {
  if (kind === Token.Maybe) return next !== Token.OpenParen && mayStartExpression(next);
  if (kind !== Token.Fun) return OPEN_BLOCKS.has(kind);
  return next === Token.OpenParen || (next === Token.Variable && third === Token.OpenParen);
}
