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
import { isInert } from "../../analysis/code/inert.js";
import { KINDS_OF_TYPES, type ValueKind } from "../../analysis/code/outcome-bits.js";
import type { Outcomes } from "../../analysis/code/outcomes.js";
import { atomIn, bare, operandsOfChain, typeTestedBy } from "../../analysis/form/expressions.js";
import { Token } from "../../syntax/token.js";
import type * as Tree from "../../tree/nodes.js";
import type { Expression } from "../../tree/nodes.js";

export interface Handler {
  /** The index of the clause that it is made from. */
  clause: number;
  /** In place of that clause's pattern, such as `error:badarg`. With `rebuilds`, only the class. */
  head: string;
  rebuilds?: Rebuilt;
}

/** A variable of the old pattern, whose value the handler must put together. */
export interface Rebuilt {
  name: string;
  /** Whether it is all of `{'EXIT', Reason}`, or else that reason. */
  isWhole: boolean;
  /** Whether the reason is that of an error with its stack trace. */
  hasStack: boolean;
  uses: number;
}

export interface Plan {
  /** The indexes of the clauses that stay, after `of`. */
  kept: number[];
  handlers: Handler[];
  /** Whether a handler takes the stack trace, which needs OTP 21. */
  takesStack: boolean;
  /** Whether it is as a person would write it: it repeats no code, and makes no stack trace into data. */
  isPlain: boolean;
  /** Empty if it does just what the `case` did. */
  assumptions: string[];
}

/**
 * Nothing if the clauses cannot be told apart, or the result would not compile. The exact plan assumes
 * nothing, and may repeat a short last clause. The other repeats nothing.
 */
export function planFor(
  node: Tree.Case,
  tree: FormTree,
  outcomes: Outcomes,
  isExact: boolean,
): Plan | undefined {
  const clauses = node.clauses.filter((clause) => clause.type === "Clause");
  // Where a throw is in sight, it is what the `catch` is there for.
  if (clauses.length < node.clauses.length || outcomes.throws || exportsVariables(tree, node))
    return undefined;
  const planner = new Planner(tree, outcomes, isExact, clauses.some(waitsForExit));
  const plan = clauses.every((clause, at) => planner.add(clause, at)) && planner.finish();
  return plan && !(isExact && plan.assumptions.length > 0) ? plan : undefined;
}

/** Reasons that tell whether `{'EXIT', {Reason, _}}` waits for an error or for the exit of a call. */
const ERRORS = /^(bad(arg|arith|match|key|map|fun|arity|record)|\w+_clause|undef|system_limit)$/;
const EXITS = /^(noproc|timeout|normal|shutdown|killed|nodedown|calling_self)$/;

/** The class that `{'EXIT', Reason}` most likely waits for, and a sentence on that guess. */
export function likelyClassOf(
  reason: Expression,
  { exits }: Outcomes,
): { name: "error" | "exit"; assumes: string } {
  const [first, second] = reason.type === "Tuple" ? reason.elements : [];
  const isPair = reason.type === "Tuple" && reason.elements.length === 2;
  const tag = first?.type === "Tuple" ? first.elements[0] : first;
  const word = tag?.type === "Atom" ? tag.value : "";
  const mayBeStack = second?.type === "Variable" || second?.type === "List";
  const isError = isPair
    ? mayBeStack && (ERRORS.test(word) || !(EXITS.test(word) || exits))
    : reason.type === "Variable" && !exits;
  return {
    name: isError ? "error" : "exit",
    assumes: `${word || "the exception"} comes as ${isError ? "an error" : "an exit"}`,
  };
}

class Planner {
  private readonly plan: Plan = {
    kept: [],
    handlers: [],
    takesStack: false,
    isPlain: true,
    assumptions: [],
  };
  /** The kinds of value that no clause has surely taken yet. Absent if they are not known. */
  private valuesLeft: ValueKind[] | undefined;
  private takesAllExceptions = false;
  private readonly raisesOnlyErrors: boolean;

  constructor(
    private readonly tree: FormTree,
    private readonly outcomes: Outcomes,
    private readonly isExact: boolean,
    private readonly hasExitClause: boolean,
  ) {
    const { values, mayThrow, mayExit } = outcomes;
    this.valuesLeft = values && [...values];
    this.raisesOnlyErrors = !mayThrow && !mayExit;
    const doubts = [
      ...(mayThrow ? ["throws"] : []),
      ...(hasExitClause && !values ? ["returns {'EXIT', _}"] : []),
    ];
    if (doubts.length > 0)
      this.assume(
        `the expression ${doubts.length > 1 ? "neither" : "never"} ${doubts.join(" nor ")}`,
      );
  }

  /** False if this clause rules the short form out. */
  add(clause: Tree.Clause, at: number): boolean {
    const { tree } = this;
    const pattern = bare(clause.pattern);
    if (waitsForExit(clause))
      return !this.takesAllExceptions && tree.isWritten(pattern) && this.addHandler(clause, at);
    const isOpen = isNewVariable(tree, pattern);
    if (this.takesAllExceptions || !mayMatchExit(pattern, clause.guards)) this.plan.kept.push(at);
    else if (!(isOpen && !clause.guards && this.addLastResort(clause, at, pattern))) {
      if (!this.hasExitClause) return false;
      this.assume("only the clauses for {'EXIT', _} are meant for exceptions");
      this.plan.kept.push(at);
    }
    if (isOpen && !clause.guards) this.valuesLeft = [];
    else this.valuesLeft = this.valuesLeft?.filter((kind) => !takesEvery(kind, clause, isOpen));
    return true;
  }

  finish(): Plan | undefined {
    const { plan } = this;
    if (plan.kept.length === 0 || plan.handlers.length === 0) return undefined;
    if (this.valuesLeft?.length !== 0 || !this.takesAllExceptions)
      this.assume("nothing depends on the case_clause error where no clause matches");
    return plan;
  }

  private assume(assumption: string): void {
    if (!this.plan.assumptions.includes(assumption)) this.plan.assumptions.push(assumption);
  }

  /** For a clause that takes anything: the values that are left, and the exceptions. */
  private addLastResort(clause: Tree.Clause, at: number, variable: Tree.Variable): boolean {
    const { tree, plan } = this;
    const takesValues = this.valuesLeft?.length !== 0;
    if (takesValues && !(this.isExact && isShortEnoughToRepeat(clause, tree))) return false;
    if (takesValues) plan.kept.push(at);
    if (takesValues && !isInert(clause.body[0], tree.module)) plan.isPlain = false;
    if (isIgnorable(tree, variable)) this.handle(clause, at, "_:_", true);
    else this.rebuild(clause, at, variable, true);
    return true;
  }

  private handle(
    { guards }: Tree.Clause,
    clause: number,
    head: string,
    isTotal: boolean,
    rebuilds?: Rebuilt,
  ): true {
    this.plan.handlers.push({ clause, head, rebuilds });
    this.takesAllExceptions = isTotal && !guards;
    return true;
  }

  /** For a new variable that takes any exception. */
  private rebuild(
    clause: Tree.Clause,
    at: number,
    { name }: Tree.Variable,
    isWhole: boolean,
  ): true {
    const hasStack = this.isExact && this.raisesOnlyErrors && !clause.guards;
    if (hasStack) Object.assign(this.plan, { takesStack: true, isPlain: false });
    else this.assume(`${name} can do without the stack trace of an error`);
    if (!hasStack && !isWhole) return this.handle(clause, at, `_:${name}`, true);
    const uses = countNamed(this.tree, name, clause) - 1;
    return this.handle(clause, at, hasStack ? "error" : "_", true, {
      name,
      isWhole,
      hasStack,
      uses,
    });
  }

  private addHandler(clause: Tree.Clause, at: number): boolean {
    const { tree } = this;
    const { reason, alias } = exitPatternOf(clause.pattern) as ExitPattern;
    const add = (head: string, isTotal = false) => this.handle(clause, at, head, isTotal);
    if (alias && !isIgnorable(tree, alias))
      return (
        isNewVariable(tree, alias) &&
        isIgnorable(tree, reason) &&
        !clause.guards &&
        this.rebuild(clause, at, alias, true)
      );
    if (isIgnorable(tree, reason)) return add("_:_", true);
    if (isNewVariable(tree, reason)) return this.rebuild(clause, at, reason, false);
    if (reason.type === "Atom") return add(`exit:${tree.textOf(reason)}`);
    if (reason.type !== "Tuple") return false;
    if (reason.elements.length !== 2) return add(`exit:${tree.textOf(reason)}`);

    const [error, stack] = reason.elements;
    if (!this.raisesOnlyErrors) {
      const { name, assumes } = likelyClassOf(reason, this.outcomes);
      this.assume(assumes);
      if (name === "exit") return add(`exit:${tree.textOf(reason)}`);
    }
    if (error.type === "Match") return false;
    const isTotal =
      (this.raisesOnlyErrors && isNewVariable(tree, error)) ||
      (this.outcomes.raisesOnlyBadarg && error.type === "Atom" && error.value === "badarg");
    if (isIgnorable(tree, stack)) return add(`error:${tree.textOf(error)}`, isTotal);
    if (!isNewVariable(tree, stack)) return false;
    if (clause.guards?.some((guard) => countNamed(tree, stack.name, guard) > 0)) return false;
    this.plan.takesStack = true;
    return add(`error:${tree.textOf(error)}:${stack.name}`, isTotal);
  }
}

interface ExitPattern {
  reason: Expression;
  /** The other side of `{'EXIT', _} = Variable`. */
  alias?: Expression;
}

function waitsForExit({ pattern }: Tree.Clause): boolean {
  return exitPatternOf(pattern) !== undefined;
}

function exitPatternOf(node: Expression): ExitPattern | undefined {
  const pattern = bare(node);
  const [one, other] =
    pattern.type === "Match" ? [bare(pattern.pattern), bare(pattern.value)] : [pattern, undefined];
  const reason = exitReasonIn(one) ?? (other && exitReasonIn(other));
  return reason && { reason, alias: exitReasonIn(one) ? other : one };
}

export function exitReasonIn(pattern: Expression): Expression | undefined {
  if (pattern.type !== "Tuple" || pattern.elements.length !== 2) return undefined;
  const [tag, reason] = pattern.elements.map(bare);
  return tag.type === "Atom" && tag.value === "EXIT" ? reason : undefined;
}

function mayMatchExit(node: Expression, guards: Tree.Guard[] | undefined): boolean {
  const pattern = bare(node);
  switch (pattern.type) {
    case "Macro":
      return true;
    case "Variable":
      return !guards?.every(({ tests }) => tests.some((test) => rulesOutExit(test, pattern.name)));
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

/** Whether a test in a guard is never true if that variable is `{'EXIT', _}`. */
function rulesOutExit(node: Expression, variable: string): boolean {
  const test = bare(node);
  const isIt = (each: Expression) => each.type === "Variable" && each.name === variable;
  if (test.type === "Call") {
    const [first, name] = test.arguments;
    if (atomIn(test.callee) === "is_record" && name)
      return isIt(first) && ![undefined, "EXIT"].includes(atomIn(name));
    return !["", "tuple", "record"].includes(typeTestedBy(test, variable));
  }
  if (test.type !== "BinaryOperation") return false;
  const { operator, left, right } = test;
  if (operator === "=:=" || operator === "==") return isIt(left) && atomIn(right) !== undefined;
  const sides = operandsOfChain(test, (each) => each.operator === operator);
  const holds = (side: Expression) => rulesOutExit(side, variable);
  if (operator === "and" || operator === "andalso") return sides.some(holds);
  return (operator === "or" || operator === "orelse") && sides.every(holds);
}

/** `isOpen` says that the pattern is a new variable. */
function takesEvery(kind: ValueKind, { pattern, guards }: Tree.Clause, isOpen: boolean): boolean {
  const isOneAtom = kind === "true" || kind === "false" || kind === "ok";
  if (pattern.type === "Atom") return isOneAtom && pattern.value === kind && !guards;
  if (pattern.type !== "Variable" || !isOpen) return false;
  const passes = (type: string) =>
    type === kind ||
    (type === "bitstring" && kind === "binary") ||
    KINDS_OF_TYPES.get(type)?.includes(kind);
  return !!guards?.some(
    ({ tests }) => tests.length === 1 && passes(typeTestedBy(tests[0], pattern.name)),
  );
}

const MOST_REPEATED_WORDS = 16;

/** One small expression, with no block in it. */
function isShortEnoughToRepeat({ body }: Tree.Clause, tree: FormTree): boolean {
  const words = tree.wordsOf(body[0]);
  return (
    body.length === 1 &&
    words.length <= MOST_REPEATED_WORDS &&
    words.every(({ kind }) => kind !== Token.Catch && kind !== Token.End)
  );
}
