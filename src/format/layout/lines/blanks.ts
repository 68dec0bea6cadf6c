/** Whether a blank stands between two tokens on one line. It does wherever the layout rules put one. */

import { isContainer, Kind, type Node } from "../../../syntax/parse-tree.js";
import { standsOffUnderscore } from "../../../syntax/record-name.js";
import {
  Flag,
  isClosingBracket,
  isKeyword,
  isOpeningBracket,
  isValue,
  Token,
} from "../../../syntax/token.js";
import type { Tokens } from "../../../syntax/tokens.js";
import { isSpacedOperator } from "../one-liners.js";
import { isFunctionName } from "../operators.js";
import type { Printer } from "../printer.js";
import { openerOf, type Surroundings } from "./surroundings.js";

/** What two kinds of token say of the gap between them. The first two are also its width. */
enum Pair {
  Tight,
  Spaced,
  AskTheTree,
  /** Tight, unless a style or an author pads these brackets. */
  InsideBracket,
  /** Spaced, unless the comma starts its line. */
  AfterComma,
}

const KINDS = Token.Stray + 1;
let pairs: Uint8Array | undefined;

function tableOfPairs(): Uint8Array {
  const table = new Uint8Array(KINDS * KINDS);
  for (let left = 0; left < KINDS; left++) {
    for (let right = 0; right < KINDS; right++) table[left * KINDS + right] = pairOf(left, right);
  }
  return table;
}

function pairOf(left: Token, right: Token): Pair {
  if (right === Token.Comma || right === Token.Semicolon || right === Token.Dot) return Pair.Tight;
  if (isOpeningBracket(left)) return isClosingBracket(right) ? Pair.Tight : Pair.InsideBracket;
  if (isClosingBracket(right)) return Pair.InsideBracket;
  if (left === Token.Comma) return Pair.AfterComma;
  if (left === Token.Colon || right === Token.Colon || left === Token.Question) return Pair.Tight;
  if (left === Token.Semicolon || isAlwaysSpaced(left) || isAlwaysSpaced(right)) return Pair.Spaced;
  return isValue(left) && right === Token.OpenParen ? Pair.Tight : Pair.AskTheTree;
}

/** A sign may be a prefix, and a word may be the name of an attribute or a record. */
function isAlwaysSpaced(kind: Token): boolean {
  if (kind === Token.Minus || kind === Token.Plus || isKeyword(kind)) return false;
  return kind === Token.Arrow || kind === Token.MaybeMatch || isSpacedOperator(kind);
}

/** After `-name`. */
const ATTRIBUTE_VALUE = 2;

export class Blanks {
  private readonly tokens: Tokens;
  private readonly pairs: Uint8Array;
  private readonly padsBrackets: boolean;
  /** By node, the first comma between its items that starts a line, or -1. */
  private leadingCommas: Map<Node, number> | undefined = undefined;

  constructor(
    private readonly printer: Printer,
    private readonly surroundings: Surroundings,
  ) {
    pairs ??= tableOfPairs();
    this.pairs = pairs;
    this.tokens = printer.tokens;
    this.padsBrackets = printer.style.spacesInsideBrackets;
  }

  /** 1 or 0. */
  before(token: number): number {
    const { kinds, flags } = this.tokens;
    const pair: Pair = this.pairs[kinds[token - 1] * KINDS + kinds[token]];
    if (pair <= Pair.Spaced && token !== ATTRIBUTE_VALUE) return pair;
    if (pair === Pair.AfterComma)
      return flags[token - 1] & Flag.StartsLine ? this.afterLeadingComma(token - 1) : 1;
    if (pair !== Pair.InsideBracket) return Number(this.isSpacedInNode(token));
    const mayBePadded =
      this.padsBrackets || (this.hadBlankBefore(token) && isOpeningBracket(kinds[token - 1]));
    return mayBePadded ? Number(this.isPaddedInside(token)) : 0;
  }

  /** Whether the author put commas at the start of lines, between the node's items. */
  isCommaFirst(node: Node): boolean {
    return this.firstLeadingComma(node) >= 0;
  }

  /**
   * The items line up either way, so the author's choice stays.
   *
   *     [ a      [a
   *     , b      ,b
   *     ]        ]
   */
  afterLeadingComma(comma: number): number {
    const node = this.ownerOf(comma) as Node;
    const open = openerOf(node);
    if (open >= 0 && (this.padsBrackets || this.hadBlankBefore(open + 1))) {
      if (!(this.tokens.flags[open + 1] & Flag.StartsLine)) return 1;
    }
    const model = this.firstLeadingComma(node);
    return Number(model < 0 || this.hadBlankBefore(model + 1));
  }

  private firstLeadingComma(node: Node): number {
    this.leadingCommas ??= new Map();
    let comma = this.leadingCommas.get(node);
    if (comma === undefined) {
      const { kinds, flags } = this.tokens;
      const item = node.items.find(
        ({ first }) => kinds[first - 1] === Token.Comma && flags[first - 1] & Flag.StartsLine,
      );
      comma = item === undefined || item === node.items[0] ? -1 : item.first - 1;
      this.leadingCommas.set(node, comma);
    }
    return comma;
  }

  private isPaddedInside(token: number): boolean {
    const node = this.ownerOf(token) as Node;
    const holdsItems = isContainer(node) || node.kind === Kind.Comprehension;
    if (this.padsBrackets && holdsItems) return true;
    if (token !== openerOf(node) + 1 || !this.hadBlankBefore(token)) return false;
    if (this.isCommaFirst(node)) return true;
    if (node.kind === Kind.Comprehension && this.isCommaFirst(node.right)) return true;
    // One item has no comma to show it by.
    const closesBelow = (this.tokens.flags[node.last] & Flag.StartsLine) !== 0;
    return holdsItems && node.items.length === 1 && closesBelow;
  }

  private isSpacedInNode(token: number): boolean {
    const { kinds } = this.tokens;
    const node = this.ownerOf(token);
    if (node === undefined || kinds[token] === Token.Comma || kinds[token] === Token.Semicolon)
      return false;
    switch (node.kind) {
      case Kind.Macro:
      case Kind.FunType:
        return false;
      case Kind.Joined:
        // `- -unit` would fuse into `--`.
        return kinds[token - 1] === Token.Minus && kinds[token] === Token.Minus;
      case Kind.Prefix:
        return isKeyword(kinds[node.first]) || node.right.kind === Kind.Prefix;
      case Kind.Chain:
        return kinds[node.mark] !== Token.Range && !isFunctionName(this.printer, node);
      case Kind.Call:
        return false;
      case Kind.Map:
      case Kind.Record:
      case Kind.Field:
        // After a number, the `#` would be read as part of it.
        if (token - 1 !== node.left?.last) return standsOffUnderscore(this.tokens, token - 1);
        return kinds[token - 1] === Token.Integer || kinds[token - 1] === Token.Float;
      case Kind.Comprehension:
        return token > node.mark;
      case Kind.Fun:
        return token === node.last || kinds[token] !== Token.OpenParen;
      case Kind.Attribute:
        return token > node.left.last && token !== node.mark;
      default:
        return true;
    }
  }

  private ownerOf(token: number): Node | undefined {
    const nodes = this.surroundings.at(token);
    return nodes.length === 0 ? undefined : nodes[nodes.length - 1];
  }

  private hadBlankBefore(token: number): boolean {
    return this.tokens.starts[token] > this.tokens.ends[token - 1];
  }
}
