/** Parses a form or, if it cannot, says what is wrong with it and where the next one starts. */

import { AttributeKind, attributeKind } from "./attributes.js";
import { Byte } from "./characters.js";
import { MAX_NESTING, ParseFailure } from "./cursor.js";
import type { Diagnostic } from "./diagnostic.js";
import { isAttribute, parseForm } from "./parse-form.js";
import type { Form } from "./parse-tree.js";
import { recover } from "./recovery.js";
import { scanForm } from "./scanner.js";
import { isValue, Token } from "./token.js";
import type { Tokens } from "./tokens.js";

/** A diagnostic that still has an offset for its position. */
export interface Fault extends Omit<Diagnostic, "line" | "column"> {
  offset: number;
}

/** A form that cannot be parsed. */
export class Unparsed {
  constructor(
    /** Where the text that must stay as written ends. */
    readonly end: number,
    readonly fault: Fault | undefined,
  ) {}
}

/** `tokens` are what `scanForm` read from `from`. After a failure, they are those of the bad form. */
export function readForm(tokens: Tokens, from: number): Form | Unparsed {
  const form = parseForm(tokens);
  if (!(form instanceof ParseFailure)) return form;
  const { source } = tokens;
  if (form.reason === "nesting") {
    return new Unparsed(
      endOfKeptLine(source, tokens.ends[tokens.count - 1]),
      nestingFault(tokens, form),
    );
  }
  const { end, unclosedQuote } = recover(source, from, tokens);
  scanForm(source.subarray(0, end), from, tokens);
  const fault =
    unclosedQuote >= 0 ? unclosedQuoteFault(source, unclosedQuote) : describeUnparsed(tokens);
  return new Unparsed(endOfKeptLine(source, end), fault);
}

/** Takes in the rest of the line, but not its ending. */
export function endOfKeptLine(source: Uint8Array, end: number): number {
  let at = source[end - 1] === Byte.LineFeed && end === source.length ? end - 1 : end;
  while (at < source.length && source[at] !== Byte.LineFeed) at++;
  return source[at - 1] === Byte.Return ? at - 1 : at;
}

const LONGEST_QUOTE = 40;

function nestingFault(tokens: Tokens, failure: ParseFailure): Fault {
  const message = `nested deeper than the limit of ${MAX_NESTING} levels`;
  return { severity: "error", code: "limit", message, offset: tokens.starts[failure.token] };
}

function unclosedQuoteFault(source: Uint8Array, offset: number): Fault {
  return syntaxError(
    `unterminated ${source[offset] === Byte.Apostrophe ? "atom" : "string"}`,
    offset,
  );
}

export function describeUnparsed(tokens: Tokens): Fault | undefined {
  if (tokens.problem !== undefined) {
    return syntaxError(tokens.problem, tokens.starts[tokens.kinds.indexOf(Token.Invalid)]);
  }
  const failure = parseForm(tokens);
  return faultAt(tokens, failure instanceof ParseFailure ? failure.token : tokens.count);
}

/** For a form in which no rule takes `token`. Nothing is wrong with a macro definition. */
export function faultAt(tokens: Tokens, token: number): Fault | undefined {
  if (isMacroDefinition(tokens)) return undefined;
  const kinds = tokens.kinds.subarray(0, tokens.count);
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
  return isValue(kind) ? text : `'${text}'`;
}

function syntaxError(message: string, offset: number): Fault {
  return { severity: "error", code: "syntax", message, offset };
}
