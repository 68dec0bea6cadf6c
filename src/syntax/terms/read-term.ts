/**
 * Reads terms from tokens. The parser cannot serve, since a list in the abstract format nests deeper
 * than its limit.
 */
import {
  atomValue,
  charValue,
  floatValue,
  integerValue,
  sigilContent,
  splitSigil,
  stringValue,
} from "../literals.js";
import { Locator } from "../positions.js";
import { scanForm } from "../scanner.js";
import { isAtom, isClosingBracket, isOpeningBracket, Token } from "../token.js";
import { Tokens } from "../tokens.js";
import {
  BadInput,
  codePoints,
  listOf,
  MAX_TERM_DEPTH,
  membersOf,
  type Term,
  TOO_DEEP,
  tupleOf,
} from "./term.js";

export interface TermTokens {
  kinds: Uint8Array;
  text(token: number): string;
}

/** For the items of each list, tuple and map: the first and the last token of each, in turn. */
export type ItemTokens = Map<Term[], number[]>;

/** The terms of a UTF-8 source, as `file:consult` reads them. The last needs no dot. */
export function readTerms(source: Uint8Array): Term[] {
  const tokens = new Tokens();
  const refuse = (token: number): never => {
    const { line, column } = new Locator(source).locate(tokens.starts[token]);
    const problem =
      token < tokens.count
        ? `"${tokens.text(token).slice(0, 40)}" cannot stand in a term`
        : "the term is cut short";
    throw new BadInput(`line ${line}, column ${column}: ${problem}`);
  };
  const terms: Term[] = [];
  for (let at = scanForm(source, 0, tokens); tokens.count > 0; at = scanForm(source, at, tokens)) {
    terms.push(new TermReader(tokens, 0, refuse).read(Token.Dot));
  }
  return terms;
}

/**
 * The term that starts at token `from` and runs to the dot of a form that parses. Any part that is
 * no term becomes `code`. As in an attribute, `f/1` is `{f, 1}`, and `m:f/1` is `{m, f, 1}`.
 */
export function readLeniently(tokens: TermTokens, from: number, items?: ItemTokens): Term {
  return new TermReader(tokens, from, undefined, items).read(Token.Dot);
}

/** The values of an attribute that parses, each read as by `readLeniently`. */
export function readAttributeValues(tokens: TermTokens): Term[] {
  if (tokens.kinds[2] !== Token.OpenParen) return [readLeniently(tokens, 2)];
  const reader = new TermReader(tokens, 3);
  const values: Term[] = [];
  do values.push(reader.read(Token.CloseParen, Token.Comma));
  while (reader.accept(Token.Comma));
  return values;
}

/** A bracket whose items are being read. */
interface Open {
  closer: Token;
  isMap: boolean;
  hasTail: boolean;
  items: Term[];
  /** The first and the last token of each item. */
  spans: number[];
  opener: number;
}

/** Thrown, and caught, where the reader is lenient. */
const NO_TERM = Symbol("no term");
const CODE: Term = { kind: "code" };
const encoder = new TextEncoder();

class TermReader {
  private readonly kinds: Uint8Array;

  constructor(
    private readonly tokens: TermTokens,
    private at: number,
    /** Throws for a token that cannot stand where it does. Without it, the reader is lenient. */
    private readonly refuse?: (token: number) => never,
    private readonly itemTokens?: ItemTokens,
  ) {
    this.kinds = tokens.kinds;
  }

  /** Stops before one of `enders`, or at the end of the form. */
  read(...enders: Token[]): Term {
    const stack: Open[] = [];
    for (;;) {
      let first = this.at;
      const opened = this.opening();
      if (opened && !this.accept(opened.closer)) {
        if (stack.push(opened) > MAX_TERM_DEPTH) throw new BadInput(TOO_DEEP);
        continue;
      }
      let term = opened ? this.closed(opened) : this.literalOrCode();
      for (let open = stack.at(-1); ; open = stack.at(-1)) {
        const kind = this.kinds[this.at];
        const isEnded = open ? mayFollowItem(open, kind) : enders.includes(kind);
        if (term === CODE || !(isEnded || (kind === Token.EndOfForm && !open)))
          term = this.skipCode(first);
        if (open === undefined) return term;
        if (this.continues(open, term, first)) break;
        [term, first] = [this.closed(open), open.opener];
        stack.pop();
      }
    }
  }

  accept(kind: Token): boolean {
    if (this.kinds[this.at] !== kind) return false;
    this.at++;
    return true;
  }

  private opening(): Open | undefined {
    const opener = this.at;
    const isMap = this.kinds[opener] === Token.Hash && this.kinds[opener + 1] === Token.OpenBrace;
    const closer = CLOSERS.get(this.kinds[isMap ? opener + 1 : opener]);
    if (closer === undefined) return undefined;
    this.at += isMap ? 2 : 1;
    return { closer, isMap, hasTail: false, items: [], spans: [], opener };
  }

  /** Adds `term`, and takes the separator or the bracket after it. True if another item follows. */
  private continues(open: Open, term: Term, first: number): boolean {
    const add = (item: Term) => {
      open.items.push(item);
      if (this.itemTokens) open.spans.push(first, this.at - 1);
    };
    add(term);
    if (isAfterKey(open, 0)) {
      if (this.accept(Token.Associate)) return true;
      add(CODE);
    }
    if (this.accept(Token.Bar)) open.hasTail = true;
    else if (!this.accept(Token.Comma)) {
      this.accept(open.closer);
      return false;
    }
    return true;
  }

  private closed({ closer, isMap, items, spans, hasTail }: Open): Term {
    this.itemTokens?.set(items, spans);
    if (closer === Token.CloseParen) return items.length === 1 ? items[0] : CODE;
    if (closer === Token.CloseBrace) return { kind: isMap ? "map" : "tuple", items };
    return hasTail ? listOf(items, items.pop() as Term) : items;
  }

  /** Goes from `first` to the comma, the bracket or the dot that ends the item. */
  private skipCode(first: number): Term {
    this.refuse?.(this.at);
    this.at = first;
    for (let depth = 0; ; this.at++) {
      const kind = this.kinds[this.at];
      if (kind === Token.Dot || kind === Token.EndOfForm) return CODE;
      if (depth === 0 && (kind === Token.Comma || isClosingBracket(kind))) return CODE;
      if (isOpeningBracket(kind)) depth++;
      else if (isClosingBracket(kind)) depth--;
    }
  }

  private literalOrCode(): Term {
    try {
      return this.literal();
    } catch (thrown) {
      if (thrown === NO_TERM) return CODE;
      throw thrown;
    }
  }

  private literal(): Term {
    const sign = this.accept(Token.Minus) ? -1 : 1;
    const kind = this.kinds[this.at];
    if (kind === Token.Float) return { kind: "float", value: sign * floatValue(this.take()) };
    if (kind === Token.Integer) return integerOf((sign < 0 ? "-" : "") + this.take());
    if (sign < 0) this.fail();
    if (kind === Token.Char) return charValue(this.take()).codePointAt(0) as number;
    if (kind === Token.String) return { kind: "string", value: this.characters() };
    if (kind === Token.Sigil) return this.sigil();
    if (this.accept(Token.OpenBits)) return this.bits();
    if (!this.accept(Token.Fun)) return this.refuse ? this.atom() : this.atomOrFunctionName();
    const module = this.atom();
    this.expect(Token.Colon);
    const name = this.atom();
    this.expect(Token.Slash);
    return { kind: "fun", items: [module, name, this.integer()] };
  }

  private atomOrFunctionName(): Term {
    const parts: Term[] = [this.atom()];
    if (this.accept(Token.Colon)) parts.push(this.atom());
    if (this.accept(Token.Slash)) parts.push(this.integer());
    return parts.length === 1 ? parts[0] : tupleOf(...parts);
  }

  private atom(): string {
    return isAtom(this.kinds[this.at]) ? atomValue(this.take()) : this.fail();
  }

  private integer(): number {
    return this.kinds[this.at] === Token.Integer ? Number(integerOf(this.take())) : this.fail();
  }

  private characters(): string {
    let text = "";
    while (this.kinds[this.at] === Token.String) text += stringValue(this.take());
    return text;
  }

  private sigil(): Term {
    const parts = splitSigil(this.take());
    const value = sigilContent(parts);
    return parts.prefix.toLowerCase() === "s"
      ? { kind: "string", value }
      : { kind: "bits", bytes: encoder.encode(value), lastBits: 8 };
  }

  /** As `~p`, `~tp` and `~w` write them. People mean text, so the lenient reader takes UTF-8. */
  private bits(): Term {
    const bytes: number[] = [];
    let lastBits = 8;
    for (const first = this.at; !this.accept(Token.CloseBits); ) {
      if (lastBits < 8) this.fail();
      if (this.at > first) this.expect(Token.Comma);
      if (this.kinds[this.at] === Token.String) {
        const text = this.characters();
        const isUtf8 = this.accept(Token.Slash);
        if (isUtf8 && this.atom() !== "utf8") this.fail();
        const encoded = isUtf8 || !this.refuse ? encoder.encode(text) : codePoints(text);
        for (const byte of encoded) bytes.push(byte);
      } else {
        const value = this.integer();
        if (this.accept(Token.Colon)) lastBits = this.integer();
        if (lastBits < 1 || lastBits > 8) this.fail();
        bytes.push(value << (8 - lastBits));
      }
    }
    return { kind: "bits", bytes: Uint8Array.from(bytes), lastBits };
  }

  private take(): string {
    return this.tokens.text(this.at++);
  }

  private expect(kind: Token): void {
    if (!this.accept(kind)) this.fail();
  }

  private fail(): never {
    this.refuse?.(this.at);
    throw NO_TERM;
  }
}

function integerOf(text: string): number | bigint {
  if (Number.isSafeInteger(Number(text))) return Number(text) || 0;
  const value = text[0] === "-" ? -integerValue(text.slice(1)) : integerValue(text);
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

const CLOSERS = new Map([
  [Token.OpenBrace, Token.CloseBrace],
  [Token.OpenBracket, Token.CloseBracket],
  [Token.OpenParen, Token.CloseParen],
]);

/** Whether the last item is a map's key, once `pending` more are added. */
function isAfterKey({ isMap, items }: Open, pending: number): boolean {
  return isMap && (items.length + pending) % 2 === 1;
}

function mayFollowItem(open: Open, kind: Token): boolean {
  if (isAfterKey(open, 1)) return kind === Token.Associate;
  if (kind === open.closer) return true;
  if (open.hasTail) return false;
  return kind === Token.Comma || (kind === Token.Bar && open.closer === Token.CloseBracket);
}

/** The term that a text without a dot is, or the members of that list. None if it is no term. */
export function termsIn(text: string): Term[] {
  try {
    return text === "" ? [] : membersOf(readTerms(new TextEncoder().encode(`${text}\n.`)));
  } catch (error) {
    if (error instanceof BadInput) return [];
    throw error;
  }
}
