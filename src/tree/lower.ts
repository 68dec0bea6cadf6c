/** Turns the formatter's private tree into the public one: what every part of that shares. */
import { Cursor, Dialect } from "../syntax/cursor.js";
import {
  atomValue,
  charValue,
  floatValue,
  integerValue,
  sigilContent,
  splitSigil,
  stringValue,
} from "../syntax/literals.js";
import { parseMacro } from "../syntax/parse-macro.js";
import type { Node as Syntax } from "../syntax/parse-tree.js";
import { Flag, Token } from "../syntax/token.js";
import type { Tokens } from "../syntax/tokens.js";
import type { Atom, Expression, MacroName, Node, Position } from "./nodes.js";

/** The tokens of one form, with their texts and places. */
export interface PlacedTokens {
  readonly tokens: Tokens;
  text(token: number): string;
  /** For a new node. */
  position(first: number, last: number): Position;
  /** How many operators may nest in one another. */
  readonly mostOperators: number;
}

/** Thrown for what the parser takes and the public tree cannot hold, none of which is Erlang. */
export class NoNode {
  constructor(
    readonly token: number,
    readonly reason: "syntax" | "length" = "syntax",
  ) {}
}

/** What tells a type from a call, and `f/1` from a division. */
export enum Reading {
  Expression,
  Type,
  Attribute,
}

/** The state of lowering one form. */
export class Lowering {
  readonly kinds: Uint8Array;
  reading = Reading.Expression;
  /** How many operators of the enclosing chains lie above the current node, at most. */
  operators = 0;

  constructor(readonly source: PlacedTokens) {
    this.kinds = source.tokens.kinds;
  }

  at({ first, last }: Syntax): Position {
    return this.source.position(first, last);
  }

  text(token: number): string {
    return this.source.text(token);
  }

  as<Result>(reading: Reading, lower: () => Result): Result {
    const outer = this.reading;
    this.reading = reading;
    const result = lower();
    this.reading = outer;
    return result;
  }

  /** Lowers the members of a list, which are what a blank line can stand between. */
  each<Lowered extends Node>(
    items: readonly Syntax[],
    lower: (lowering: Lowering, item: Syntax) => Lowered,
  ): Lowered[] {
    const { flags } = this.source.tokens;
    const nodes: Lowered[] = new Array(items.length);
    for (let at = 0; at < items.length; at++) {
      const { first } = items[at];
      nodes[at] = lower(this, items[at]);
      if (first > 0 && flags[first] & Flag.BlankLineAbove) nodes[at].blankLineAbove = true;
    }
    return nodes;
  }

  /** The macro at `token`, where the parser only skipped it. */
  parseMacroAt(token: number): Syntax {
    const cursor = new Cursor(this.source.tokens, true);
    cursor.index = token;
    cursor.dialect = Dialect.Macro;
    return parseMacro(cursor);
  }

  /** A keyword counts too. */
  atom(token: number): Atom {
    const spelling = this.source.text(token);
    const position = this.source.position(token, token);
    return { type: "Atom", value: atomValue(spelling), spelling, position };
  }

  macroName(token: number): MacroName {
    return { ...this.atom(token), type: "MacroName" };
  }

  leaf(token: number): Expression {
    const kind = this.kinds[token];
    if (kind === Token.Atom || kind === Token.Maybe || kind === Token.Else) return this.atom(token);
    const spelling = this.source.text(token);
    const position = this.source.position(token, token);
    switch (kind) {
      case Token.Variable:
        return { type: "Variable", name: spelling, position };
      case Token.Integer:
        return { type: "Integer", value: plainInteger(spelling), spelling, position };
      case Token.String:
        return { type: "String", value: stringValue(spelling), spelling, position };
      case Token.Char: {
        const value = charValue(spelling).codePointAt(0) as number;
        return { type: "Character", value, spelling, position };
      }
      case Token.Float: {
        const value = floatValue(spelling);
        if (!Number.isFinite(value)) throw new NoNode(token);
        return { type: "Float", value, spelling, position };
      }
      case Token.Sigil: {
        const parts = splitSigil(spelling);
        const { prefix, suffix } = parts;
        const value = sigilContent(parts);
        return { type: "Sigil", prefix, value, ...(suffix && { suffix }), spelling, position };
      }
      case Token.Ellipsis:
        return { type: "Ellipsis", position };
      default:
        throw new NoNode(token);
    }
  }
}

function plainInteger(spelling: string): number | string {
  const decimal = Number(spelling);
  return Number.isSafeInteger(decimal) ? decimal : exactInteger(integerValue(spelling));
}

/** The `value` of an `Integer`. */
export function exactInteger(value: number | bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** `node`, which was lowered from `syntax`, if it has one of these types. */
export function narrow<Type extends Node["type"]>(
  node: Node,
  syntax: Syntax,
  ...types: Type[]
): Extract<Node, { type: Type }> {
  if (!types.includes(node.type as Type)) throw new NoNode(syntax.first);
  return node as Extract<Node, { type: Type }>;
}
