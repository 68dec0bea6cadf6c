import { type Leaf, leafAt } from "./parse-tree.js";
import { Token } from "./token.js";
import type { Tokens } from "./tokens.js";

export const MAX_NESTING = 500;

/** One grammar reads everything. The dialect says which extras it takes in the current place. */
export enum Dialect {
  Expression,
  /** Also unions, annotations, ranges, `...` and fun types. */
  Type,
  /** In a macro's body or arguments, which may be either, or a mix. */
  Macro,
}

/** Thrown to abandon a form. It is no `Error`, since capturing a stack is slow. */
export class ParseFailure {
  constructor(
    /** The token that no rule takes. */
    readonly token: number,
    readonly reason: "syntax" | "nesting",
  ) {}
}

/** The parser's place in the tokens of one form. */
export class Cursor {
  readonly kinds: Uint8Array;
  index = 0;
  dialect = Dialect.Expression;
  /** How many constructs enclose the current token. */
  depth = 0;
  /** The greatest depth within the current operand. */
  deepest = 0;
  private hasMacro: boolean | undefined = undefined;

  constructor(
    readonly tokens: Tokens,
    /** False for code in which `maybe` is an atom. */
    readonly maybeOpensBlock: boolean,
  ) {
    this.kinds = tokens.kinds;
  }

  /**
   * Whether to read the rare constructs that the first release could not. In a form with a macro it
   * only warned of them and kept the form, so there they must still pass `--check` as written.
   */
  get takesRareSyntax(): boolean {
    this.hasMacro ??= this.kinds.subarray(0, this.tokens.count).includes(Token.Question);
    return !this.hasMacro;
  }

  peek(): Token {
    return this.kinds[this.index];
  }

  /** Valid while the current token is not the end of the form. */
  peekNext(): Token {
    return this.kinds[this.index + 1];
  }

  accept(kind: Token): boolean {
    if (this.kinds[this.index] !== kind) return false;
    this.index++;
    return true;
  }

  /** Takes a token of this kind and returns its index. */
  expect(kind: Token): number {
    if (this.kinds[this.index] !== kind) this.fail();
    return this.index++;
  }

  leaf(): Leaf {
    return leafAt(this.index++);
  }

  /** Enters a nested construct. The caller lowers `depth` again. */
  descend(): void {
    if (++this.depth > this.deepest) this.deepen();
  }

  /** Counts a level more for the current operand, as when it turns out to be inside a construct. */
  deepen(): void {
    if (++this.deepest > MAX_NESTING) throw new ParseFailure(this.index, "nesting");
  }

  /** The index after the parenthesis that closes the one at `open`. */
  afterParens(open: number): number {
    let depth = 0;
    for (let at = open; at < this.tokens.count; at++) {
      if (this.kinds[at] === Token.OpenParen) depth++;
      else if (this.kinds[at] === Token.CloseParen && --depth === 0) return at + 1;
    }
    return this.tokens.count;
  }

  fail(): never {
    throw new ParseFailure(this.index, "syntax");
  }
}
