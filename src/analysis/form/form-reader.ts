/** Reads one form into a tree, from the bytes of a file or from words. */
import { moreNumbers } from "../../common/typed-arrays.js";
import { Byte } from "../../syntax/characters.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { parseForm } from "../../syntax/parse-form.js";
import { scanForm } from "../../syntax/scanner.js";
import { SPELLINGS, Token } from "../../syntax/token.js";
import { Tokens } from "../../syntax/tokens.js";
import { NoNode, type PlacedTokens } from "../../tree/lower.js";
import { lowerForm } from "../../tree/lower-form.js";
import type { Form, Node, Position } from "../../tree/nodes.js";
import type { Span } from "../locations.js";
import type { Word } from "./words.js";

/**
 * The trees of the analysis have the nodes of the public tree, but in place of a position each has its
 * number in its form. That finds its span and its parent in arrays, and costs no object.
 */
export function numberOf(node: Node): number {
  return node.position as unknown as number;
}

/** A text, and the same as UTF-8. */
export interface Encoded {
  readonly text: string;
  readonly bytes: Uint8Array;
}

/** The most tokens that arrays are kept for. Room for one huge form would cost tens of megabytes. */
const MOST_KEPT_TOKENS = 1 << 14;

const FIXED_TEXTS: (string | undefined)[] = [];
for (const [kind, text] of Object.entries(SPELLINGS)) FIXED_TEXTS[Number(kind)] = text;

const encoder = new TextEncoder();
const NO_BYTES = new Uint8Array();

/** What it holds is valid until it takes the next form. */
export class FormReader implements PlacedTokens {
  readonly tokens = new Tokens();
  readonly mostOperators = Infinity;
  /** By the number of a node: its first and its last token. */
  private spans: Int32Array = new Int32Array(512);
  private nodeCount = 0;
  private words: readonly Word[] | undefined = undefined;
  private whole = "";
  /** The offsets of scanned tokens in `whole`. For ASCII they are those of the bytes. */
  private starts = this.tokens.starts;
  private ends = this.tokens.ends;

  /** Gives the same reader again and again, and a new one after it has grown large. */
  static reused(): () => FormReader {
    let reader = new FormReader();
    return () => {
      if (reader.tokens.kinds.length > MOST_KEPT_TOKENS) reader = new FormReader();
      return reader;
    };
  }

  /** Takes the next form after the byte `from`, which is at `offset` in the text. */
  scan({ text, bytes }: Encoded, from: number, offset: number): void {
    const { tokens } = this;
    scanForm(bytes, from, tokens);
    this.words = undefined;
    this.whole = text;
    this.starts = tokens.starts;
    this.ends = tokens.ends;
    if (text.length === bytes.length) return;
    this.starts = new Int32Array(tokens.count);
    this.ends = new Int32Array(tokens.count);
    for (let token = 0, byte = from, at = offset; token < tokens.count; token++) {
      at += textLength(bytes, byte, tokens.starts[token]);
      this.starts[token] = at;
      byte = tokens.ends[token];
      at += textLength(bytes, tokens.starts[token], byte);
      this.ends[token] = at;
    }
  }

  take(words: readonly Word[]): this {
    const { tokens } = this;
    this.words = words;
    // The only text that the parser looks at is the name of an attribute.
    tokens.reset(words[0]?.kind === Token.Minus ? encoder.encode(words[1]?.text) : NO_BYTES);
    while (tokens.kinds.length <= words.length + 4) tokens.grown();
    for (let at = 0; at < words.length; at++) tokens.kinds[at] = words[at].kind;
    tokens.close(words.length, 0);
    tokens.starts[1] = 0;
    tokens.ends[1] = tokens.source.length;
    return this;
  }

  parse(): Form | ParseFailure {
    const syntax = parseForm(this.tokens);
    if (syntax instanceof ParseFailure) return syntax;
    this.nodeCount = 0;
    const form = lowerForm(syntax, this);
    if (form instanceof NoNode) return new ParseFailure(form.token, "syntax");
    // Without macros, all of a function's clauses have a head.
    const isHeadless =
      form.type === "FunctionDeclaration" && form.clauses[0].type !== "FunctionClause";
    return isHeadless ? new ParseFailure(0, "syntax") : form;
  }

  /** Of the tree that was just parsed, to keep with it. */
  copySpans(): Int32Array {
    return this.spans.slice(0, 2 * this.nodeCount);
  }

  /** For a scanned form. */
  toWords(): Word[] {
    const { starts, ends } = this;
    const { kinds, count } = this.tokens;
    const words: Word[] = new Array(count);
    for (let at = 0; at < count; at++)
      words[at] = { kind: kinds[at], text: this.text(at), start: starts[at], end: ends[at] };
    return words;
  }

  text(token: number): string {
    if (this.words !== undefined) return this.words[token].text;
    return (
      FIXED_TEXTS[this.tokens.kinds[token]] ??
      this.whole.slice(this.starts[token], this.ends[token])
    );
  }

  /** Numbers a new node. */
  position(first: number, last: number): Position {
    const number = this.nodeCount++;
    if (2 * number === this.spans.length) this.spans = moreNumbers(this.spans);
    this.spans[2 * number] = first;
    this.spans[2 * number + 1] = last;
    return number as unknown as Position;
  }

  /** Where these tokens stand in their file. The words of a macro's body stand at its use. */
  spanOfTokens(first: number, last = first): Span {
    const { words } = this;
    if (words === undefined) return { start: this.starts[first], end: this.ends[last] };
    return { start: words[first].start, end: Math.max(words[first].end, words[last].end) };
  }

  /** Whether a token is written right after the one before it. After an expansion, none is known to be. */
  touchesPrevious(token: number): boolean {
    return this.words === undefined && this.ends[token - 1] === this.starts[token];
  }

  firstTokenOf(node: Node): number {
    return this.spans[2 * numberOf(node)];
  }

  lastTokenOf(node: Node): number {
    return this.spans[2 * numberOf(node) + 1];
  }

  spanOf(node: Node): Span {
    const at = 2 * numberOf(node);
    return this.spanOfTokens(this.spans[at], this.spans[at + 1]);
  }
}

/** How many offsets of a string these bytes of UTF-8 take. */
export function textLength(bytes: Uint8Array, from: number, to: number): number {
  let length = to - from;
  for (let at = from; at < to; at++) {
    const byte = bytes[at];
    // A character of four bytes is a surrogate pair.
    if (byte >= 0xf0) length++;
    else if (byte >= Byte.FirstNonAscii && byte < 0xc0) length--;
  }
  return length;
}
