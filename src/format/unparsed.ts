/** Says what is wrong with a form that could not be parsed. */

import type { Diagnostic } from "../source/diagnostic.js";
import { AttributeKind, attributeKind } from "../syntax/attributes.js";
import { Byte } from "../syntax/characters.js";
import { MAX_NESTING, ParseFailure } from "../syntax/cursor.js";
import { isAttribute, parseForm } from "../syntax/parse-form.js";
import { Token } from "../syntax/token.js";
import type { Tokens } from "../syntax/tokens.js";

/** A diagnostic that still has an offset for its position. */
export interface Problem extends Omit<Diagnostic, "line" | "column"> {
  offset: number;
}

const LONGEST_QUOTE = 40;

export function nestingProblem(tokens: Tokens, failure: ParseFailure): Problem {
  const message = `nested deeper than the limit of ${MAX_NESTING} levels`;
  return { severity: "error", code: "limit", message, offset: tokens.starts[failure.token] };
}

export function unclosedQuoteProblem(source: Uint8Array, offset: number): Problem {
  return syntaxError(
    `unterminated ${source[offset] === Byte.Apostrophe ? "atom" : "string"}`,
    offset,
  );
}

/** Nothing is wrong with a macro definition, whatever its body. */
export function describeUnparsed(tokens: Tokens): Problem | undefined {
  const kinds = tokens.kinds.subarray(0, tokens.count);
  if (tokens.problem !== undefined) {
    return syntaxError(tokens.problem, tokens.starts[kinds.indexOf(Token.Invalid)]);
  }
  if (isMacroDefinition(tokens)) return undefined;
  const failure = parseForm(tokens);
  const token = failure instanceof ParseFailure ? failure.token : tokens.count;
  const isAtEnd = token >= tokens.count;
  const offset = isAtEnd ? tokens.ends[tokens.count - 1] : tokens.starts[token];
  const fault = isAtEnd
    ? "syntax error: the form ends without a dot"
    : `syntax error before: ${quote(tokens, token)}`;
  if (!kinds.includes(Token.Question)) return syntaxError(fault, offset);
  const message = `form kept as written: it cannot be parsed before its macros are expanded (${fault})`;
  return { severity: "warning", code: "unparsed-macro", message, offset };
}

function isMacroDefinition(tokens: Tokens): boolean {
  const { kinds, count } = tokens;
  if (!isAttribute(tokens) || attributeKind(tokens) !== AttributeKind.Define) return false;
  if (kinds[2] !== Token.OpenParen || (kinds[3] !== Token.Atom && kinds[3] !== Token.Variable)) {
    return false;
  }
  const nameEnd = kinds[4] === Token.OpenParen ? kinds.indexOf(Token.CloseParen) + 1 : 4;
  const isClosed = kinds[count - 2] === Token.CloseParen && kinds[count - 1] === Token.Dot;
  return isClosed && nameEnd < count && kinds[nameEnd] === Token.Comma;
}

function quote(tokens: Tokens, token: number): string {
  const kind = tokens.kinds[token];
  const characters = [
    ...tokens
      .text(token)
      .slice(0, 2 * LONGEST_QUOTE)
      .split(/[\r\n]/)[0],
  ];
  const text = characters.slice(0, LONGEST_QUOTE).join("");
  return kind >= Token.Atom && kind <= Token.Sigil ? text : `'${text}'`;
}

function syntaxError(message: string, offset: number): Problem {
  return { severity: "error", code: "syntax", message, offset };
}
