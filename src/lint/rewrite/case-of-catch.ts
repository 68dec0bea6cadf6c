/**
 * Decides how `case catch Expr of … end` can be `try Expr of … catch … end`: which clauses take values,
 * which become handlers, and what that assumes.
 */
import {
  countNamed,
  exportsVariables,
  isIgnorable,
  isNewVariable,
} from "../../analysis/code/bindings.js";
import type { FormTree } from "../../analysis/code/form-tree.js";
import type { Outcomes } from "../../analysis/code/outcomes.js";
import type { ValueKind } from "../../analysis/code/quiet-functions.js";
import { bare } from "../../analysis/form/expressions.js";
import { Token } from "../../syntax/token.js";
import type * as Tree from "../../tree/nodes.js";
import type { Expression } from "../../tree/nodes.js";

export interface Handler {
  /** The index of the clause that it is made from. */
  clause: number;
  /** In place of that clause's pattern, such as `error:badarg`. */
  head: string;
  /** A variable that must first be bound to the error and its stack, for which `head` then has none. */
  rebuilds?: string;
}

export interface Plan {
  /** The indexes of the clauses that stay, after `of`. */
  kept: number[];
  handlers: Handler[];
  /** Whether a handler takes the stack trace, which needs OTP 21. */
  takesStack: boolean;
  /** Empty if it does just what the `case` did. */
  assumptions: string[];
}

/** Reasons that tell whether `{'EXIT', {Reason, _}}` waits for an error or for the exit of a call. */
const ERRORS = /^(bad(arg|arith|match|key|map|fun|arity|record)|\w+_clause|undef|system_limit)$/;
const EXITS = /^(noproc|timeout|normal|shutdown|killed|nodedown|calling_self)$/;

/** Nothing if the clauses cannot be told apart, or the result would not compile. */
export function planFor(node: Tree.Case, tree: FormTree, outcomes: Outcomes): Plan | undefined {
  const clauses = node.clauses.filter((clause) => clause.type === "Clause");
  // Where a throw is in sight, it is what the `catch` is there for.
  if (clauses.length < node.clauses.length || outcomes.throws || exportsVariables(tree, node))
    return undefined;
  const planner = new Planner(tree, outcomes);
  return clauses.every((clause, at) => planner.add(clause, at)) ? planner.finish() : undefined;
}

class Planner {
  private readonly plan: Plan = { kept: [], handlers: [], takesStack: false, assumptions: [] };
  /** The kinds of value that no clause has surely taken yet. Absent if they are not known. */
  private valuesLeft: ValueKind[] | undefined;
  private takesAllExceptions = false;
  private readonly raisesOnlyErrors: boolean;
  private readonly raisesOnlyBadarg: boolean;

  constructor(
    private readonly tree: FormTree,
    { values, runsUnseenCode, exits, raisesOnlyBadarg }: Outcomes,
  ) {
    this.valuesLeft = values && [...values];
    this.raisesOnlyBadarg = raisesOnlyBadarg;
    this.raisesOnlyErrors = !runsUnseenCode && !exits;
    const doubts = [runsUnseenCode ? "throws" : [], values ? [] : "returns {'EXIT', _}"].flat();
    if (doubts.length > 0)
      this.plan.assumptions.push(
        `the expression ${doubts.length > 1 ? "neither" : "never"} ${doubts.join(" nor ")}`,
      );
  }

  /** False if this clause rules the short form out. */
  add(clause: Tree.Clause, at: number): boolean {
    const { tree, plan } = this;
    const pattern = bare(clause.pattern);
    const reason = exitReasonIn(pattern);
    if (reason)
      return (
        !this.takesAllExceptions && tree.isWritten(pattern) && this.addHandler(clause, at, reason)
      );
    const takesValues = this.valuesLeft?.length !== 0;
    if (this.takesAllExceptions || !mayMatchExit(pattern, clause.guards)) plan.kept.push(at);
    else if (clause.guards || !isIgnorable(tree, pattern)) return false;
    else {
      if (takesValues && !isShortEnoughToRepeat(clause, tree)) return false;
      if (takesValues) plan.kept.push(at);
      plan.handlers.push({ clause: at, head: "_:_" });
      this.takesAllExceptions = true;
    }
    const isOpen = isNewVariable(tree, pattern);
    if (isOpen && !clause.guards) this.valuesLeft = [];
    else this.valuesLeft = this.valuesLeft?.filter((kind) => !takesEvery(kind, clause, isOpen));
    return true;
  }

  finish(): Plan | undefined {
    const { plan } = this;
    if (plan.kept.length === 0 || plan.handlers.length === 0) return undefined;
    if (this.valuesLeft?.length !== 0 || !this.takesAllExceptions)
      plan.assumptions.push("nothing depends on the case_clause error where no clause matches");
    return plan;
  }

  private addHandler({ guards }: Tree.Clause, clause: number, reason: Expression): boolean {
    const { tree, plan } = this;
    const add = (head: string, isTotal: boolean, rebuilds?: string) => {
      plan.handlers.push({ clause, head, rebuilds });
      this.takesAllExceptions = isTotal && !guards;
      return true;
    };
    const isInGuards = (name: string) =>
      !!guards?.some((guard) => countNamed(tree, name, guard) > 0);
    if (isIgnorable(tree, reason)) return add("_:_", true);
    if (isNewVariable(tree, reason)) {
      if (!this.raisesOnlyErrors || guards) {
        plan.assumptions.push(`${reason.name} can do without the stack trace of an error`);
        return add(`_:${reason.name}`, true);
      }
      plan.takesStack = true;
      return add("error", true, reason.name);
    }
    if (reason.type === "Atom") return add(`exit:${tree.textOf(reason)}`, false);
    if (reason.type !== "Tuple") return false;
    if (reason.elements.length !== 2) return add(`exit:${tree.textOf(reason)}`, false);

    const [error, stack] = reason.elements;
    if (!this.raisesOnlyErrors) {
      const tag = error.type === "Tuple" ? error.elements[0] : error;
      const name = tag?.type === "Atom" ? tag.value : "";
      if (!ERRORS.test(name) && !EXITS.test(name)) return false;
      plan.assumptions.push(`${name} comes as ${ERRORS.test(name) ? "an error" : "an exit"}`);
      if (EXITS.test(name)) return add(`exit:${tree.textOf(reason)}`, false);
    }
    if (error.type === "Match") return false;
    const isTotal =
      (this.raisesOnlyErrors && isNewVariable(tree, error)) ||
      (this.raisesOnlyBadarg && error.type === "Atom" && error.value === "badarg");
    if (isIgnorable(tree, stack)) return add(`error:${tree.textOf(error)}`, isTotal);
    if (!isNewVariable(tree, stack) || isInGuards(stack.name)) return false;
    plan.takesStack = true;
    return add(`error:${tree.textOf(error)}:${stack.name}`, isTotal);
  }
}

function exitReasonIn(pattern: Expression): Expression | undefined {
  if (pattern.type !== "Tuple" || pattern.elements.length !== 2) return undefined;
  const [tag, reason] = pattern.elements.map(bare);
  return tag.type === "Atom" && tag.value === "EXIT" ? reason : undefined;
}

function mayMatchExit(node: Expression, guards: Tree.Guard[] | undefined): boolean {
  const pattern = bare(node);
  switch (pattern.type) {
    case "Macro":
      return true;
    case "Variable": {
      const rulesOutTuples = ({ tests }: Tree.Guard) =>
        tests.some((test) => !["", "tuple", "record"].includes(typeTestedBy(test, pattern.name)));
      return !guards?.every(rulesOutTuples);
    }
    case "Match":
      return mayMatchExit(pattern.pattern, guards) && mayMatchExit(pattern.value, guards);
    case "Record":
      return pattern.name.type !== "Atom" || pattern.name.value === "EXIT";
    case "Tuple": {
      const tag = pattern.elements.length === 2 ? bare(pattern.elements[0]) : undefined;
      return tag?.type === "Atom"
        ? tag.value === "EXIT"
        : ["Variable", "Match", "Macro"].includes(tag?.type ?? "");
    }
    default:
      return false;
  }
}

/** `integer` for `is_integer(Variable)`. Empty for any other test. */
function typeTestedBy(test: Expression, variable: string): string {
  if (test.type !== "Call" || test.callee.type !== "Atom" || test.arguments.length !== 1) return "";
  const [argument] = test.arguments;
  const isOfVariable = argument.type === "Variable" && argument.name === variable;
  return (isOfVariable && /^is_(\w+)$/.exec(test.callee.value)?.[1]) || "";
}

const WIDER_TYPES: Partial<Record<ValueKind, string[]>> = {
  integer: ["number"],
  float: ["number"],
  binary: ["bitstring"],
  true: ["boolean", "atom"],
  false: ["boolean", "atom"],
  ok: ["atom"],
};

/** `isOpen` says that the pattern is a new variable. */
function takesEvery(kind: ValueKind, { pattern, guards }: Tree.Clause, isOpen: boolean): boolean {
  const isOneAtom = kind === "true" || kind === "false" || kind === "ok";
  if (pattern.type === "Atom") return isOneAtom && pattern.value === kind && !guards;
  if (pattern.type !== "Variable" || !isOpen) return false;
  const types = [kind, ...(WIDER_TYPES[kind] ?? [])];
  return !!guards?.some(
    ({ tests }) => tests.length === 1 && types.includes(typeTestedBy(tests[0], pattern.name)),
  );
}

const MOST_REPEATED_WORDS = 40;

function isShortEnoughToRepeat(clause: Tree.Clause, tree: FormTree): boolean {
  const words = tree.wordsOf(clause);
  return words.length <= MOST_REPEATED_WORDS && words.every(({ kind }) => kind !== Token.Catch);
}
