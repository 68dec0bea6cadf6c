/**
 * The variables of a makefile. Each has its usual value, which a plain `make` gives it, and the
 * values that some condition or target may give it. One that no makefile sets is empty.
 */
import { reachable } from "../../../common/collections.js";
import { applyFunction, UNKNOWN, wordsOf } from "./functions.js";
import { type Assignment, indexOutsideReferences } from "./statements.js";

/** Text that is still to be expanded. Few values are ever asked for, so even `:=` is put off. */
interface Piece {
  text: string;
  /** For `:=`: the variables as they were then, and what has been made of the text. */
  fixed?: { scope: Scope; usual?: string[]; possible?: string[] };
}

/** A value is its pieces with blanks between them. */
interface Variable {
  usual?: Piece[];
  possible: Piece[][];
  isExpandedAtOnce: boolean;
  isOverridden: boolean;
}

type Scope = ReadonlyMap<string, Variable>;

interface Context {
  isUsual: boolean;
  scope: Scope;
  /** Those of `call` and `foreach`. */
  locals: ReadonlyMap<string, string[]>;
  /** The variables that are being expanded. */
  active: readonly string[];
  depth: number;
}

/** Past any of these, a value counts as unknown. */
const MOST_VALUES = 64;
const MOST_DEPTH = 40;
const MOST_STEPS = 200_000;
const MOST_LENGTH = 1_000_000;

/** How many arguments a function has, where the last may hold commas. */
const ARITIES: Record<string, number | undefined> = {
  ...{ subst: 3, patsubst: 3, if: 3, foreach: 3, filter: 2, "filter-out": 2, findstring: 2 },
  ...{
    addprefix: 2,
    addsuffix: 2,
    word: 2,
    wordlist: 3,
    call: Infinity,
    or: Infinity,
    and: Infinity,
  },
};

export class Variables {
  private readonly all = new Map<string, Variable>();
  private steps = 0;

  /** `onEval` gets each text that `$(eval ...)` is given. */
  constructor(
    private readonly folder: string,
    private readonly onEval: (text: string, isUsual: boolean) => void,
  ) {}

  get names(): string[] {
    return [...this.all.keys()];
  }

  usual(text: string): string {
    this.steps = 0;
    return this.expand(text, freshContext(true, this.all))[0];
  }

  /** What `+=` adds under any condition is in all of them. */
  possible(text: string): string[] {
    this.steps = 0;
    return this.expand(text, freshContext(false, this.all));
  }

  /** Whether the text, or that of a variable which it may lead to, has the pattern. Nothing is expanded. */
  mayMention(text: string, pattern: RegExp): boolean {
    const textsBehind = (each: string) =>
      Array.from(each.matchAll(/(?:\$[({]?|call\s+)([\w.-]+)/g)).flatMap(([, name]) =>
        (this.all.get(name)?.possible ?? []).flat().map((piece) => piece.text),
      );
    return [...reachable([text], textsBehind)].some((each) => pattern.test(each));
  }

  /** Gives a variable a text in which nothing is to be expanded. */
  set(name: string, text: string): void {
    const usual = [{ text: escaped(text) }];
    this.all.set(name, { usual, possible: [usual], isExpandedAtOnce: true, isOverridden: false });
  }

  setDefault(name: string, text: string): void {
    const value = escaped(text);
    const flags = { isOverride: false, isForTarget: false };
    this.assign({ kind: "assignment", name, operator: "?", value, ...flags }, true, false);
  }

  /** `isUsual` says that a plain `make` comes to it, and `isCertain` that every run does. */
  assign(assignment: Assignment, isUsual: boolean, isCertain: boolean): void {
    const { operator, isOverride } = assignment;
    const name = this.usual(assignment.name);
    const old = this.all.get(name);
    const text = operator === "!" ? `$(shell ${assignment.value})` : assignment.value;
    const isExpandedAtOnce = operator === ":" || (operator === "+" && !!old?.isExpandedAtOnce);
    const isFixed = isExpandedAtOnce && text.includes("$");
    const piece: Piece = { text, fixed: isFixed ? { scope: new Map(this.all) } : undefined };
    const isHeeded =
      (isOverride || !old?.isOverridden) && (operator !== "?" || old?.usual === undefined);
    const before = old?.possible ?? [];
    const possible =
      operator === "+" && before.length > 0
        ? before.map((start) => [...start, piece])
        : [...(isCertain && isHeeded && operator !== "?" ? [] : before), [piece]];
    const usual = [...(operator === "+" ? (old?.usual ?? []) : []), piece];
    this.all.set(name, {
      usual: isUsual && isHeeded ? usual : old?.usual,
      possible,
      isExpandedAtOnce: isUsual && isHeeded ? isExpandedAtOnce : !!old?.isExpandedAtOnce,
      isOverridden: (isUsual && isOverride) || !!old?.isOverridden,
    });
    if (isFixed && /\$[({]eval\s/.test(text)) this.possible(`$(${name})`);
  }

  private expand(text: string, outer: Context): string[] {
    if (!text.includes("$")) return [text];
    if (outer.depth > MOST_DEPTH || this.steps++ > MOST_STEPS) return [UNKNOWN];
    const context = { ...outer, depth: outer.depth + 1 };
    let results = [""];
    let from = 0;
    for (let at = text.indexOf("$"); at >= 0; at = text.indexOf("$", from)) {
      const closer = { "(": ")", "{": "}" }[text[at + 1]];
      const end = closer ? closingBracket(text, at + 1, closer) : at + 1;
      const inside = closer ? text.slice(at + 2, end) : (text[end] ?? "");
      const all = inside === "$" ? ["$"] : limited(this.reference(inside, context));
      // The text round this reference is still known.
      const values = all.length * results.length > MOST_VALUES ? [UNKNOWN] : all;
      const literal = text.slice(from, at);
      results = limited(results.flatMap((start) => values.map((each) => start + literal + each)));
      from = end + 1;
    }
    return results.map((start) => start + text.slice(from));
  }

  private reference(inside: string, context: Context): string[] {
    const [, name, rest] = /^([a-z-]+)\s+(.*)/s.exec(inside) ?? [];
    if (name !== undefined) return this.call(name, argumentsIn(rest, ARITIES[name] ?? 1), context);
    return this.expand(inside, context).flatMap((text) => {
      const [, variable, from, to] = /^([^:]+):([^=]*)=(.*)/.exec(text) ?? [];
      if (variable === undefined) return this.valuesOf(text, context);
      const patterns = from.includes("%") ? [from, to] : [`%${from}`, `%${to}`];
      return this.valuesOf(variable, context).map((value) =>
        applyFunction("patsubst", [...patterns, value], this.folder),
      );
    });
  }

  private valuesOf(name: string, context: Context): string[] {
    if (name.includes(UNKNOWN)) return [UNKNOWN];
    if (/^[@<^?*+|][DF]?$/.test(name)) return ["file"];
    const local = context.locals.get(name);
    if (local !== undefined) return local;
    // With both branches of each `if` taken, no recursion would end.
    if (!context.isUsual && context.active.includes(name)) return [UNKNOWN];
    const inner = { ...context, active: [...context.active, name] };
    const variable = context.scope.get(name);
    const values = context.isUsual ? [variable?.usual ?? []] : (variable?.possible ?? [[]]);
    return values.flatMap((pieces) => {
      let results = [""];
      for (const piece of pieces) {
        const ends = this.expandPiece(piece, inner);
        results = limited(
          results.flatMap((start) => ends.map((end) => (start ? `${start} ${end}` : end))),
        );
      }
      return results;
    });
  }

  private expandPiece({ text, fixed }: Piece, context: Context): string[] {
    if (fixed === undefined) return this.expand(text, context);
    const mode = context.isUsual ? "usual" : "possible";
    fixed[mode] ??= this.expand(text, freshContext(context.isUsual, fixed.scope));
    return fixed[mode];
  }

  private call(name: string, args: readonly string[], context: Context): string[] {
    const expanded = (at: number) => this.expand(args[at] ?? "", context);
    const having = (locals: [string, string[]][]) => ({
      ...context,
      locals: new Map([...context.locals, ...locals]),
    });
    if (name === "if") {
      if (!context.isUsual) return [...expanded(1), ...expanded(2)];
      const test = expanded(0)[0].trim();
      return test.includes(UNKNOWN) ? [UNKNOWN] : expanded(test === "" ? 2 : 1);
    }
    if (name === "or" || name === "and") {
      const values = args.flatMap((_, at) => expanded(at)).map((each) => each.trim());
      if (!context.isUsual) return name === "or" ? values : expanded(args.length - 1);
      if (name === "or") return [values.find(Boolean) ?? ""];
      return values.includes("") ? [""] : values.slice(-1);
    }
    if (name === "foreach") {
      const results = [...new Set(expanded(1).flatMap(wordsOf))].flatMap((word) =>
        this.expand(args[2] ?? "", having([[args[0].trim(), [word]]])),
      );
      return [results.join(" ")];
    }
    if (name === "call") {
      const inner = having(args.map((_, at) => [`${at}`, expanded(at)]));
      return expanded(0).flatMap((callee) =>
        context.scope.has(callee.trim()) ? this.valuesOf(callee.trim(), inner) : UNKNOWN,
      );
    }
    if (name === "eval") {
      for (const text of expanded(0)) this.onEval(text, context.isUsual);
      return [""];
    }
    let choices: string[][] = [[]];
    for (const values of args.map((_, at) => expanded(at)))
      choices = choices.flatMap((start) => values.map((each) => [...start, each]));
    if (choices.length > MOST_VALUES) return [UNKNOWN];
    return choices.map((each) => applyFunction(name, each, this.folder));
  }
}

function freshContext(isUsual: boolean, scope: Scope): Context {
  return { isUsual, scope, locals: new Map(), active: [], depth: 0 };
}

export function argumentsIn(text: string, most: number): string[] {
  const comma = most > 1 ? indexOutsideReferences(text, ",") : -1;
  return comma < 0
    ? [text]
    : [text.slice(0, comma), ...argumentsIn(text.slice(comma + 1), most - 1)];
}

function closingBracket(text: string, opener: number, closer: string): number {
  let at = opener;
  for (let depth = 0; at < text.length; at++) {
    if (text[at] === text[opener]) depth++;
    else if (text[at] === closer && --depth === 0) break;
  }
  return at;
}

function escaped(text: string): string {
  return text.replaceAll("$", () => "$$");
}

function limited(values: string[]): string[] {
  const distinct = values.length > 1 ? [...new Set(values)] : values;
  const isTooMuch =
    distinct.length > MOST_VALUES || distinct.some(({ length }) => length > MOST_LENGTH);
  return isTooMuch ? [UNKNOWN] : distinct;
}
