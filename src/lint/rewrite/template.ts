/** Erlang text with holes, in which `$1` stands for the first argument of a call. */
import { atomIn, eachNode } from "../../analysis/form/expressions.js";
import { FormReader } from "../../analysis/form/form-reader.js";
import type { Word } from "../../analysis/form/words.js";
import type { Span } from "../../analysis/locations.js";
import { memoized } from "../../common/memoized.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { Token } from "../../syntax/token.js";
import type { Expression } from "../../tree/nodes.js";

export interface Hole extends Span {
  /** From 0. */
  argument: number;
  /** Whether it stands beside an operator. */
  isOperand: boolean;
}

/** A template in pieces, to go round the parentheses and commas of an old call. */
export interface Frame {
  beforeOpener: string;
  afterOpener: string;
  afterArguments: string[];
  afterCloser: string;
}

export class Template {
  static readonly of = memoized((text: string) => new Template(text));

  readonly root: Expression;
  /** In the order of the text. */
  readonly holes: Hole[] = [];
  private readonly words: Word[];

  private constructor(private readonly text: string) {
    const reader = new FormReader();
    reader.scan({ text: `${text}.`, bytes: new TextEncoder().encode(`${text}.`) }, 0, 0);
    this.words = reader.toWords();
    const form = reader.parse();
    if (form instanceof ParseFailure || form.type !== "ExpressionForm")
      throw new Error(`the template ${text} is no expression`);
    this.root = form.expressions[0];
    // To the scanner, `$1` is a character.
    eachNode(form, (node, parent) => {
      if (node.type !== "Character") return;
      const argument = node.value - "1".charCodeAt(0);
      const isOperand = parent?.type === "BinaryOperation" || parent?.type === "UnaryOperation";
      this.holes.push({ ...reader.spanOf(node), argument, isOperand });
    });
  }

  countUsesOf(argument: number): number {
    return this.holes.filter((hole) => hole.argument === argument).length;
  }

  /** Whether it has each of so many arguments once, and in their order. */
  keepsArguments(arity: number): boolean {
    return this.holes.length === arity && this.holes.every(({ argument }, at) => argument === at);
  }

  /** If it only passes so many arguments on to another function: that one's name, with its module. */
  newName(arity: number): string | undefined {
    const { root } = this;
    if (root.type !== "Call" || root.callee.type !== "QualifiedName") return undefined;
    const passesOn =
      this.keepsArguments(arity) && root.arguments.every(({ type }) => type === "Character");
    return passesOn ? `${atomIn(root.callee.module)}:${atomIn(root.callee.name)}` : undefined;
  }

  filled(textOf: (hole: Hole) => string): string {
    const { holes, text } = this;
    const pieces = holes.map(
      (hole, at) => text.slice(holes[at - 1]?.end, hole.start) + textOf(hole),
    );
    return pieces.join("") + text.slice(holes.at(-1)?.end);
  }

  /** For one that keeps its arguments. */
  frame(): Frame {
    const { holes, text } = this;
    const lastBefore = (kind: Token, offset = text.length) =>
      this.words.findLast((word) => word.kind === kind && word.end <= offset) as Word;
    const opener = lastBefore(Token.OpenParen, holes[0]?.start);
    const closer = lastBefore(Token.CloseParen);
    const stopAfter = (at: number) =>
      at + 1 < holes.length ? lastBefore(Token.Comma, holes[at + 1].start) : closer;
    return {
      beforeOpener: text.slice(0, opener.start),
      afterOpener: text.slice(opener.end, (holes[0] ?? closer).start),
      afterArguments: holes.map((hole, at) => text.slice(hole.end, stopAfter(at).start)),
      afterCloser: text.slice(closer.end),
    };
  }
}
