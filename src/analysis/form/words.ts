/** Tokens as objects, which the preprocessor can move about. */
import { atomValue } from "../../syntax/literals.js";
import { isKeyword, Token } from "../../syntax/token.js";
import type { Span } from "../locations.js";

export interface Word extends Readonly<Span> {
  readonly kind: Token;
  readonly text: string;
}

/** The atom or the variable that a token is, as the name of a macro or of an attribute. */
export function nameOfToken(kind: Token, text: string): string | undefined {
  if (kind === Token.Atom) return atomValue(text);
  return kind === Token.Variable || isKeyword(kind) ? text : undefined;
}

export function nameIn(word: Word | undefined): string | undefined {
  return word && nameOfToken(word.kind, word.text);
}
