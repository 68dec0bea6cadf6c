/**
 * The layout in which the author's line breaks are the breaks. What is left to decide is the blanks
 * within a line, where it starts, and how to split one that is too wide. Each line depends only on
 * those above it, and the pieces of a split are judged as lines again, so a second run changes nothing.
 */

import { textWidth } from "../../../common/width.js";
import { Byte } from "../../../syntax/characters.js";
import { type Attribute, type Form, Kind, type Node } from "../../../syntax/parse-tree.js";
import { lineStart, shownColumn } from "../../../syntax/positions.js";
import { Flag, isOpeningBracket, NEEDS_CARE, Token } from "../../../syntax/token.js";
import { ignorableAt } from "../../comments/above.js";
import { isEnclosed } from "../attributes.js";
import { writeLiteral, writeVerbatim } from "../literals.js";
import type { Printer } from "../printer.js";
import { Gap, Sheet } from "./sheet.js";
import { splitLine } from "./splits.js";

/** A form with its comments and its dot. */
export function printLines(printer: Printer, form: Form): void {
  const { doc, comments, tokens } = printer;
  const sheet = new Sheet(printer, form);
  const respelled = form.kind === Kind.Attribute && changesParens(sheet, form) ? form : undefined;
  for (let first = 0; first < tokens.count; ) {
    startLine(sheet, first);
    const ignored = comments.ignoredToken === first ? ignoredAt(printer, form, first) : undefined;
    let last: number;
    if (doc.isMuted) last = passOverLine(sheet, first);
    else if (ignored !== undefined) last = printIgnored(sheet, first, ignored);
    else {
      last = sheet.placeLine(first);
      // With other parentheses the widths are different, so the next round splits.
      while (sheet.overflows > 0 && respelled === undefined && splitLine(sheet, first, last))
        last = sheet.placeLine(first);
      if (first > 0) doc.indentTo(sheet.columns[first]);
      if (respelled === undefined) writeTokens(sheet, first, last);
      else writeRespelled(sheet, respelled, first, last);
    }
    if (last + 1 === comments.due) comments.writeAfter(last);
    first = last + 1;
  }
  comments.writeDangling(tokens.count);
}

/** The line break before `first`, and the comments above it. */
function startLine({ printer, indentation }: Sheet, first: number): void {
  const { doc, comments, tokens } = printer;
  if (comments.due > first) {
    if (first > 0) doc.hardLine((tokens.flags[first] & Flag.BlankLineAbove) !== 0);
  } else if (first === 0) comments.writeFromHere(0);
  else {
    const touchesBracket =
      isOpeningBracket(tokens.kinds[first - 1]) &&
      tokens.source[tokens.ends[first - 1]] === Byte.Percent &&
      !comments.rule.movesAbove &&
      !doc.isNewlineDue;
    doc.indent(indentation.ofCommentAbove(first), () => {
      if (!touchesBracket) doc.hardLine(comments.isBlankAboveNext);
      comments.writeFromHere(first);
    });
  }
}

/** Copies in one piece each run of tokens that is spaced as it should be. */
function writeTokens(sheet: Sheet, first: number, last: number): void {
  const { printer, gaps } = sheet;
  const { doc } = printer;
  const { source, starts, ends, flags } = printer.tokens;
  let run = starts[first];
  for (let token = first; token <= last; token++) {
    const end = ends[token];
    const gap = gaps[token + 1];
    if (flags[token] & NEEDS_CARE) {
      doc.text(source, run, starts[token], true);
      if (!(flags[token] & Flag.TripleQuoted)) writeLiteral(printer, token);
      else doc.indent(sheet.marginOf(token), () => writeLiteral(printer, token));
    } else {
      const isAsWritten =
        token < last &&
        starts[token + 1] - end === gap &&
        (gap === Gap.None || source[end] === Byte.Space);
      if (isAsWritten) continue;
      doc.text(source, run, end, true);
    }
    if (token < last && gap === Gap.Blank) doc.space();
    run = starts[token + 1];
  }
}

/** `-spec(f() -> ok).` loses its parentheses and `-module m.` gains a pair, unless a line ends beside one. */
function changesParens({ printer, gaps }: Sheet, form: Attribute): boolean {
  const isWritten = form.mark >= 0;
  if (printer.comments.hasOptOut || isEnclosed(printer, form) === isWritten) return false;
  const { first } = form.items[0];
  const { last } = form.items[form.items.length - 1];
  return [form.left.last + 1, first, last + 1, form.last + 1].every((at) => gaps[at] !== Gap.Line);
}

function writeRespelled(sheet: Sheet, form: Attribute, first: number, last: number): void {
  const { printer } = sheet;
  const isWritten = form.mark >= 0;
  const valueStart = form.items[0].first;
  const valueEnd = form.items[form.items.length - 1].last;
  if (first <= form.left.last) writeTokens(sheet, first, Math.min(last, form.left.last));
  if (last < valueStart) return;
  if (first < valueStart) printer.insert(isWritten ? " " : "(");
  writeTokens(sheet, Math.max(first, valueStart), Math.min(last, valueEnd));
  if (last > valueEnd) printer.insert(isWritten ? "." : ").");
}

/** A line of an ignored region, whose text is written already. Returns its last token. */
function passOverLine(sheet: Sheet, first: number): number {
  let last = first;
  while (!sheet.startsLine(last + 1)) last++;
  sheet.placeAsWritten(first, last);
  return last;
}

/** What an ignore comment above the line that starts with `first` speaks of. */
function ignoredAt({ tokens }: Printer, form: Form, first: number): Node | undefined {
  const kind = tokens.kinds[first];
  const leads = kind === Token.Comma || kind === Token.Semicolon || kind === Token.Bar;
  const isAlone = (tokens.flags[first + 1] & Flag.StartsLine) !== 0;
  return ignorableAt(form, leads && !isAlone ? first + 1 : first);
}

/**
 * Copies the line from `first` through the node, and writes the rest of its last line. A node of
 * several lines keeps its column too, so that its lines stay aligned. Returns the last token.
 */
function printIgnored(sheet: Sheet, first: number, node: Node): number {
  const { doc, comments, tokens } = sheet.printer;
  const { source, starts, ends } = tokens;
  const isTall = lineStart(source, ends[node.last]) > starts[first];
  const column = isTall ? 0 : sheet.indentation.of(first);
  const shift = isTall ? 0 : column - shownColumn(source, starts[first], textWidth);
  const end = sheet.placeAsWritten(first, node.last, shift);
  doc.indentTo(column);
  writeVerbatim(
    doc,
    source,
    isTall ? lineStart(source, starts[first]) : starts[first],
    ends[node.last],
  );
  comments.skipThrough(node.last);
  const gap = sheet.gaps[node.last + 1];
  if (gap === Gap.Line) return node.last;
  const last = sheet.placeFrom(node.last + 1, end + gap, Number.POSITIVE_INFINITY);
  if (gap === Gap.Blank) doc.space();
  writeTokens(sheet, node.last + 1, last);
  return last;
}
