/**
 * A short cut past the layout rules. Most expressions are short, and written on one line, where the
 * rules would only put a space or none between their tokens. This does that from a table, and leaves
 * out their groups. The renderer says if one of those might have broken after all.
 */

import { Byte } from "../../syntax/characters.js";
import { isGenerator, Precedence, precedenceOf } from "../../syntax/operators.js";
import {
  ANY_LINE_START,
  isClosingBracket,
  isOpeningBracket,
  NEEDS_CARE,
  Token,
  tokenTable,
} from "../../syntax/token.js";
import type { Style } from "../options/style.js";
import type { Printer } from "./printer.js";

/** What stands between two tokens. The first two are also its width. */
enum Gap {
  None,
  Space,
  /** It depends on the tree, or one of the tokens brings a line. */
  AskTheRules,
  /** None, if this is the slash of a `name/2` that stands by itself. */
  MaybeArity,
}

const KINDS = Token.Stray + 1;
const GAPS = new Uint8Array(KINDS * KINDS).fill(Gap.AskTheRules);

function setGap(lefts: readonly Token[], rights: readonly Token[], gap: Gap): void {
  for (const left of lefts) for (const right of rights) GAPS[left * KINDS + right] = gap;
}

const OTHER_OPERATORS = [
  Token.Bar,
  Token.DoubleBar,
  Token.DoubleColon,
  Token.Associate,
  Token.Exact,
];

/** `/` is not among them, for `name/2` and `<<X/binary>>`, nor is `*`, for `<<_:_*8>>`. */
export function isSpacedOperator(kind: Token): boolean {
  if (kind === Token.Slash || kind === Token.Star || kind === Token.Range) return false;
  return (
    precedenceOf(kind) !== Precedence.None || isGenerator(kind) || OTHER_OPERATORS.includes(kind)
  );
}

const NAMES = [Token.Atom, Token.Variable];
const NUMBERS = [Token.Integer, Token.Float];
const VALUES = [...NAMES, ...NUMBERS, Token.Char, Token.String, Token.Sigil, Token.Ellipsis];
const OPENERS = [Token.OpenParen, Token.OpenBracket, Token.OpenBrace, Token.OpenBits];
const CLOSERS = [Token.CloseParen, Token.CloseBracket, Token.CloseBrace, Token.CloseBits];
const OPERAND_STARTS = [...VALUES, ...OPENERS, Token.Hash, Token.Question];
const OPERAND_ENDS = [...VALUES, ...CLOSERS];
const SEPARATORS = [Token.Comma, Token.Semicolon];
const OPERATORS = Array.from({ length: KINDS }, (_, kind) => kind).filter(isSpacedOperator);

setGap(OPERAND_ENDS, OPERATORS, Gap.Space);
setGap([...OPERATORS, ...SEPARATORS], OPERAND_STARTS, Gap.Space);
setGap(OPENERS, [...OPERAND_STARTS, ...CLOSERS], Gap.None);
setGap(OPERAND_ENDS, [...SEPARATORS, ...CLOSERS, Token.OpenParen, Token.Colon], Gap.None);
setGap([Token.Colon], VALUES, Gap.None);
setGap([Token.Question], NAMES, Gap.None);
setGap([...NAMES, ...CLOSERS], [Token.Hash], Gap.None);
setGap([Token.Hash, Token.Period], [Token.Atom], Gap.None);
setGap([Token.Hash, Token.Atom], [Token.OpenBrace], Gap.None);
setGap([Token.Atom], [Token.Period], Gap.None);
setGap([Token.Atom], [Token.Slash], Gap.MaybeArity);
setGap([Token.Slash], [Token.Integer], Gap.None);
// A style that respells drops one of two pairs.
setGap([Token.OpenParen], [Token.OpenParen], Gap.AskTheRules);
// In this row, the end of a form stands for the start of a node.
setGap([Token.EndOfForm], OPERAND_STARTS, Gap.None);

/** After these a line may end, so little text must fit beside what precedes them. */
const ENDS_ITEM = tokenTable([
  Token.Comma,
  Token.Semicolon,
  Token.Dot,
  Token.End,
  Token.Arrow,
  Token.When,
]);

/** Whether the table has the style's spacing. */
export function suitsOneLiners(style: Style): boolean {
  return (
    style.lineBreaks !== "kept" &&
    (style.overruns.trailingText || style.brackets === "aligned") &&
    !style.stacksBlocks &&
    !style.spacesPunctuation &&
    !style.spacesInsideBrackets &&
    !style.commaFirst &&
    style.inlineItems === undefined
  );
}

/**
 * Writes the tokens from `first` to `last` and returns true, or writes nothing. They are an
 * expression, a type, a guard, or brackets with their items.
 */
export function printOneLiner(printer: Printer, first: number, last: number): boolean {
  const { doc, comments } = printer;
  const { source, kinds, starts, ends, flags } = printer.tokens;
  let room = printer.oneLinerPaper - doc.likelyColumn;
  if (!printer.style.overruns.trailingText) {
    if (!doc.mayAbridgeLine || ENDS_ITEM[kinds[last + 1]] === 0) return false;
    room = Math.min(room, printer.style.ribbon) - " ->".length;
  }
  let width = ends[last] - starts[first];
  if (width > room || comments.due <= last || !doc.mayAbridge) return false;

  const gaps = GAPS;
  if (gaps[Token.EndOfForm * KINDS + kinds[first]] === Gap.AskTheRules) return false;
  if (flags[first] & NEEDS_CARE) return false;
  let isSpacedAsWritten = true;
  for (let token = (first + 1) | 0; token <= last; token++) {
    if (flags[token] & (NEEDS_CARE | ANY_LINE_START)) return false;
    let gap = gaps[kinds[token - 1] * KINDS + kinds[token]];
    if (gap > Gap.Space) {
      if (gap === Gap.AskTheRules || !isInArity(kinds, token)) return false;
      gap = Gap.None;
    }
    const written = starts[token] - ends[token - 1];
    if (written === gap && (gap === Gap.None || source[ends[token - 1]] === Byte.Space)) continue;
    isSpacedAsWritten = false;
    width += gap - written;
  }
  if (width > room) return false;

  const start = doc.stream.flat.length;
  if (isSpacedAsWritten) doc.text(source, starts[first], ends[last], true);
  else writeRespaced(printer, first, last);
  doc.abridgeSince(start);
  if (last + 1 === comments.due) comments.writeAfter(last);
  return true;
}

function isInArity(kinds: Uint8Array, slash: number): boolean {
  const before = kinds[slash - 2];
  const after = kinds[slash + 2];
  return (
    kinds[slash + 1] === Token.Integer &&
    (before === Token.Comma || isOpeningBracket(before)) &&
    (after === Token.Comma || isClosingBracket(after))
  );
}

function writeRespaced({ doc, tokens }: Printer, first: number, last: number): void {
  const { source, kinds, starts, ends } = tokens;
  let start = starts[first];
  for (let token = (first + 1) | 0; token <= last; token++) {
    const gap = GAPS[kinds[token - 1] * KINDS + kinds[token]];
    if (gap !== Gap.Space && starts[token] === ends[token - 1]) continue;
    doc.text(source, start, ends[token - 1], true);
    if (gap === Gap.Space) doc.space();
    start = starts[token];
  }
  doc.text(source, start, ends[last], true);
}
