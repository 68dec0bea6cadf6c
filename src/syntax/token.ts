/** The kind of a token. */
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

export const TOKEN_KINDS = Token.Stray + 1;

/** In the order of their kinds, from `Token.After`. */
export const KEYWORDS: readonly string[] = (
  "after and andalso band begin bnot bor bsl bsr bxor case catch cond div else end fun if let " +
  "maybe not of or orelse receive rem try when xor"
).split(" ");

/** In the order of their kinds, from `Token.OpenParen`. */
export const PUNCTUATION: readonly string[] = (
  "( ) [ ] { } << >> , ; : :: . .. ... # ? | || && -> <- <:- <= <:= => := = ?= ! " +
  "== /= =:= =/= < =< > >= ++ -- + - * /"
).split(" ");

export function isKeyword(kind: Token): boolean {
  return kind >= Token.After && kind <= Token.Xor;
}

/** `maybe` and `else` are atoms wherever the parser takes them as leaves. */
export function isAtom(kind: Token): boolean {
  return kind === Token.Atom || kind === Token.Maybe || kind === Token.Else;
}

/** The text of a keyword or of punctuation. */
export function spelling(kind: Token): string {
  if (kind === Token.Dot) return ".";
  return isKeyword(kind) ? KEYWORDS[kind - Token.After] : PUNCTUATION[kind - Token.OpenParen];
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
}

export const ANY_LINE_START = Flag.StartsLine | Flag.StartsLineWithinParens;
