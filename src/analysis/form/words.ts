/** Tokens as objects, which the preprocessor can move about. */
import { atomValue } from "../../syntax/literals.js";
import { isAtom, isKeyword, isValue, Token } from "../../syntax/token.js";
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

const START_EXPRESSION = new Set([
  ...[Token.OpenParen, Token.OpenBracket, Token.OpenBrace, Token.OpenBits, Token.Hash],
  ...[Token.Plus, Token.Minus, Token.Not, Token.Bnot, Token.Catch, Token.Question],
  ...[Token.Begin, Token.Case, Token.Fun, Token.If, Token.Receive, Token.Try],
]);

export function mayStartExpression(kind: Token): boolean {
  return isValue(kind) || isAtom(kind) || START_EXPRESSION.has(kind);
}
