/** What the compiler refuses in a form that the formatter's lenient grammar takes. */
import type { Node } from "../../../tree/nodes.js";
import type { FunctionId } from "../../ids.js";
import type { Span } from "../../locations.js";
import type { FormReader } from "../form-reader.js";

/** The rule that reports it. */
export type RefusalKind =
  | "syntax_error"
  | "head_mismatch"
  | "bad_attribute"
  | "illegal_expr"
  | "illegal_guard_expr"
  | "illegal_pattern"
  | "bad_segment"
  | "type_syntax"
  | "unbound_typevar"
  | "module_name"
  | "redefinition";

/** What the rest of the module must be like for the code to be wrong. */
export type Proviso =
  /** The name does not mean the built-in function there. */
  | { isOverridden: FunctionId }
  | { isDefined: FunctionId }
  | { isNative: string }
  /** Older releases take it. `platen upgrade` has a rule of this name for it. */
  | { since: number; rule: "string_concat" | "singleton_typevar" | "compr_assign" }
  /** The module defines that record: as a tuple with no more than `mostFields`, if that is given. */
  | { record: string; mostFields?: number };

export interface Refusal extends Span {
  kind: RefusalKind;
  message: string;
  proviso: Proviso | undefined;
}

/** A node, or the index of a token. */
export type Place = Node | number;

/** Collects the refusals of the form that `reader` has just parsed. */
export class Refusals {
  /** While set, only the parser's count, since a transform replaces the code before erl_lint sees it. */
  isRewritten = false;
  private ofParser: Refusal | undefined = undefined;
  private ofLinter: Refusal[] | undefined = undefined;

  constructor(readonly reader: FormReader) {}

  /** The parser stops at its first, and erl_lint then never sees the form. */
  get all(): readonly Refusal[] | undefined {
    return this.ofParser ? [this.ofParser] : this.ofLinter;
  }

  /** Notes an error of erl_lint, or one that has a proviso. */
  add(kind: RefusalKind, place: Place, message: string, proviso?: Proviso): void {
    if (this.isRewritten && kind !== "syntax_error") return;
    this.ofLinter ??= [];
    this.ofLinter.push(this.refusal(kind, place, message, proviso));
  }

  /** Notes an error of the scanner or the parser. */
  stop(kind: RefusalKind, place: Place, message: string): void {
    const refusal = this.refusal(kind, place, message, undefined);
    if (!this.ofParser || refusal.start < this.ofParser.start) this.ofParser = refusal;
  }

  /** The grammar has no use for the token at which `place` starts. */
  unexpected(place: Place, hint: string, kind: RefusalKind = "syntax_error"): void {
    const token = typeof place === "number" ? place : this.reader.firstTokenOf(place);
    const text = this.reader.text(token).trim().slice(0, 40);
    this.stop(kind, token, `syntax error before: ${text} (${hint})`);
  }

  /** The token that follows a node, such as the operator after a left operand. */
  after(node: Node): number {
    return this.reader.lastTokenOf(node) + 1;
  }

  /** Where the compiler says that an expression stands: at its operator, if it has one. */
  placeOf(node: Node): Place {
    switch (node.type) {
      case "Parentheses":
        return this.placeOf(node.expression);
      case "BinaryOperation":
        return this.after(node.left);
      case "Send":
        return this.after(node.destination);
      case "QualifiedName":
        return this.after(node.module);
      case "Map":
      case "Record":
      case "RecordAccess":
        return node.base ? this.after(node.base) : node;
      case "Association":
        return this.after(node.key);
      default:
        return node;
    }
  }

  private refusal(
    kind: RefusalKind,
    place: Place,
    message: string,
    proviso: Proviso | undefined,
  ): Refusal {
    const { reader } = this;
    const { start, end } =
      typeof place === "number" ? reader.spanOfTokens(place) : reader.spanOf(place);
    return { kind, message, proviso, start, end };
  }
}
