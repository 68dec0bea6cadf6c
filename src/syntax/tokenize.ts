/** The library's view of the scanner: an object for each token, with erl_scan's categories. */
import { Byte } from "./characters.js";
import { isTextTooLarge, TOO_LARGE } from "./diagnostic.js";
import { splitSigil } from "./literals.js";
import { Locator } from "./positions.js";
import { problemAt, scanForm } from "./scanner.js";
import { Token } from "./token.js";
import { Tokens } from "./tokens.js";

export interface TokenizeOptions {
  /** Also return comments, each without the blanks at its end. A `#!` line is a comment. */
  comments?: boolean;
  /** Also return white space. With `comments` as well, the texts join to the input. */
  whiteSpace?: boolean;
}

/**
 * One of these names, or the text of a keyword or of punctuation, such as `case` or `->`.
 * `maybe` and `else` are keywords, as they are from OTP 27, even where the parser reads atoms.
 * `error` is text that is no token, and scanning goes on after it.
 */
export type TokenCategory =
  | "atom"
  | "var"
  | "integer"
  | "float"
  | "char"
  | "string"
  | "sigil_prefix"
  | "sigil_suffix"
  | "dot"
  | "comment"
  | "white_space"
  | "error"
  | (string & {});

export interface SourceToken {
  category: TokenCategory;
  /** As written. Unlike erl_scan's, a dot's text does not take in the white space after it. */
  text: string;
  /** Counted from 1. */
  line: number;
  /** In code points, counted from 1. */
  column: number;
  /** What is wrong, where the category is `error`. */
  message?: string;
}

const CATEGORIES = new Map<Token, TokenCategory>([
  [Token.Atom, "atom"],
  [Token.Variable, "var"],
  [Token.Integer, "integer"],
  [Token.Float, "float"],
  [Token.Char, "char"],
  [Token.String, "string"],
  [Token.Dot, "dot"],
]);

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * The tokens of Erlang source text. Never throws. As in erl_scan, a sigil is three tokens, of which
 * the suffix is usually empty, and a line feed is only ever the first character of white space.
 */
export function tokenize(text: string, options: TokenizeOptions = {}): SourceToken[] {
  if (isTextTooLarge(text)) {
    return [{ category: "error", text, line: 1, column: 1, message: TOO_LARGE }];
  }
  const source = encoder.encode(text);
  const list = new TokenList(source, options);
  const tokens = new Tokens();
  let offset = 0;
  do {
    offset = scanForm(source, offset, tokens);
    list.addForm(tokens);
  } while (tokens.count > 0);
  list.skipTo(source.length);
  return list.items;
}

class TokenList {
  readonly items: SourceToken[] = [];
  private readonly locator: Locator;
  private offset = 0;

  constructor(
    private readonly source: Uint8Array,
    private readonly options: TokenizeOptions,
  ) {
    this.locator = new Locator(source);
  }

  addForm(tokens: Tokens): void {
    const { comments } = tokens;
    let comment = 0;
    for (let index = 0; index <= tokens.count; index++) {
      for (; comment < comments.count && comments.nextTokens[comment] === index; comment++) {
        this.skipTo(comments.starts[comment]);
        if (this.options.comments) this.take("comment", comments.ends[comment]);
        else this.offset = comments.ends[comment];
      }
      if (index === tokens.count) return;
      const kind = tokens.kinds[index];
      const end = tokens.ends[index];
      this.skipTo(tokens.starts[index]);
      if (kind === Token.Sigil) this.takeSigil(tokens.text(index), end);
      else if (kind === Token.Invalid) this.takeError(end);
      else this.take(CATEGORIES.get(kind), end);
    }
  }

  /** Passes the white space before `end`. */
  skipTo(end: number): void {
    while (this.options.whiteSpace && this.offset < end) {
      let stop = this.offset + 1;
      while (stop < end && this.source[stop] !== Byte.LineFeed) stop++;
      this.take("white_space", stop);
    }
    this.offset = end;
  }

  private takeError(end: number): void {
    const message = problemAt(this.source, this.offset);
    this.take("error", end).message = message;
  }

  private takeSigil(text: string, end: number): void {
    const { prefix, suffix } = splitSigil(text);
    this.take("sigil_prefix", this.offset + 1 + encoder.encode(prefix).length);
    this.take("string", end - encoder.encode(suffix).length);
    this.take("sigil_suffix", end);
  }

  /** Without a `category`, the text is its own. */
  private take(category: TokenCategory | undefined, end: number): SourceToken {
    const text = decoder.decode(this.source.subarray(this.offset, end));
    const token = { category: category ?? text, text, ...this.locator.locate(this.offset) };
    this.items.push(token);
    this.offset = end;
    return token;
  }
}
