/** Tokens as objects, which the preprocessor can move about, and the way from them to a tree. */
import { ParseFailure } from "../../syntax/cursor.js";
import { atomValue } from "../../syntax/literals.js";
import { parseForm } from "../../syntax/parse-form.js";
import { isKeyword, Token } from "../../syntax/token.js";
import { Tokens } from "../../syntax/tokens.js";
import { NoNode, type PlacedTokens } from "../../tree/lower.js";
import { lowerForm } from "../../tree/lower-form.js";
import type { Form, Position } from "../../tree/nodes.js";
import { span } from "../../tree/places.js";
import type { Macro } from "../preprocess/macros.js";

export interface Word {
  readonly kind: Token;
  readonly text: string;
  /** For a word from a macro's body, where the macro is used. */
  readonly position: Position;
  /** The line that `?LINE` sees, if it is another: in a body, epp goes on from the last argument. */
  readonly line?: number;
  /** For a word from a macro's body, if its expander traces. */
  readonly origin?: Origin;
}

export interface Origin {
  macro: Macro;
  /** As it stands in the definition. */
  word: Word;
  /** The word after this use of the macro. Absent where the use ends the body of another. */
  afterUse: Word | undefined;
}

/** As it stands in the body of its macro, if it is from one. */
export function asWritten(word: Word): Word {
  return word.origin?.word ?? word;
}

export function wordsOf(placed: PlacedTokens): Word[] {
  const { kinds, count } = placed.tokens;
  const words: Word[] = [];
  for (let at = 0; at < count; at++) {
    words.push({ kind: kinds[at], text: placed.text(at), position: placed.position(at, at) });
  }
  return words;
}

/** The atom or the variable that a token is, as the name of a macro or of an attribute. */
export function nameOfToken(kind: Token, text: string): string | undefined {
  if (kind === Token.Atom) return atomValue(text);
  return kind === Token.Variable || isKeyword(kind) ? text : undefined;
}

export function nameIn(word: Word | undefined): string | undefined {
  return word && nameOfToken(word.kind, word.text);
}

/** The form that `placed` holds, or the index of the token at which it stops being one. */
export function readPlaced(placed: PlacedTokens): Form | number {
  const syntax = parseForm(placed.tokens);
  if (syntax instanceof ParseFailure) return syntax.token;
  const form = lowerForm(syntax, placed);
  if (form instanceof NoNode) return form.token;
  // Without macros, all of a function's clauses have a head.
  const isHeadless =
    form.type === "FunctionDeclaration" && form.clauses[0].type !== "FunctionClause";
  return isHeadless ? 0 : form;
}

/** The most tokens that arrays are kept for. Room for one huge form would cost tens of megabytes. */
const MOST_KEPT_TOKENS = 1 << 14;

/** Gives the same object to work in again and again, and a new one after its tokens have grown large. */
export function scratch<Work extends { tokens: Tokens }>(make: () => Work): () => Work {
  let work = make();
  return () => {
    if (work.tokens.kinds.length > MOST_KEPT_TOKENS) work = make();
    return work;
  };
}

const encoder = new TextEncoder();
const NO_SOURCE = new Uint8Array();

/** Lets the parser read words. */
export class WordParser implements PlacedTokens {
  readonly tokens = new Tokens();
  private words: readonly Word[] = [];

  read(words: readonly Word[]): Form | number {
    const { tokens } = this;
    this.words = words;
    // The only text that the parser looks at is the name of an attribute.
    tokens.reset(words[0]?.kind === Token.Minus ? encoder.encode(words[1]?.text) : NO_SOURCE);
    while (tokens.kinds.length <= words.length + 4) tokens.grown();
    for (let at = 0; at < words.length; at++) tokens.kinds[at] = words[at].kind;
    tokens.close(words.length, 0);
    tokens.starts[1] = 0;
    tokens.ends[1] = tokens.source.length;
    return readPlaced(this);
  }

  text(token: number): string {
    return this.words[token].text;
  }

  position(first: number, last: number): Position {
    const { position } = this.words[first];
    return first === last ? position : span(position, this.words[last].position);
  }
}
