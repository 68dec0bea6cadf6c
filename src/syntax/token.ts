/** The kind of a token. Their order means nothing. */
export enum Token {
  /** Follows the last token of a form, so that looking ahead needs no bounds check. */
  EndOfForm,
  /** Text that is no token. `Tokens.problem` says why. */
  Invalid,
  /** The full stop that ends a form. */
  Dot,

  Atom,
  Variable,
  Integer,
  Float,
  Char,
  String,
  /** A whole sigil: prefix, content and suffix. */
  Sigil,

  After,
  And,
  Andalso,
  Band,
  Begin,
  Bnot,
  Bor,
  Bsl,
  Bsr,
  Bxor,
  Case,
  Catch,
  Cond,
  Div,
  Else,
  End,
  Fun,
  If,
  Let,
  Maybe,
  Not,
  Of,
  Or,
  Orelse,
  Receive,
  Rem,
  Try,
  When,
  Xor,

  OpenParen,
  CloseParen,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
  OpenBits,
  CloseBits,
  Comma,
  Semicolon,
  Colon,
  DoubleColon,
  Period,
  Range,
  Ellipsis,
  Hash,
  Question,
  Bar,
  DoubleBar,
  Zip,
  Arrow,
  ListGenerator,
  StrictListGenerator,
  BitsGenerator,
  StrictBitsGenerator,
  Associate,
  Exact,
  Match,
  MaybeMatch,
  Send,
  Equal,
  NotEqual,
  ExactlyEqual,
  ExactlyNotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Append,
  Subtract,
  Plus,
  Minus,
  Star,
  Slash,
  /** A character that Erlang scans but no rule of its grammar takes, such as `@`. */
  Stray,
}

/** Kinds are kept in bytes. */
export const TOKEN_KINDS = 256;

/** 1 for each of these kinds, and 0 for the others. */
export function tokenTable(kinds: readonly Token[]): Uint8Array {
  const table = new Uint8Array(TOKEN_KINDS);
  for (const kind of kinds) table[kind] = 1;
  return table;
}

/** The kinds that stand for many texts, or for none. Every other kind needs a spelling below. */
type Unspelled =
  | Token.EndOfForm
  | Token.Invalid
  | Token.Dot
  | Token.Stray
  | Token.Atom
  | Token.Variable
  | Token.Integer
  | Token.Float
  | Token.Char
  | Token.String
  | Token.Sigil;

export const SPELLINGS: Record<Exclude<Token, Unspelled>, string> = {
  [Token.After]: "after",
  [Token.And]: "and",
  [Token.Andalso]: "andalso",
  [Token.Band]: "band",
  [Token.Begin]: "begin",
  [Token.Bnot]: "bnot",
  [Token.Bor]: "bor",
  [Token.Bsl]: "bsl",
  [Token.Bsr]: "bsr",
  [Token.Bxor]: "bxor",
  [Token.Case]: "case",
  [Token.Catch]: "catch",
  [Token.Cond]: "cond",
  [Token.Div]: "div",
  [Token.Else]: "else",
  [Token.End]: "end",
  [Token.Fun]: "fun",
  [Token.If]: "if",
  [Token.Let]: "let",
  [Token.Maybe]: "maybe",
  [Token.Not]: "not",
  [Token.Of]: "of",
  [Token.Or]: "or",
  [Token.Orelse]: "orelse",
  [Token.Receive]: "receive",
  [Token.Rem]: "rem",
  [Token.Try]: "try",
  [Token.When]: "when",
  [Token.Xor]: "xor",
  [Token.OpenParen]: "(",
  [Token.CloseParen]: ")",
  [Token.OpenBracket]: "[",
  [Token.CloseBracket]: "]",
  [Token.OpenBrace]: "{",
  [Token.CloseBrace]: "}",
  [Token.OpenBits]: "<<",
  [Token.CloseBits]: ">>",
  [Token.Comma]: ",",
  [Token.Semicolon]: ";",
  [Token.Colon]: ":",
  [Token.DoubleColon]: "::",
  [Token.Period]: ".",
  [Token.Range]: "..",
  [Token.Ellipsis]: "...",
  [Token.Hash]: "#",
  [Token.Question]: "?",
  [Token.Bar]: "|",
  [Token.DoubleBar]: "||",
  [Token.Zip]: "&&",
  [Token.Arrow]: "->",
  [Token.ListGenerator]: "<-",
  [Token.StrictListGenerator]: "<:-",
  [Token.BitsGenerator]: "<=",
  [Token.StrictBitsGenerator]: "<:=",
  [Token.Associate]: "=>",
  [Token.Exact]: ":=",
  [Token.Match]: "=",
  [Token.MaybeMatch]: "?=",
  [Token.Send]: "!",
  [Token.Equal]: "==",
  [Token.NotEqual]: "/=",
  [Token.ExactlyEqual]: "=:=",
  [Token.ExactlyNotEqual]: "=/=",
  [Token.Less]: "<",
  [Token.LessOrEqual]: "=<",
  [Token.Greater]: ">",
  [Token.GreaterOrEqual]: ">=",
  [Token.Append]: "++",
  [Token.Subtract]: "--",
  [Token.Plus]: "+",
  [Token.Minus]: "-",
  [Token.Star]: "*",
  [Token.Slash]: "/",
};

/** A trie over ASCII: `next[state * 128 + byte]` is the next state, or 0 where no word goes on. */
const STATES = Object.values(SPELLINGS).join("").length + 1;
const NEXT_STATES = new Uint16Array(STATES * 128);
/** The kind that each state spells, or `Token.Stray`. */
const STATE_KINDS = new Uint8Array(STATES).fill(Token.Stray);
const KEYWORDS = new Uint8Array(TOKEN_KINDS);
export const TOKEN_LENGTHS = new Uint8Array(TOKEN_KINDS).fill(1);
/** By `keywordSlot`: 1 if a keyword has that slot. Few other atoms do. */
export const KEYWORD_SLOTS = new Uint8Array(4096);

export function keywordSlot(first: number, last: number, length: number): number {
  return ((first & 31) << 7) ^ ((last & 31) << 2) ^ (length & 127);
}

let states = 1;
for (const [key, text] of Object.entries(SPELLINGS)) {
  let state = 0;
  for (const letter of text) {
    const edge = state * 128 + letter.charCodeAt(0);
    NEXT_STATES[edge] ||= states++;
    state = NEXT_STATES[edge];
  }
  const kind = Number(key);
  STATE_KINDS[state] = kind;
  KEYWORDS[kind] = Number(text[0] >= "a" && text[0] <= "z");
  TOKEN_LENGTHS[kind] = text.length;
  const slot = keywordSlot(text.charCodeAt(0), text.charCodeAt(text.length - 1), text.length);
  KEYWORD_SLOTS[slot] |= KEYWORDS[kind];
}

/** The keyword that an ASCII name spells, or `Token.Atom`. */
export function wordKind(source: Uint8Array, start: number, end: number): Token {
  let state = 0;
  for (let at = start; at < end; at++) {
    state = NEXT_STATES[state * 128 + source[at]];
    if (state === 0) return Token.Atom;
  }
  return STATE_KINDS[state] === Token.Stray ? Token.Atom : STATE_KINDS[state];
}

/** The longest punctuation at `start`, or `Token.Stray`. */
export function punctuationKind(source: Uint8Array, start: number): Token {
  let kind = Token.Stray;
  let state = 0;
  for (let at = start; at < source.length && source[at] < 128; at++) {
    state = NEXT_STATES[state * 128 + source[at]];
    if (state === 0) break;
    if (STATE_KINDS[state] !== Token.Stray) kind = STATE_KINDS[state];
  }
  return kind;
}

export function isKeyword(kind: Token): boolean {
  return KEYWORDS[kind] === 1;
}

export function isOpeningBracket(kind: Token): boolean {
  return (
    kind === Token.OpenParen ||
    kind === Token.OpenBracket ||
    kind === Token.OpenBrace ||
    kind === Token.OpenBits
  );
}

export function isClosingBracket(kind: Token): boolean {
  return (
    kind === Token.CloseParen ||
    kind === Token.CloseBracket ||
    kind === Token.CloseBrace ||
    kind === Token.CloseBits
  );
}

/** A name or a literal: a token whose text is its own. */
export function isValue(kind: Token): boolean {
  return VALUES.includes(kind);
}

const VALUES = [
  Token.Atom,
  Token.Variable,
  Token.Integer,
  Token.Float,
  Token.Char,
  Token.String,
  Token.Sigil,
];

/** `maybe` and `else` are atoms wherever the parser takes them as leaves. */
export function isAtom(kind: Token): boolean {
  return kind === Token.Atom || kind === Token.Maybe || kind === Token.Else;
}

/** Facts about a token or a comment and the gap before it, as bits. */
export enum Flag {
  /** Starts on a later line than the token or comment before it ends. */
  StartsLine = 1,
  /** A blank line lies directly above. */
  BlankLineAbove = 2,
  NonAscii = 4,
  /** Holds a raw line feed. */
  Multiline = 8,
  /** A triple-quoted string whose every line has a margin, which may be changed. */
  TripleQuoted = 16,
  /** Set by the parser: a line starts in this gap if parentheses round an operand are left out. */
  StartsLineWithinParens = 32,
  /** `$` and a space, which is printed as `$\s`. */
  SpaceCharacter = 64,
}

/** Of a token that cannot be copied as one run of ASCII. */
export const NEEDS_CARE = Flag.NonAscii | Flag.Multiline | Flag.SpaceCharacter;
export const ANY_LINE_START = Flag.StartsLine | Flag.StartsLineWithinParens;
