/** Reads the query language of OTP's xref. docs/xref.md describes it. */
import { atomValue, integerValue, stringValue } from "../syntax/literals.js";
import { type SourceToken, tokenize } from "../syntax/tokenize.js";

export const LEVELS = ["Fun", "Mod", "App"] as const;
/** What a vertex is, from the particular to the general. */
export type Level = (typeof LEVELS)[number];

/** A mistake in a query, or something that it may not ask. */
export class QueryError extends Error {
  constructor(
    message: string,
    /** An offset in the query. */
    readonly at: number,
  ) {
    super(message);
  }
}

/** A function, or else a module or an application. */
export type Name = { at: number } & (
  | { atom: string }
  | { module: string; name: string; arity: number }
);

/** Of one part of a name. Absent for `_`. */
export type NamePattern = RegExp | string | undefined;

export type Query = { at: number } & (
  | { type: "variable"; name: string }
  /** Each of `items` is a vertex, or a call of one by another. */
  | { type: "set"; items: ([Name] | [Name, Name])[]; level?: Level }
  | { type: "chain"; names: Name[]; level?: Level }
  /** One part for a module or an application, and three for a function. */
  | { type: "pattern"; parts: NamePattern[]; level: Level }
  | { type: "cast"; level: Level; operand: Query }
  | { type: "unary"; operator: UnaryOperator; operand: Query }
  | { type: "binary"; operator: BinaryOperator; left: Query; right: Query }
);

export interface Statement {
  /** The variable that it assigns. */
  variable?: { name: string; at: number };
  value: Query;
}

const WORD_OPERATORS = [
  "closure",
  "components",
  "condensation",
  "domain",
  "range",
  "strict",
] as const;
export type UnaryOperator = (typeof WORD_OPERATORS)[number] | "#";
export type BinaryOperator = "+" | "-" | "*" | "|" | "||" | "|||" | "of";

/** From the loosest to the tightest. `#` binds between the second and the third. */
const BINARY_OPERATORS: BinaryOperator[][] = [["+", "-"], ["*"], ["|", "||", "|||"], ["of"]];
const COUNTED = 2;

/** It also bounds how deep a query nests. */
export const MOST_TOKENS = 2000;

/** Throws a `QueryError`. */
export function parseQuery(text: string): Statement[] {
  return new Parser(text).statements();
}

interface Word extends Pick<SourceToken, "category" | "text"> {
  at: number;
}

class Parser {
  private readonly words: Word[] = [];
  private index = 0;

  constructor(text: string) {
    let at = 0;
    for (const { category, text: written } of tokenize(text, {
      comments: true,
      whiteSpace: true,
    })) {
      const last = this.words.at(-1);
      if (written === "|" && last?.text === "||" && last.at + 2 === at)
        last.category = last.text = "|||";
      else if (category !== "white_space" && category !== "comment")
        this.words.push({ category, text: written, at });
      at += written.length;
      if (this.words.length > MOST_TOKENS)
        throw new QueryError(`a query may have ${MOST_TOKENS} words and signs at most`, at);
    }
    this.words.push({ category: "", text: "", at });
  }

  statements(): Statement[] {
    const statements = this.commaSeparated((): Statement => {
      const { category, text, at } = this.peek();
      if (category !== "var" || !["=", ":="].includes(this.peek(1).text))
        return { value: this.expression() };
      this.index += 2;
      return { variable: { name: text, at }, value: this.expression() };
    });
    if (this.peek().category !== "") this.fail("an operator");
    return statements;
  }

  private expression(tightness = 0): Query {
    if (tightness === BINARY_OPERATORS.length) return this.operand();
    let left = this.expression(tightness + 1);
    for (;;) {
      const { category, at } = this.peek();
      const operator = BINARY_OPERATORS[tightness].find((each) => each === category);
      if (operator === undefined) return left;
      this.index++;
      left = { type: "binary", operator, left, right: this.expression(tightness + 1), at };
    }
  }

  private operand(): Query {
    const { category, text, at } = this.peek();
    if (this.take("#"))
      return { type: "unary", operator: "#", operand: this.expression(COUNTED), at };
    const operator = WORD_OPERATORS.find((each) => each === text);
    if (operator && this.peek(1).text !== ":") {
      this.index++;
      return { type: "unary", operator, operand: this.operand(), at };
    }
    if (this.take("(")) {
      const level = this.peek(1).text === ")" ? this.level() : undefined;
      const inner = level ?? this.expression();
      this.expect(")");
      return typeof inner === "string"
        ? { type: "cast", level: inner, operand: this.operand(), at }
        : inner;
    }
    if (category === "var" && text !== "_") {
      this.index++;
      return { type: "variable", name: text, at };
    }
    return this.startsPattern() ? this.pattern() : this.constants();
  }

  /** Takes the next word if it is one. */
  private level(): Level | undefined {
    const { text, at } = this.peek();
    if (text === "Rel") throw new QueryError("Platen knows no releases, so there is no Rel", at);
    if (/^([ELX]?Lin|XXL)$/.test(text))
      throw new QueryError(
        `Platen has no line operators such as ${text}; "platen xref callers" gives lines`,
        at,
      );
    const level = LEVELS.find((each) => each === text);
    if (level) this.index++;
    return level;
  }

  private givenLevel(): Level | undefined {
    return this.take(":") ? (this.level() ?? this.fail("Fun, Mod or App")) : undefined;
  }

  private startsPattern(): boolean {
    const isOpen = (ahead: number) =>
      this.peek(ahead).category === "string" || this.peek(ahead).text === "_";
    if (isOpen(0) || this.peek(1).text !== ":") return isOpen(0);
    return isOpen(2) || (this.peek(3).text === "/" && isOpen(4));
  }

  private pattern(): Query {
    const { at, category } = this.peek();
    const first = this.namePattern(() => this.atom());
    if (category === "string" && this.peek(2).text !== "/") {
      const level = this.givenLevel();
      if (level === "Mod" || level === "App") return { type: "pattern", parts: [first], level, at };
      throw new QueryError(
        'a regular expression needs ": Mod" or ": App" after it, or the form module:function/arity',
        at,
      );
    }
    this.expect(":");
    const name = this.namePattern(() => this.atom());
    this.expect("/");
    const arity = this.namePattern(() => `${this.arity()}`);
    if ((this.givenLevel() ?? "Fun") !== "Fun")
      throw new QueryError("this stands for functions, so its type is Fun", at);
    return { type: "pattern", parts: [first, name, arity], level: "Fun", at };
  }

  private namePattern(exact: () => string): NamePattern {
    const { category, text, at } = this.peek();
    if (category !== "string" && text !== "_") return exact();
    this.index++;
    try {
      // The first fails for a text that only the parentheses of the second would make whole.
      return text === "_" ? undefined : new RegExp(`^(?:${new RegExp(stringValue(text)).source})$`);
    } catch {
      throw new QueryError(`${text} is no regular expression`, at);
    }
  }

  private constants(): Query {
    const { at } = this.peek();
    if (this.take("[")) {
      const items = this.commaSeparated(() => this.constant());
      this.expect("]");
      return { type: "set", items, level: this.givenLevel(), at };
    }
    if (this.peek().text !== "{" || this.startsFunctionTuple())
      return { type: "set", items: [this.constant()], level: this.givenLevel(), at };
    const names = this.tuple();
    const level = this.givenLevel();
    return names.length === 2
      ? { type: "set", items: [[names[0], names[1]]], level, at }
      : { type: "chain", names, level, at };
  }

  private constant(): [Name] | [Name, Name] {
    const { text, at } = this.peek();
    if (text === "{" && !this.startsFunctionTuple()) {
      const names = this.tuple();
      if (names.length !== 2)
        throw new QueryError("in a list, a tuple is a call or a function", at);
      return [names[0], names[1]];
    }
    const first = this.name();
    return this.take("->") ? [first, this.name()] : [first];
  }

  private tuple(): Name[] {
    this.expect("{");
    const names = this.commaSeparated(() => this.name());
    this.expect("}");
    return names;
  }

  /** `{Module, Function, Arity}`. */
  private startsFunctionTuple(): boolean {
    const [arity, isPair] = [this.peek(5), this.peek(2).text === "," && this.peek(4).text === ","];
    return (
      this.peek().text === "{" && isPair && (arity.category === "integer" || arity.text === "-")
    );
  }

  private name(): Name {
    const { at } = this.peek();
    const isTuple = this.startsFunctionTuple() && this.take("{");
    const module = this.atom();
    if (!isTuple && (this.peek().text !== ":" || this.peek(1).category === "var"))
      return { atom: module, at };
    this.expect(isTuple ? "," : ":");
    const name = this.atom();
    this.expect(isTuple ? "," : "/");
    const arity = this.arity();
    if (isTuple) this.expect("}");
    return { module, name, arity, at };
  }

  private atom(): string {
    const { category, text } = this.peek();
    if (!["atom", "maybe", "else"].includes(category)) this.fail("a name");
    this.index++;
    return atomValue(text);
  }

  private arity(): number {
    const sign = this.take("-") ? -1 : 1;
    if (this.peek().category !== "integer") this.fail("an arity");
    return sign * Number(integerValue(this.words[this.index++].text));
  }

  private commaSeparated<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.take(",")) items.push(read());
    return items;
  }

  private peek(ahead = 0): Word {
    return this.words[Math.min(this.index + ahead, this.words.length - 1)];
  }

  private take(category: string): boolean {
    const isThere = this.peek().category === category;
    if (isThere) this.index++;
    return isThere;
  }

  private expect(category: string): void {
    if (!this.take(category)) this.fail(`"${category}"`);
  }

  private fail(expected: string): never {
    const { text, at } = this.peek();
    throw new QueryError(
      `expected ${expected}, but ${text ? `found ${text}` : "the query ends"}`,
      at,
    );
  }
}
