import {
  atomValue,
  charValue,
  floatValue,
  integerValue,
  sigilContent,
  splitSigil,
  stringValue,
} from "../syntax/literals.js";
import { Token } from "../syntax/token.js";
import type { Tokens } from "../syntax/tokens.js";

/** Two tokens of one kind mean the same exactly when they give the same string here. */
export function tokenValue(tokens: Tokens, index: number): string {
  switch (tokens.kinds[index]) {
    case Token.Variable:
    case Token.Stray:
    case Token.Maybe:
    case Token.Else:
      return tokens.text(index);
    case Token.Atom:
      return atomValue(tokens.text(index));
    case Token.Integer:
      return integerValue(tokens.text(index)).toString(16);
    case Token.Float: {
      const value = floatValue(tokens.text(index));
      return Number.isFinite(value) ? String(value) : tokens.text(index);
    }
    case Token.Char:
      return charValue(tokens.text(index));
    case Token.String:
      return stringValue(tokens.text(index));
    case Token.Sigil: {
      const sigil = splitSigil(tokens.text(index));
      return `${sigil.prefix} ${sigil.suffix} ${sigilContent(sigil)}`;
    }
    default:
      return "";
  }
}
