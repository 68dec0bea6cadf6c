import { Byte } from "../../syntax/characters.js";
import { scanComment } from "../../syntax/scanner.js";
import { Flag, isClosingBracket, isValue, Token } from "../../syntax/token.js";
import { Tokens } from "../../syntax/tokens.js";
import { hasDirective } from "../comments/directives.js";
import { checkForm } from "../equivalence/compare-forms.js";
import { tokenValue } from "../equivalence/normal-form.js";
import type { Style } from "../options/style.js";
import { ChunkReader } from "../pipeline/chunk-reader.js";
import { linedUpIn } from "../pipeline/columns.js";
import { COLUMNS, runsIn } from "../pipeline/tables.js";
import { BREAKS, type CommentPlace, writeDraft } from "./draft.js";
import { innerComments, isSameComment, placesOf } from "./inner-comments.js";
import { Pairing, UNPAIRED } from "./pairing.js";

/** A form before and after an edit. */
interface Versions {
  edited: Tokens;
  original: Tokens;
}

/**
 * A draft of the form that `source` holds with its comments, broken like the one that `base`
 * starts with. Nothing if part of it opts out, or the draft fails the equivalence check.
 */
export function withBreaksOf(
  base: Uint8Array,
  source: Uint8Array,
  lineEnding: Uint8Array,
  style: Style,
): Uint8Array | undefined {
  const keepsLines = style.lineBreaks === "kept";
  const versions = { edited: new Tokens(), original: new Tokens() };
  const { edited, original } = versions;
  const earlier = readFirstChunk(base, original);
  const current = readFirstChunk(source, edited);
  readToEnd(edited, current.end);
  if (hasDirective(edited.comments)) return undefined;
  const partners = pairTokens(versions);
  // A blank line may have moved with the edit, so the earlier ones return only if some are missing.
  const taken = countBlankLines(edited) < countBlankLines(original) ? BREAKS : Flag.StartsLine;
  const columns = new Map([
    [original, tableColumns(earlier, keepsLines, FAR)],
    [edited, tableColumns(current, keepsLines, 2 * FAR)],
  ]);
  const drafts = partners.map((partner, token) => ({
    text: textOf(versions, token, partner),
    breaks: breaksBefore(versions, token, partners, taken),
    column:
      columns.get(original)?.get(original.starts[partner]) ??
      columns.get(edited)?.get(edited.starts[token]),
  }));
  const commentPlaces = placeEditedComments(versions, partners).map((place) => {
    const owner = place.model === original.comments ? original : edited;
    return { ...place, column: columns.get(owner)?.get(place.model.starts[place.modelIndex]) };
  });
  const text = writeDraft(edited, drafts, commentPlaces, lineEnding);
  return checkForm(edited, text) ? text : undefined;
}

/** A draft has no indentation, so its tables stand this much further right, where any row can reach. */
const FAR = 400;

/** By offset, the column of each thing that stands in a table, `shift` further right. */
function tableColumns(
  { form, tokens }: ChunkReader,
  keepsLines: boolean,
  shift: number,
): Map<number, number> {
  const runs =
    form === undefined ? [] : runsIn({ form, written: tokens, printed: tokens }, keepsLines);
  const cells = runs.flatMap((run) =>
    COLUMNS.flatMap((column) =>
      linedUpIn(run, column)
        .flat()
        .flatMap(({ written }) => written[column] ?? []),
    ),
  );
  return new Map(cells.map(({ offset, column }) => [offset, column + shift]));
}

function readFirstChunk(source: Uint8Array, tokens: Tokens): ChunkReader {
  const reader = new ChunkReader(source, tokens, true);
  reader.next();
  return reader;
}

/** A style may have taken the lines that continue the comment after the dot to the margin. */
function readToEnd(edited: Tokens, from: number): void {
  const { source } = edited;
  for (let at = source.indexOf(Byte.Percent, from); at >= 0; ) {
    at = source.indexOf(Byte.Percent, scanComment(source, at, Flag.StartsLine, edited));
  }
}

function listTokens(tokens: Tokens): { kind: string; text: string }[] {
  return Array.from({ length: tokens.count }, (_, index) => ({
    kind: String(tokens.kinds[index]),
    text: tokens.text(index),
  }));
}

/** For each edited token, its earlier self, which may have had another name or value. */
function pairTokens({ edited, original }: Versions): number[] {
  const pairing = new Pairing(listTokens(edited), listTokens(original));
  pairing.pairUnique(({ text }) => text);
  pairing.pairNeighbours(({ kind }) => kind);
  return pairing.partners;
}

/** A comment returns to its earlier place, unless the author moved it or that place is gone. */
function placeEditedComments(
  { edited, original }: Versions,
  partners: readonly number[],
): CommentPlace[] {
  const places = placesOf(edited);
  const comments = innerComments(edited, places);
  const earlier = innerComments(original, placesOf(original));
  const pairing = new Pairing(comments, earlier);
  pairing.pairEqual(({ text }) => text);
  pairing.pairNeighbours(() => "reworded");
  const successors = new Map(partners.map((partner, token) => [partner, token]));
  return pairing.partners.map((partner, index): CommentPlace => {
    const own = {
      nextToken: edited.comments.nextTokens[index],
      model: edited.comments,
      modelIndex: index,
    };
    if (partner === UNPAIRED) return own;
    const was = original.comments.nextTokens[partner];
    const previous = successors.get(was - 1);
    const nextToken = previous === undefined ? successors.get(was) : previous + 1;
    if (nextToken === undefined) return own;
    const isUnmoved = isSameComment(
      { ...earlier[partner], text: comments[index].text, place: places[nextToken] },
      comments[index],
    );
    return isUnmoved ? { nextToken, model: original.comments, modelIndex: partner } : own;
  });
}

/** A triple-quoted sigil gets its margin back, since some styles move it and others leave it. */
function textOf({ edited, original }: Versions, token: number, partner: number): Uint8Array {
  const hasSameValue =
    edited.flags[token] & original.flags[partner] & Flag.TripleQuoted &&
    tokenValue(edited, token) === tokenValue(original, partner);
  const [{ source, starts, ends }, index] = hasSameValue ? [original, partner] : [edited, token];
  return source.subarray(starts[index], ends[index]);
}

function countBlankLines({ flags, kinds, count }: Tokens): number {
  const isCounted = (each: number, before: number) =>
    each & Flag.BlankLineAbove && kinds[before] !== Token.Semicolon;
  return flags.subarray(1, count).filter(isCounted).length;
}

/**
 * The `BREAKS` before a token, with those in `taken` from the earlier form. At the edge of an edit,
 * the side that steers the layout decides.
 */
function breaksBefore(
  { edited, original }: Versions,
  token: number,
  partners: readonly number[],
  taken: number,
): number {
  const [above, here] = [partners[token - 1], partners[token]];
  const own = edited.flags[token] & BREAKS;
  if (edited.kinds[token - 1] === Token.Semicolon && original.kinds[above] === Token.Semicolon)
    return original.flags[above + 1] & BREAKS;
  // Only between clauses does a style make blank lines, so this one is the author's.
  if (token === 0 || own & Flag.BlankLineAbove) return own;
  if (above !== UNPAIRED && (here === above + 1 || leadsOn(edited.kinds[token - 1]))) {
    return original.flags[above + 1] & taken;
  }
  if (here === UNPAIRED) return own;
  const isLikeGap =
    edited.kinds[token - 1] === original.kinds[here - 1] ||
    edited.kinds[token] === Token.Bar ||
    edited.kinds[token] === Token.DoubleBar;
  return isLikeGap ? original.flags[here] & Flag.StartsLine : own;
}

/** Whether a break after it speaks of what follows: not so after an operand or a closing bracket. */
function leadsOn(kind: Token): boolean {
  return !isValue(kind) && !isClosingBracket(kind) && kind !== Token.End && kind !== Token.Dot;
}
