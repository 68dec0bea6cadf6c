/** The lines at the top of a file that are not Erlang: a grammar, or what escript skips. */

import { concatBytes } from "../../common/byte-buffer.js";
import { Byte, hasCodeAfter } from "../characters.js";
import { ParseFailure } from "../cursor.js";
import { parseForm } from "../parse-form.js";
import { Kind } from "../parse-tree.js";
import type { Position } from "../positions.js";
import { lineEnd } from "../positions.js";
import { scanForm } from "../scanner.js";
import { Token } from "../token.js";
import { Tokens } from "../tokens.js";
import { lineAt, nextLine } from "./header.js";
import type { FileKind } from "./kind.js";

/** A `#!` line, which every stage takes for a comment that stays on top. */
const STAND_IN = new TextEncoder().encode("#!");

/** Splits a source into its preamble and its code, so that later stages never see the preamble. */
export class Preamble {
  /** Up to the ending of its last line. Empty if the whole source is code. */
  readonly bytes: Uint8Array;
  /** The source with one stand-in line for the preamble. */
  readonly code: Uint8Array;
  /** How many lines further down a line of `code` is in the source. */
  readonly hiddenLines: number = 0;
  private readonly exists: boolean;

  constructor(source: Uint8Array, kind: FileKind) {
    const last = lastLineOf(source, kind);
    this.exists = last !== undefined;
    let end = last === undefined ? 0 : lineEnd(source, last);
    if (source[end - 1] === Byte.Return) end--;
    this.bytes = source.subarray(0, end);
    this.code = this.exists ? concatBytes(STAND_IN, source.subarray(end)) : source;
    for (const byte of this.bytes) if (byte === Byte.LineFeed) this.hiddenLines++;
  }

  /** Moves a position in `code` to its place in the source. */
  place<Placed extends Position>(position: Placed): Placed {
    return { ...position, line: position.line + this.hiddenLines };
  }

  /** The source that has this preamble and `code`, which starts as `this.code` does. */
  before(code: Uint8Array): Uint8Array {
    if (!this.exists) return code;
    // A grammar that is all preamble does not even gain a final line ending.
    if (this.code.length === STAND_IN.length) return this.bytes;
    return concatBytes(this.bytes, code.subarray(STAND_IN.length));
  }
}

/** An offset on the preamble's last line. */
function lastLineOf(source: Uint8Array, kind: FileKind): number | undefined {
  if (kind === "yecc") return yeccCodeLine(source);
  if (kind === "leex") return leexCodeLine(source);
  // A `#!` line or a comment stays on line 1 by itself.
  if (kind !== "escript" || /^(#!|%)/.test(lineAt(source, 0))) return undefined;
  const tokens = new Tokens();
  const end = scanForm(source, 0, tokens);
  if (tokens.count === 0 || tokens.starts[0] > lineEnd(source, 0)) return 0;
  // What is left of a form that starts on line 1 is no form, so it stays as well.
  const form = parseForm(tokens);
  return form instanceof ParseFailure || form.kind === Kind.Sequence ? 0 : end;
}

/** Where the Erlang of each rule of a grammar starts. It ends with the rule's dot. */
export function actionStarts(source: Uint8Array, kind: FileKind): number[] {
  const starts: number[] = [];
  const note = ({ kinds, count, starts: offsets }: Tokens) => {
    const colon = kinds.subarray(0, count - 1).indexOf(Token.Colon);
    if (count > 0 && colon >= 0) starts.push(offsets[colon + 1]);
  };
  if (kind === "yecc") yeccCodeLine(source, note);
  if (kind === "leex") leexCodeLine(source, note);
  return starts;
}

/** yecc reads forms up to `Erlang code.` A form that starts on that line stays with it. */
function yeccCodeLine(source: Uint8Array, seeRule?: (tokens: Tokens) => void): number {
  const tokens = new Tokens();
  let end = 0;
  do {
    end = scanForm(source, end, tokens);
    seeRule?.(tokens);
  } while (tokens.count > 0 && !isYeccMarker(tokens));
  if (tokens.count === 0) return source.length;
  while (hasCodeAfter(source, end)) end = scanForm(source, end, tokens);
  return end;
}

function isYeccMarker(tokens: Tokens): boolean {
  const isWord = (index: number, word: string) =>
    tokens.is(index, word) || tokens.is(index, `'${word}'`);
  return tokens.kinds[2] === Token.Dot && isWord(0, "Erlang") && isWord(1, "code");
}

/** leex reads lines. A rule is a pattern without white space, then tokens up to a dot. */
function leexCodeLine(source: Uint8Array, seeRule?: (tokens: Tokens) => void): number {
  const tokens = new Tokens();
  let at = 0;
  while (at < source.length && !lineAt(source, at).startsWith("Rules.")) at = nextLine(source, at);
  for (at = nextLine(source, at); at < source.length; at = nextLine(source, at)) {
    if (lineAt(source, at).startsWith("Erlang code.")) break;
    if (!hasCodeAfter(source, at)) continue;
    while (source[at] > Byte.Space) at++;
    at = scanForm(source, at, tokens);
    seeRule?.(tokens);
  }
  return at;
}
