/**
 * Reads terms as `file:consult` does. The parser cannot serve, since a list in the abstract format
 * nests deeper than its limit.
 */

import { BadInput, listOf, MAX_TERM_DEPTH, type Term, TOO_DEEP, Tuple } from "../common/term.js";
import { atomValue, charValue, floatValue, integerValue, stringValue } from "../syntax/literals.js";
import { Locator } from "../syntax/positions.js";
import { scanForm } from "../syntax/scanner.js";
import { isAtom, Token } from "../syntax/token.js";
import { Tokens } from "../syntax/tokens.js";

/** The terms of a UTF-8 source. The last needs no dot. */
export function readWrittenTerms(source: Uint8Array): Term[] {
  const tokens = new Tokens();
  const terms: Term[] = [];
  for (let at = scanForm(source, 0, tokens); tokens.count > 0; at = scanForm(source, at, tokens)) {
    terms.push(new TermReader(tokens).read());
  }
  return terms;
}

interface Open {
  closer: Token;
  isMap: boolean;
  items: Term[];
  hasTail: boolean;
}

class TermReader {
  private at = 0;

  constructor(private readonly tokens: Tokens) {}

  read(): Term {
    const stack: Open[] = [];
    for (;;) {
      const opened = this.opening();
      if (opened && !this.accept(opened.closer)) {
        if (stack.push(opened) > MAX_TERM_DEPTH) throw new BadInput(TOO_DEEP);
        continue;
      }
      let term = opened ? closed(opened) : this.literal();
      for (let open = stack.at(-1); ; open = stack.at(-1)) {
        if (open === undefined) {
          if (!this.accept(Token.Dot)) this.expect(Token.EndOfForm);
          return term;
        }
        if (this.continues(open, term)) break;
        term = closed(open);
        stack.pop();
      }
    }
  }

  private opening(): Open | undefined {
    const isMap = this.accept(Token.Hash);
    if (isMap) this.expect(Token.OpenBrace);
    const isBraced = isMap || this.accept(Token.OpenBrace);
    if (!isBraced && !this.accept(Token.OpenBracket)) return undefined;
    return {
      closer: isBraced ? Token.CloseBrace : Token.CloseBracket,
      isMap,
      items: [],
      hasTail: false,
    };
  }

  /** Adds `term`, and reads the separator or the bracket after it. */
  private continues(open: Open, term: Term): boolean {
    const count = open.items.push(term);
    if (open.isMap && count % 2 === 1) return this.expect(Token.Associate);
    if (!open.hasTail) {
      open.hasTail = open.closer === Token.CloseBracket && this.accept(Token.Bar);
      if (open.hasTail || this.accept(Token.Comma)) return true;
    }
    return !this.expect(open.closer);
  }

  private literal(): Term {
    const { tokens } = this;
    const sign = this.accept(Token.Minus) ? -1 : 1;
    const text = tokens.text(this.at);
    if (this.accept(Token.Float)) return { kind: "float", value: sign * floatValue(text) };
    if (this.accept(Token.Integer)) {
      const value = BigInt(sign) * integerValue(text);
      return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    }
    if (sign < 0) this.fail();
    if (this.accept(Token.Char)) return charValue(text).codePointAt(0) as number;
    if (tokens.kinds[this.at] === Token.String) return this.characters();
    if (this.accept(Token.OpenBits)) return this.bits();
    if (!this.accept(Token.Fun)) return this.atom();
    const module = this.atom();
    this.expect(Token.Colon);
    const name = this.atom();
    this.expect(Token.Slash);
    return { kind: "fun", items: [module, name, this.integer()] };
  }

  private atom(): string {
    if (!isAtom(this.tokens.kinds[this.at])) this.fail();
    return atomValue(this.tokens.text(this.at++));
  }

  private integer(): number {
    this.expect(Token.Integer);
    return Number(integerValue(this.tokens.text(this.at - 1)));
  }

  private characters(): number[] {
    let text = "";
    while (this.accept(Token.String)) text += stringValue(this.tokens.text(this.at - 1));
    return Array.from(text, (character) => character.codePointAt(0) as number);
  }

  /** As `~p`, `~tp` and `~w` write them. */
  private bits(): Term {
    const bytes: number[] = [];
    let lastBits = 8;
    while (!this.accept(Token.CloseBits)) {
      if (lastBits < 8) this.fail();
      if (bytes.length > 0) this.expect(Token.Comma);
      if (this.tokens.kinds[this.at] === Token.String) {
        const points = this.characters();
        const isUtf8 = this.accept(Token.Slash);
        if (isUtf8 && this.atom() !== "utf8") this.fail();
        for (const point of points)
          bytes.push(...(isUtf8 ? Buffer.from(String.fromCodePoint(point)) : [point]));
      } else {
        const value = this.integer();
        if (this.accept(Token.Colon)) lastBits = this.integer();
        if (lastBits < 1 || lastBits > 8) this.fail();
        bytes.push(value << (8 - lastBits));
      }
    }
    return { kind: "bits", bytes: Uint8Array.from(bytes), lastBits };
  }

  private accept(kind: Token): boolean {
    if (this.tokens.kinds[this.at] !== kind) return false;
    this.at++;
    return true;
  }

  private expect(kind: Token): true {
    return this.accept(kind) || this.fail();
  }

  private fail(): never {
    const { source, starts, count } = this.tokens;
    const { line, column } = new Locator(source).locate(starts[this.at]);
    const problem =
      this.at < count
        ? `"${this.tokens.text(this.at).slice(0, 40)}" cannot stand in a term`
        : "the term is cut short";
    throw new BadInput(`line ${line}, column ${column}: ${problem}`);
  }
}

function closed({ closer, isMap, items, hasTail }: Open): Term {
  if (closer === Token.CloseBrace) return isMap ? { kind: "map", items } : new Tuple(items);
  return hasTail ? listOf(items, items.pop() as Term) : items;
}
