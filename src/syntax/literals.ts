/** The values of literals. Each function takes the text of a token that the scanner accepted. */

const ESCAPE = /\\(?:([0-7]{1,3})|x\{([\da-fA-F]+)\}|x([\da-fA-F]{2})|\^(.)|(.))/gsu;
const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  b: "\b",
  d: "\x7f",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  v: "\v",
};
const SIGIL = /^~([\w@À-ÖØ-öø-ÿ]*)(.*[^\w@À-ÖØ-öø-ÿ])(.*)$/su;

export function integerValue(text: string): bigint {
  const [first, digits] = text.replaceAll("_", "").split("#");
  return digits === undefined ? BigInt(first) : basedValue(digits, Number(first));
}

/** Not finite for a float that is too large for Erlang. */
export function floatValue(text: string): number {
  const [first, mantissa, exponent = "e0"] = text.replaceAll("_", "").split("#");
  if (mantissa === undefined) return Number(first);
  const base = Number(first);
  if (base === 10) return Number(mantissa + exponent);
  const [whole, fraction] = mantissa.split(".");
  const scale = Number(exponent.slice(1)) - fraction.length;
  return Number(basedValue(whole + fraction, base)) * base ** scale;
}

function basedValue(digits: string, base: number): bigint {
  let value = 0n;
  for (const digit of digits) value = value * BigInt(base) + BigInt(Number.parseInt(digit, base));
  return value;
}

/** A string of one code point. */
export function charValue(text: string): string {
  return decodeEscapes(text.slice(1));
}

export function atomValue(text: string): string {
  return text[0] === "'" ? decodeEscapes(text.slice(1, -1)) : text;
}

export function stringValue(text: string): string {
  return text.startsWith('"""') ? tripleQuotedValue(text, false) : decodeEscapes(text.slice(1, -1));
}

export interface SigilParts {
  /** Without the `~`. */
  prefix: string;
  /** With its delimiters. */
  quoted: string;
  suffix: string;
}

export function splitSigil(text: string): SigilParts {
  const [, prefix, quoted, suffix] = SIGIL.exec(text) as RegExpExecArray;
  return { prefix, quoted, suffix };
}

export function sigilContent({ prefix, quoted }: SigilParts): string {
  const hasEscapes = prefix === "b" || prefix === "s";
  if (quoted.startsWith('"""')) return tripleQuotedValue(quoted, hasEscapes);
  const content = quoted.slice(1, -1);
  return hasEscapes || prefix === "" ? decodeEscapes(content) : content;
}

/**
 * The last line break is no part of the value. The others are, with any carriage return. As in
 * erl_scan, a line loses its margin after its escapes are read, and an escaped line feed ends it too.
 */
function tripleQuotedValue(text: string, hasEscapes: boolean): string {
  const lines = text.split(/(?<=\n)/);
  const last = lines[lines.length - 1];
  const margin = last.slice(0, last.indexOf('"'));
  return lines
    .slice(1, -1)
    .map((line) => (hasEscapes ? decodeEscapes(line) : line))
    .map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line))
    .join("")
    .replace(/\r?\n$/, "");
}

export function decodeEscapes(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(
    ESCAPE,
    (_, octal?: string, braced?: string, hex?: string, control?: string, other = "") => {
      if (octal !== undefined) return String.fromCodePoint(Number.parseInt(octal, 8));
      if (control !== undefined) return controlCharacter(control);
      const digits = braced ?? hex;
      if (digits !== undefined) return String.fromCodePoint(Number.parseInt(digits, 16));
      return NAMED_ESCAPES[other] ?? other;
    },
  );
}

function controlCharacter(letter: string): string {
  return letter === "?" ? "\x7f" : String.fromCharCode((letter.codePointAt(0) as number) & 31);
}
