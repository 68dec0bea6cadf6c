/** Finds where a form that cannot be parsed ends, so that the forms after it are not misread. */
import { Byte, hasCodeAfter } from "./characters.js";
import { ParseFailure } from "./cursor.js";
import { parseForm } from "./parse-form.js";
import { Kind } from "./parse-tree.js";
import { lineEnd } from "./positions.js";
import { scanForm } from "./scanner.js";
import { Flag, Token } from "./token.js";
import type { Tokens } from "./tokens.js";

export interface Recovery {
  /** Where the text that must stay as written ends. */
  end: number;
  /** Where a quote opens that seems to lack its partner, or -1. */
  unclosedQuote: number;
}

/** How many forms vote on where a string ends. */
const FORMS_TO_TRY = 64;

/** For the bad form that `scanForm(source, from)` reads. Overwrites `scratch`. */
export function recover(source: Uint8Array, from: number, scratch: Tokens): Recovery {
  let end = from;
  let quote = -1;
  let nextForm = -1;
  // After a lost quote, a dot in mid-line may be inside a string: the rest of its line goes along.
  do {
    end = scanForm(source, end, scratch);
    if (quote < 0) quote = firstRunawayQuote(scratch);
    nextForm = swallowedForm(scratch);
  } while (hasCodeAfter(source, end));

  const asScanned = nextForm >= 0 && isDefinition(source, nextForm, scratch) ? nextForm : end;
  const afterQuote = quote < 0 ? end : nextDotAtLineEnd(source, quote);
  if (afterQuote >= end) return { end: asScanned, unclosedQuote: -1 };

  const faultsIfUnclosed = countFaults(source, afterQuote, scratch);
  const faultsIfClosed = countFaults(source, asScanned, scratch);
  if (faultsIfUnclosed === 0 || faultsIfUnclosed < faultsIfClosed) {
    return { end: afterQuote, unclosedQuote: quote };
  }
  const isClosed = faultsIfClosed < faultsIfUnclosed;
  return { end: isClosed ? asScanned : source.length, unclosedQuote: -1 };
}

/** The first string or quoted atom that is not closed on its own line, or -1. */
function firstRunawayQuote({ count, kinds, flags, starts, source }: Tokens): number {
  for (let index = 0; index < count; index++) {
    const first = source[starts[index]];
    if (first !== Byte.Quote && first !== Byte.Apostrophe && first !== Byte.Tilde) continue;
    if (kinds[index] === Token.Invalid || flags[index] & Flag.Multiline) return starts[index];
  }
  return -1;
}

/** The end of the code before the last function or attribute that starts at the margin, or -1. */
function swallowedForm({ count, kinds, starts, ends, source }: Tokens): number {
  // A macro may open a form and leave the rest to what follows.
  if (kinds[0] === Token.Question) return -1;
  for (let index = count - 2; index > 0; index--) {
    if (source[starts[index] - 1] !== Byte.LineFeed) continue;
    const isAttribute = kinds[index] === Token.Minus && kinds[index + 1] === Token.Atom;
    const isFunction = kinds[index] === Token.Atom && kinds[index + 1] === Token.OpenParen;
    if (isAttribute || (isFunction && kinds[index - 1] !== Token.Semicolon)) return ends[index - 1];
  }
  return -1;
}

function isDefinition(source: Uint8Array, from: number, scratch: Tokens): boolean {
  scanForm(source, from, scratch);
  const form = parseForm(scratch);
  return !(form instanceof ParseFailure) && form.kind !== Kind.Sequence;
}

function nextDotAtLineEnd(source: Uint8Array, from: number): number {
  let at = source.indexOf(Byte.Period, from);
  while (at >= 0 && hasCodeAfter(source, at + 1)) at = source.indexOf(Byte.Period, at + 1);
  return at < 0 ? source.length : lineEnd(source, at);
}

function countFaults(source: Uint8Array, from: number, scratch: Tokens): number {
  let faults = 0;
  let at = from;
  for (let forms = 0; forms < FORMS_TO_TRY; forms++) {
    at = scanForm(source, at, scratch);
    if (scratch.count === 0) break;
    if (parseForm(scratch) instanceof ParseFailure) faults++;
  }
  return faults;
}
