/**
 * Where a line starts, as Emacs's Erlang mode has it: measured from a token on an earlier line.
 * docs/style.md lists the few places where Emacs is not followed.
 */

import { Byte, blanksEnd } from "../../../syntax/characters.js";
import { isGenerator, Precedence, precedenceOf } from "../../../syntax/operators.js";
import type { Chain, Clause, Comprehension, Node, Signature } from "../../../syntax/parse-tree.js";
import { firstChildFrom, Kind } from "../../../syntax/parse-tree.js";
import {
  isClosingBracket,
  isKeyword,
  isOpeningBracket,
  isValue,
  Token,
} from "../../../syntax/token.js";
import type { Tokens } from "../../../syntax/tokens.js";
import { openerOf, type Surroundings } from "./surroundings.js";

/** The lines so far. */
export interface Placed {
  /** Of the tokens that are placed. */
  readonly columns: Int32Array;
  startsLine(token: number): boolean;
}

/** What Emacs adds, whatever the indent, for `when`, and for what moves down below a name or `::`. */
const HALF_STEP = 2;
/** A leading `, ` or `| ` stands out this far to the left of the items. */
const SEPARATOR = 2;

export class Indentation {
  /** The token that starts the line, and the nodes round the gap before it. */
  private token = 0;
  private nodes: readonly Node[] = [];
  /** Whether the question is about a comment above that token. */
  private isForComment = false;

  constructor(
    private readonly tokens: Tokens,
    private readonly placed: Placed,
    private readonly surroundings: Surroundings,
    private readonly indent: number,
  ) {}

  /** The column of `token` if it starts a line. All before it must be placed. */
  of(token: number): number {
    return this.ask(token, false);
  }

  /** The same for the comments on their own lines above it. */
  ofCommentAbove(token: number): number {
    return this.ask(token, true);
  }

  private ask(token: number, isForComment: boolean): number {
    this.token = token;
    this.isForComment = isForComment;
    this.nodes = this.surroundings.at(token);
    for (let depth = this.nodes.length - 1; depth >= 0; depth--) {
      const column = this.within(this.nodes[depth], depth);
      if (column !== undefined) return Math.max(0, column);
    }
    return Math.max(0, this.atTop());
  }

  /** Nothing if the node leaves it to those round it. */
  private within(node: Node, depth: number): number | undefined {
    const { token } = this;
    switch (node.kind) {
      case Kind.Clause:
        // Where a macro holds the arrow, Emacs sees no body.
        if (node.left.last === node.mark) return undefined;
        if (token > node.mark) return this.inBody(this.bodyColumn(node, depth));
        return token === node.mark && node.left.kind === Kind.Guarded
          ? this.guardColumn(node.left.right, depth)
          : undefined;
      case Kind.Guarded:
        return token >= node.right.first
          ? this.inSeries(this.guardColumn(node.right, depth))
          : this.whenColumn(depth);
      case Kind.Section:
        return this.inSection(node, this.nodes[depth - 1]);
      case Kind.Block:
        return this.isForComment ? this.belowSection(node) : this.column(node.first);
      case Kind.Fun:
        if (token < node.last) return this.inSeries(this.after(node.first, node.first));
        if (!this.isForComment) return this.column(node.first);
        return this.belowClauses(node.right, node.first, this.after(node.first, node.first));
      case Kind.Prefix:
        return this.tokens.kinds[node.first] === Token.Catch &&
          this.placed.startsLine(node.first + 1)
          ? this.column(node.first) + this.indent
          : undefined;
      case Kind.Chain:
        return this.tokens.kinds[node.mark] === Token.DoubleColon && token > node.mark
          ? this.inAnnotation(node)
          : undefined;
      case Kind.Signature:
        return token > node.mark ? this.inResult(node, depth) : undefined;
      case Kind.Signatures:
        return this.inSignatures(node.items[0] as Signature);
      case Kind.Comprehension:
        if (token >= node.right.first && (token < node.last || this.isForComment))
          return this.inQualifiers(node);
        break;
    }
    const open = openerOf(node);
    return open >= 0 && token > open ? this.inBrackets(node, open) : undefined;
  }

  /** Outside all brackets and bodies. */
  private atTop(): number {
    const { token, indent } = this;
    const { kinds, count } = this.tokens;
    if (token === 0 || token === count) return 0;
    const form: Node | undefined = this.nodes[0];
    if (form === undefined || kinds[token] === Token.Semicolon) return indent;
    if (form.kind === Kind.Clauses) return 0;
    // The text of `-doc` stands at the margin.
    const isText = kinds[token] === Token.String || kinds[token] === Token.Sigil;
    return form.kind === Kind.Attribute && isText ? 0 : this.inBody(0);
  }

  // Brackets

  /**
   *     name(first,      name(        [ first
   *          second        first      , second
   *         )             )           ]
   */
  private inBrackets(node: Node, open: number): number {
    const { kinds } = this.tokens;
    const kind = kinds[this.token];
    const name = this.placed.startsLine(open + 1) ? this.nameBefore(node, open) : -1;
    const items = name >= 0 ? this.column(name) + HALF_STEP : this.firstItemColumn(open);
    const closer = name >= 0 ? items - 1 : this.column(open);
    const leads = kind === Token.Comma || kind === Token.Bar;
    if (leads || this.token === node.last) {
      if (this.isForComment) return items;
      return leads && kinds[open] === Token.OpenBits ? closer + 1 : closer;
    }
    return this.continuesOperator() ? items + this.indent : items;
  }

  private firstItemColumn(open: number): number {
    if (!this.placed.startsLine(open + 1)) return this.column(open + 1);
    const { starts, ends } = this.tokens;
    const inside = this.column(open) + ends[open] - starts[open];
    return this.hasSpacedCommentAfter(open) ? inside + 1 : inside;
  }

  private hasSpacedCommentAfter(token: number): boolean {
    const { source, ends } = this.tokens;
    const at = blanksEnd(source, ends[token]);
    return at > ends[token] && source[at] === Byte.Percent;
  }

  /** The token from which the items of a bracket that ends its line are measured, or -1. */
  private nameBefore(node: Node, open: number): number {
    const { kinds } = this.tokens;
    if (kinds[open] !== Token.OpenParen && node.kind !== Kind.Record) return -1;
    const name = this.operandBefore(open);
    const isQualified =
      name > 0 && (kinds[name - 1] === Token.Colon || kinds[name - 1] === Token.Hash);
    const hasQualifier =
      isQualified && (isValue(kinds[name - 2]) || isClosingBracket(kinds[name - 2]));
    return hasQualifier ? Math.max(0, this.operandBefore(name)) || name : name;
  }

  /** The start of the nearest word, literal or pair of brackets before `token` on its line, or -1. */
  private operandBefore(token: number): number {
    const { kinds } = this.tokens;
    let depth = 0;
    for (let at = token - 1; at >= 0 && !this.placed.startsLine(at + 1); at--) {
      const kind = kinds[at];
      if (isClosingBracket(kind)) depth++;
      else if (isOpeningBracket(kind)) {
        if (--depth <= 0) return depth === 0 ? at : -1;
      } else if (depth === 0 && (isValue(kind) || isKeyword(kind))) return at;
    }
    return -1;
  }

  /** Between brackets, only a line after most operators is indented further. */
  private continuesOperator(): boolean {
    const { kinds } = this.tokens;
    const previous = kinds[this.token - 1];
    if (isArithmeticWord(kinds[this.token]) || isArithmeticWord(previous)) return true;
    if (isKeyword(previous) || previous === Token.Range) return false;
    return (
      precedenceOf(previous) !== Precedence.None ||
      isGenerator(previous) ||
      previous === Token.Associate ||
      previous === Token.Exact ||
      previous === Token.Colon
    );
  }

  /**
   *     [X || X <- List,      [X ||
   *           Filter]             X <- List]
   */
  private inQualifiers({ mark, right }: Comprehension): number {
    return this.inBody(this.after(right.first - 1, mark));
  }

  // Blocks and clauses

  private inSection(section: Node, block: Node): number {
    const column = this.sectionColumn(section, block);
    const holdsBody =
      section.items[0].kind !== Kind.Clauses && this.tokens.kinds[section.first] !== Token.Case;
    return holdsBody ? this.inBody(column) : this.inSeries(column);
  }

  /** Of the clauses or the expressions after a keyword. */
  private sectionColumn({ first }: Node, block: Node): number {
    const keyword = this.tokens.kinds[first];
    const isFixed = keyword === Token.Case || keyword === Token.Of || keyword === Token.Receive;
    return isFixed ? this.column(block.first) + this.indent : this.after(first, block.first);
  }

  /** A comment above `end`, or above the next keyword, closes the section before it. */
  private belowSection(block: Node): number {
    const section = firstChildFrom(block, this.token - 1) as Node;
    if (section.items.length === 0) return this.column(block.first) + this.indent;
    const column = this.sectionColumn(section, block);
    const [content] = section.items;
    return content.kind === Kind.Clauses ? this.belowClauses(content, block.first, column) : column;
  }

  /** With the last body if that has its own lines, and otherwise with the clauses, which are at `column`. */
  private belowClauses({ items }: Node, keyword: number, column: number): number {
    const last = items[items.length - 1];
    const hasBodyBelow = last.kind === Kind.Clause && this.placed.startsLine(last.mark + 1);
    return hasBodyBelow ? this.column(keyword) + 2 * this.indent : column;
  }

  /** Where a clause round the node at `depth` would start, if the first had its own line. */
  private clauseColumn(depth: number): number {
    for (let outer = depth - 1; outer >= 0; outer--) {
      const node = this.nodes[outer];
      const opener =
        node.kind === Kind.Block || node.kind === Kind.Fun ? node.first : openerOf(node);
      if (opener >= 0) return this.column(opener) + this.indent;
    }
    return 0;
  }

  private bodyColumn({ mark }: Clause | Signature, depth: number): number {
    if (!this.placed.startsLine(mark + 1)) return this.column(mark + 1);
    return this.clauseColumn(depth) + this.indent;
  }

  /**
   *     head(A)
   *       when Guard ->
   */
  private whenColumn(depth: number): number | undefined {
    if (this.nodes[depth - 1].kind !== Kind.Clause) return undefined;
    const section: Node | undefined = this.nodes[depth - 3];
    if (section?.kind === Kind.Section && this.tokens.kinds[section.first] === Token.Catch)
      return this.sectionColumn(section, this.nodes[depth - 4]) + HALF_STEP;
    return this.clauseColumn(depth) + HALF_STEP;
  }

  /**
   *     head(A) when First,      head(A) when
   *                  Second ->         First ->
   */
  private guardColumn({ first }: Node, depth: number): number {
    if (!this.placed.startsLine(first)) return this.column(first);
    return this.clauseColumn(depth) + this.indent + HALF_STEP;
  }

  // Types

  /**
   *     Name :: a      Name ::
   *           | b        a
   */
  private inAnnotation(chain: Chain): number {
    const { first } = firstChildFrom(chain, this.token) as Node;
    const start = first > this.token ? chain.items[1].first : first;
    const column = this.placed.startsLine(start)
      ? this.column(chain.first) + HALF_STEP
      : this.column(start);
    const leads = this.tokens.kinds[this.token] === Token.Bar && !this.isForComment;
    return leads ? column - SEPARATOR : column;
  }

  /**
   *     -spec name(A) -> B;
   *               (C) -> D.
   */
  private inSignatures({ left: head }: Signature): number | undefined {
    if (this.token < head.mark) return undefined;
    const { starts, ends } = this.tokens;
    if (!this.placed.startsLine(head.mark)) return this.inSeries(this.column(head.mark));
    const name = head.mark - 1;
    return this.inSeries(this.column(name) + ends[name] - starts[name] + this.indent);
  }

  /**
   *     -spec name(A) ->
   *               Result
   *                   when A :: term().
   */
  private inResult(signature: Signature, depth: number): number {
    const { right: constraints } = signature;
    if (constraints !== null && this.token >= constraints.first)
      return this.inSeries(this.guardColumn(constraints, 0));
    if (this.nodes[depth - 1].kind === Kind.FunType)
      return this.inBody(this.bodyColumn(signature, depth));
    // Emacs takes a callback for a function, which only suits one of a single clause.
    const { tokens, placed, nodes } = this;
    const isLikeFunction = tokens.is(1, "callback") && nodes[depth - 1].items.length === 1;
    if (isLikeFunction || placed.startsLine(2)) return this.inBody(this.bodyColumn(signature, 0));
    return this.inBody("- ".length + tokens.ends[1] - tokens.starts[1] + this.indent);
  }

  // What the constructs share

  /** Under the first token after `keyword` if that shares its line, and otherwise a step in from `outer`. */
  private after(keyword: number, outer: number): number {
    return this.placed.startsLine(keyword + 1)
      ? this.column(outer) + this.indent
      : this.column(keyword + 1);
  }

  /** Among expressions at `column`, where a line that continues one is indented further. */
  private inBody(column: number): number {
    const { kinds } = this.tokens;
    if (kinds[this.token] === Token.Comma || isClosingBracket(kinds[this.token]))
      return this.inSeries(column);
    return this.startsExpression() ? column : column + this.indent;
  }

  private startsExpression(): boolean {
    const owner = this.nodes[this.nodes.length - 1];
    const previous = this.tokens.kinds[this.token - 1];
    if (previous === Token.Comma || previous === Token.Bar || previous === Token.DoubleBar)
      return true;
    if (owner.kind === Kind.Signature) return previous === Token.Arrow;
    return owner.kind === Kind.Clause || owner.kind === Kind.Section;
  }

  /** Among items at `column`, whose later lines start there too. */
  private inSeries(column: number): number {
    const kind = this.tokens.kinds[this.token];
    const leads = kind === Token.Comma || kind === Token.Semicolon;
    return leads && !this.isForComment ? column - SEPARATOR : column;
  }

  private column(token: number): number {
    return this.placed.columns[token];
  }
}

/** `div`, `band` and the like. */
function isArithmeticWord(kind: Token): boolean {
  const isLogical = kind === Token.And || kind === Token.Or || kind === Token.Xor;
  return isKeyword(kind) && precedenceOf(kind) >= Precedence.Addition && !isLogical;
}
