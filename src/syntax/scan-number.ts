import { Byte, digitValue } from "./characters.js";
import { Token } from "./token.js";
import type { Lexeme } from "./tokens.js";

/** Reads `1_000`, `16#ff`, `1.5e-3` or `2#1.01#e8` from the digit at `start`. */
export function scanNumber(source: Uint8Array, start: number, lexeme: Lexeme): void {
  let end = digitsEnd(source, start, 10);
  let base = 10;
  const isBased = source[end] === Byte.Hash;
  if (isBased) {
    base = decimalValue(source, start, end);
    const digits = end + 1;
    if (base < 2 || base > 36) {
      lexeme.reject(digits, `illegal base '${base}'`);
      return;
    }
    end = digitsEnd(source, digits, base);
    if (end === digits) {
      lexeme.reject(end, "illegal integer");
      return;
    }
  }
  if (source[end] !== Byte.Period || digitValue(source[end + 1]) >= base) {
    lexeme.accept(Token.Integer, end, 0);
    return;
  }
  end = digitsEnd(source, end + 1, base);
  const marker = isBased && source[end] === Byte.Hash ? end + 1 : end;
  if ((source[marker] | 32) !== Byte.E || (isBased && marker === end)) {
    lexeme.accept(Token.Float, end, 0);
    return;
  }
  const sign = source[marker + 1];
  const exponent = sign === Byte.Plus || sign === Byte.Minus ? marker + 2 : marker + 1;
  end = digitsEnd(source, exponent, 10);
  if (end === exponent) lexeme.reject(end, "illegal float");
  else lexeme.accept(Token.Float, end, 0);
}

/** An underscore counts only between two digits. */
function digitsEnd(source: Uint8Array, start: number, base: number): number {
  let at = start;
  while (digitValue(source[at]) < base) {
    at++;
    if (source[at] === Byte.Underscore && digitValue(source[at + 1]) < base) at++;
  }
  return at;
}

function decimalValue(source: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    if (source[at] !== Byte.Underscore) value = value * 10 + digitValue(source[at]);
  }
  return value;
}
