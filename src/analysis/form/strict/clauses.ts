/** The heads of clauses. */
import type * as Tree from "../../../tree/nodes.js";
import type { Node } from "../../../tree/nodes.js";
import { eachNode } from "../expressions.js";
import { checkGuards } from "./guards.js";
import { checkPattern, checkPatterns } from "./patterns.js";
import { type CodeWalk, spellingOf } from "./walk.js";

type AnyClause = Tree.FunctionClause | Tree.Clause | Tree.CatchClause | Tree.IfClause;

/** `nameType` is what may name a clause: an atom for a function, and a variable for a fun. */
export function checkFunctionClauses(
  walk: CodeWalk,
  clauses: readonly Node[],
  nameType: "Atom" | "Variable",
): void {
  const { found } = walk;
  const first = clauses[0];
  for (let at = 0; at < clauses.length; at++) {
    const clause = clauses[at];
    if (clause.type !== "FunctionClause") {
      found.unexpected(clause, "the head of a clause must stand here");
      return;
    }
    const { name, parameters } = clause;
    if (name ? name.type !== nameType : nameType === "Atom") {
      const hint =
        nameType === "Atom" ? "a function's name is an atom" : "a fun's name is a variable";
      found.unexpected(clause, hint);
    } else if (clause !== first && first.type === "FunctionClause") {
      if (
        parameters.length !== first.parameters.length ||
        nameOfClause(clause) !== nameOfClause(first)
      ) {
        const hint = nameType === "Atom" ? "; a dot may be meant before it" : "";
        const message = `a clause of ${headOf(clause)} follows one of ${headOf(first)}${hint}`;
        found.stop("head_mismatch", found.reader.firstTokenOf(clause), message);
      }
    }
    checkPatterns(walk, parameters, true);
    checkGuardsAndBody(walk, clause);
  }
}

export function checkClauses(walk: CodeWalk, clauses: readonly Node[]): void {
  for (const clause of clauses) {
    if (clause.type === "Clause") checkPattern(walk, clause.pattern, false);
    else if (clause.type === "CatchClause") checkCatchHead(walk, clause);
    else if (clause.type !== "IfClause") continue;
    checkGuardsAndBody(walk, clause);
  }
}

function checkGuardsAndBody(walk: CodeWalk, { guards, body }: AnyClause): void {
  if (guards) checkGuards(walk, guards);
  walk.each(body, undefined);
}

function checkCatchHead(
  walk: CodeWalk,
  { class: kind, pattern, stacktrace, guards = [] }: Tree.CatchClause,
): void {
  const { found } = walk;
  if (kind && kind.type !== "Atom" && kind.type !== "Variable")
    found.unexpected(found.after(kind), "the class of an exception is an atom or a variable");
  checkPattern(walk, pattern, true);
  if (stacktrace === undefined) return;
  if (stacktrace.type !== "Variable") {
    found.unexpected(stacktrace, "a stack trace is matched by a variable");
    return;
  }
  for (const guard of stacktrace.name === "_" ? [] : guards) {
    eachNode(guard, (node) => {
      if (node.type === "Variable" && node.name === stacktrace.name)
        found.add("illegal_guard_expr", node, `a guard cannot use the stack trace ${node.name}`);
    });
  }
}

function nameOfClause({ name }: Tree.FunctionClause): string {
  return name ? spellingOf(name) : "fun";
}

function headOf(clause: Tree.FunctionClause): string {
  return `${nameOfClause(clause)}/${clause.parameters.length}`;
}
