/**
 * Splits a line that is too wide as the aligned rules would break it: the outermost construct that
 * runs past the edge goes first, and an argument moves below its name only as a last resort.
 */

import { AttributeKind, attributeKind } from "../../../syntax/attributes.js";
import type { Chain, Clause, Node, Signature } from "../../../syntax/parse-tree.js";
import { isContainer, Kind } from "../../../syntax/parse-tree.js";
import { Token } from "../../../syntax/token.js";
import { continuesName } from "../attributes.js";
import { isNumber } from "../brackets.js";
import { isBinding, isFunctionName } from "../operators.js";
import { Gap, type Sheet } from "./sheet.js";

/** A value stays after its `=` only if it has this share of the paper left. */
const LEAST_ROOM = 0.4;
/** Of nested names and matches, only the outermost few are tried one by one. */
const MOST_TRIES = 6;
/** Code this many columns past the edge is left whole. In deep nesting, looking for breaks there takes minutes. */
const BEYOND_HELP = 200;

/**
 * Adds breaks to the line that was placed last, and returns true, if that brings code back onto
 * the paper. With a ribbon of its own, any place to break is taken. Otherwise leaves the line placed.
 */
export function splitLine(sheet: Sheet, first: number, last: number): boolean {
  const { paper, ribbon } = sheet.printer.style;
  const { overflows } = sheet;
  const splitter = new Splitter(sheet, first, last);
  let best = splitter.attempt([]);
  if (best.overflows > 0) {
    const resorts = splitter.lastResortsFor(best.firstOverflow);
    const tries = resorts.slice(0, MOST_TRIES).map((token) => [token]);
    for (const breaks of resorts.length > 1 ? [...tries, resorts] : tries) {
      const outcome = splitter.attempt(breaks);
      if (outcome.overflows < best.overflows) best = outcome;
      if (best.overflows === 0) break;
    }
  }
  const helps = best.breaks.length > 0 && (best.overflows < overflows || ribbon < paper);
  if (helps) for (const token of best.breaks) splitter.breakBefore(token);
  else sheet.placeLine(first);
  return helps;
}

/** The tokens that start new lines, and how many tokens still end past the edge then. */
interface Outcome {
  breaks: number[];
  overflows: number;
  firstOverflow: number;
}

class Splitter {
  /** The piece that is too wide: its first token, and the first that ends past the edge. */
  private start = 0;
  private overflow = 0;
  /** The last token that the piece can have. */
  private end = 0;

  constructor(
    private readonly sheet: Sheet,
    private readonly first: number,
    private readonly last: number,
  ) {}

  /** Breaks before the `given` tokens, and then wherever a piece is too wide. Leaves the gaps as they were. */
  attempt(given: readonly number[]): Outcome {
    const { sheet, first, last } = this;
    const gaps = sheet.gaps.slice(first, last + 1);
    const outcome: Outcome = { breaks: [...given], overflows: 0, firstOverflow: -1 };
    for (const token of given) this.breakBefore(token);
    /** The tokens that start the pieces below the current one, the nearest last. */
    const below = [last + 1, ...given.toSorted((a, b) => b - a)];
    for (this.start = first; this.start <= last; ) {
      this.end = below[below.length - 1] - 1;
      sheet.placeLine(this.start, true);
      this.overflow = sheet.firstOverflow;
      const isBeyondHelp = sheet.columns[this.start] > sheet.printer.style.paper + BEYOND_HELP;
      const breaks = this.overflow < 0 || isBeyondHelp ? [] : this.chooseBreaks();
      for (const token of breaks.toReversed()) {
        this.breakBefore(token);
        outcome.breaks.push(token);
        below.push(token);
      }
      if (breaks.length > 0) continue;
      if (this.overflow >= 0) {
        sheet.placeLine(this.start);
        outcome.overflows += sheet.overflows;
        if (outcome.firstOverflow < 0) outcome.firstOverflow = this.overflow;
      }
      this.start = below.pop() as number;
    }
    sheet.gaps.set(gaps, first);
    return outcome;
  }

  breakBefore(token: number): void {
    const { gaps, blanks, printer } = this.sheet;
    gaps[token] = Gap.Line;
    if (printer.kind(token) === Token.Comma) gaps[token + 1] = blanks.afterLeadingComma(token);
  }

  /**
   * What could move down to take `token` further left, outermost first.
   *
   *     Name =      name(
   *         Value     Argument)
   */
  lastResortsFor(token: number): number[] {
    const { surroundings, printer } = this.sheet;
    const resorts: number[] = [];
    for (const node of surroundings.at(token)) {
      const isNamed = (node.kind === Kind.Call && node.left !== null) || node.kind === Kind.Record;
      if (isNamed && node.items.length > 0 && token > node.mark) resorts.push(node.mark + 1);
      else if (node.kind === Kind.Chain && isBinding(printer.kind(node.mark)))
        resorts.push(node.items[Math.max(1, lastStartingBy(node.items, token))].first);
    }
    return resorts.filter((start) => start > this.first && start <= token);
  }

  /** In order, the breaks of the outermost construct round the overflow, or else of one beside it. */
  private chooseBreaks(): number[] {
    const { surroundings } = this.sheet;
    for (let token = this.overflow; token > this.start; token--) {
      const breaks = this.outermostBreaks(surroundings.at(token), this.overflow);
      if (breaks.length > 0) return breaks;
    }
    let distance = 0;
    for (let token = this.overflow + 1; token <= this.end && distance <= BEYOND_HELP; token++) {
      distance += this.sheet.gaps[token] + this.sheet.widthOf(token - 1);
      const breaks = this.outermostBreaks(surroundings.at(token), token);
      if (breaks.length > 0) return breaks;
    }
    return [];
  }

  private outermostBreaks(nodes: readonly Node[], latest: number): number[] {
    // Asking for an indentation moves the surroundings.
    for (const node of nodes.slice()) {
      const breaks = this.breaksOf(node, latest).filter((token) => this.isOnPiece(token));
      if (breaks.length > 0) return breaks.sort((a, b) => a - b);
    }
    return [];
  }

  /** A construct that fills its lines breaks once, at `latest` or before it. */
  private breaksOf(node: Node, latest: number): number[] {
    switch (node.kind) {
      case Kind.Clauses:
      case Kind.Signatures:
      case Kind.Adjacent:
        return this.eachOnItsLine(node);
      case Kind.Clause:
        return this.ofClause(node);
      case Kind.Block:
        return [...node.items.flatMap((section) => this.ofSection(section, node)), node.last];
      case Kind.Fun: {
        const [clause, next] = node.right.items;
        const isSingle = next === undefined && clause.kind === Kind.Clause;
        return [...(isSingle ? this.ofClause(clause) : this.eachOnItsLine(node.right)), node.last];
      }
      case Kind.Guarded:
        return node.right.first - 1 <= latest ? [node.right.first - 1] : [];
      case Kind.Signature:
        return this.ofSignature(node, latest);
      case Kind.Comprehension:
        return this.isOnPiece(node.right.first - 1)
          ? [node.right.first - 1]
          : this.ofItems(node, latest);
      case Kind.Chain:
        return this.ofChain(node, latest);
      case Kind.Sequence:
      case Kind.Guard:
      case Kind.Attribute:
        return this.ofItems(node, latest);
      default:
        return isContainer(node) ? this.ofItems(node, latest) : [];
    }
  }

  private ofClause(clause: Clause): number[] {
    return [clause.mark + 1, ...this.eachOnItsLine(clause)];
  }

  /** A lone subject stays between its keyword and `of`, and a timeout after its `after`. */
  private ofSection(section: Node, block: Node): number[] {
    const { printer } = this.sheet;
    const { first, last, items } = section;
    const isSubject = printer.kind(last + 1) === Token.Of && items.length === 1;
    if (isSubject || items.length === 0) return [];
    const followsSubject = printer.kind(first) === Token.Of && block.items[0].items.length === 1;
    const keyword = first === block.first || followsSubject ? [] : [first];
    if (items[0].kind !== Kind.Clauses)
      return [...keyword, first + 1, ...this.eachOnItsLine(section)];
    if (printer.kind(first) === Token.After) return keyword;
    return [...keyword, first + 1, ...this.eachOnItsLine(items[0])];
  }

  private ofSignature({ mark, right: constraints }: Signature, latest: number): number[] {
    if (latest <= mark) return [];
    if (constraints === null || !this.isOnPiece(constraints.first)) return [mark + 1];
    return [constraints.first, ...this.eachOnItsLine(constraints)];
  }

  /** Each item gets a line, unless they are data, or already share the lines that they are spread over. */
  private ofItems(node: Node, latest: number): number[] {
    const { printer } = this.sheet;
    const { items, kind } = node;
    if (items.length < 2) return [];
    const isSpread = this.separates(node, this.start) || this.separates(node, this.end + 1);
    const isData = () =>
      kind === Kind.Bits ||
      (isContainer(node) && items.length > 2 && items.every((item) => isNumber(printer, item)));
    if (isSpread || isData()) return this.filling(node, latest);
    const groupsArities =
      kind === Kind.List &&
      printer.kind(0) === Token.Minus &&
      attributeKind(printer.tokens) === AttributeKind.FunctionList;
    const breaks = this.eachOnItsLine(node, groupsArities);
    return breaks.length > 0 ? breaks : this.eachOnItsLine(node);
  }

  private ofChain(chain: Chain, latest: number): number[] {
    const { printer } = this.sheet;
    const operator = printer.kind(chain.mark);
    if (operator === Token.Bar) return this.ofItems(chain, latest);
    if (operator === Token.Range || isFunctionName(printer, chain)) return [];
    const breaks = this.filling(chain, latest);
    if (breaks.length === 0 || !isBinding(printer.kind(breaks[0] - 1))) return breaks;
    const value = chain.items[lastStartingBy(chain.items, breaks[0])];
    return this.movesDown(value) ? breaks : [];
  }

  /**
   *     Name = call(A,      Name =
   *                 B)          fits(On, One, Line)
   */
  private movesDown(value: Node): boolean {
    const { sheet } = this;
    const { printer, gaps, columns } = sheet;
    const { paper, ribbon } = printer.style;
    const { first, kind } = value;
    if (first > this.overflow || !this.isOnPiece(first)) return false;
    const isOperation = kind === Kind.Chain && printer.kind(value.mark) !== Token.Bar;
    if (isOperation || kind === Kind.Adjacent) return true;
    const gap = gaps[first];
    gaps[first] = Gap.Line;
    const below = sheet.indentation.of(first);
    gaps[first] = gap;
    if (first === this.overflow) return below < columns[first] || ribbon < paper;
    if (below >= columns[first] || value.last > this.end) return false;
    if (columns[first] > paper * (1 - LEAST_ROOM)) return true;
    return (
      kind !== Kind.Record && kind !== Kind.Map && this.fits(first, sheet.edgeFor(below) - below)
    );
  }

  /** Whether the piece, from `first` on, is no wider than `room`. */
  private fits(first: number, room: number): boolean {
    const { sheet } = this;
    let width = sheet.widthOf(first);
    for (let token = first + 1; token <= this.end && width <= room; token++)
      width += sheet.gaps[token] + sheet.widthOf(token);
    return width <= room;
  }

  private eachOnItsLine(node: Node, groupsArities = false): number[] {
    const { items } = node;
    const breaks: number[] = [];
    const from = Math.max(1, lastStartingBy(items, this.start));
    for (let at = from; at < items.length && items[at].first <= this.end; at++) {
      if (groupsArities && continuesName(this.sheet.printer, items[at - 1], items[at])) continue;
      if (!this.separates(node, this.start, at)) breaks.push(this.breakAt(node, at));
    }
    return breaks;
  }

  /** Before the last item that starts by `latest`. */
  private filling(node: Node, latest: number): number[] {
    const at = lastStartingBy(node.items, latest);
    return at < 1 || this.separates(node, this.start, at) ? [] : [this.breakAt(node, at)];
  }

  /** The token that starts the line of an item: the separator, where that leads or the author has it lead. */
  private breakAt(node: Node, at: number): number {
    const { printer, blanks } = this.sheet;
    const { first } = node.items[at];
    const separator = printer.kind(first - 1);
    if (separator === Token.Comma) return blanks.isCommaFirst(node) ? first - 1 : first;
    if (separator !== Token.Bar) return first;
    if (node.kind === Kind.List) return first - 1;
    // Emacs has a place for a union's leading bar only after `::`. The lines above may have chosen.
    const endsLines = node.first < this.start && printer.kind(this.start - 1) === Token.Bar;
    return printer.kind(node.first - 1) === Token.DoubleColon && !endsLines ? first - 1 : first;
  }

  /** Whether `token` starts an item other than the first, or is the separator before one. */
  private separates(
    { items }: Node,
    token: number,
    at = lastStartingBy(items, token + 1),
  ): boolean {
    const isLeading = at > 0 && items[at].first - 1 === token && items[at - 1].last < token;
    return isLeading || (at > 0 && items[at].first === token);
  }

  private isOnPiece(token: number): boolean {
    return token > this.start && token <= this.end;
  }
}

/** The index of the last item that starts at `token` or before it, or -1. */
function lastStartingBy(items: readonly Node[], token: number): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (items[middle].first <= token) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
