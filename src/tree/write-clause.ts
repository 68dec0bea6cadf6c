/** The tokens of blocks, funs and clauses. */
import { Binding } from "./binding.js";
import { Misplaced } from "./check.js";
import type { CatchClause, Clause, FunctionClause, Guard, Node } from "./nodes.js";
import type { Writer } from "./writer.js";

/** False if `node` is nothing that `end` closes. */
export function writeBlock(w: Writer, node: Node): boolean {
  const { draft } = w;
  const section = (keyword: string, items: readonly Node[] | undefined, separator: string) => {
    if (!items?.length) return;
    draft.space();
    draft.announce(items[0]);
    const column = node.position?.column ?? 1;
    const sharesLine =
      keyword !== "of" && items[0].position?.column === column + keyword.length + 1;
    draft.breakAbove(items[0], sharesLine ? 1 : 2, column);
    opening(keyword, items, separator);
  };
  const opening = (keyword: string, items: readonly Node[], separator: string) => {
    draft.token(keyword);
    draft.space();
    w.list(items, separator);
  };
  switch (node.type) {
    case "Block":
      opening("begin", node.body, ",");
      break;
    case "Case":
      opening("case", [node.subject], ",");
      section("of", node.clauses, ";");
      break;
    case "If":
      opening("if", node.clauses, ";");
      break;
    case "Receive":
      if (node.clauses.length === 0 && !node.after)
        throw new Misplaced(node, "it needs clauses or after");
      opening("receive", node.clauses, ";");
      if (node.after) draft.before("after", node.after);
      if (node.after) w.node(node.after);
      break;
    case "Try":
      opening("try", node.body, ",");
      section("of", node.clauses, ";");
      section("catch", node.catchClauses, ";");
      section("after", node.after, ",");
      break;
    case "Maybe":
      opening("maybe", node.body, ",");
      section("else", node.elseClauses, ";");
      break;
    case "Fun":
      draft.token("fun");
      if (node.clauses[0].type !== "FunctionClause" || node.clauses[0].name) draft.space();
      w.list(node.clauses, ";");
      break;
    default:
      return false;
  }
  draft.space();
  draft.closer("end", node);
  return true;
}

/** False if `node` is no clause, guard or reference to a function. */
export function writeClause(w: Writer, node: Node): boolean {
  const { draft } = w;
  switch (node.type) {
    case "FunReference":
      draft.token("fun");
      draft.space();
      if (node.module) w.node(node.module);
      if (node.module) draft.token(":");
      w.node(node.name);
      if (node.arity) draft.token("/");
      if (node.arity) w.operand(node.arity, Binding.Hash);
      break;
    case "FunctionClause":
      if (node.name) w.node(node.name);
      w.parameters(node.parameters, node, node.guards?.[0] ?? node.body[0]);
      writeGuardsAndBody(w, node);
      break;
    case "Clause":
      w.node(node.pattern);
      writeGuardsAndBody(w, node);
      break;
    case "CatchClause":
      writeCatchHead(w, node);
      writeGuardsAndBody(w, node);
      break;
    case "IfClause":
      w.list(node.guards, ";");
      writeBody(w, node.body);
      break;
    case "MacroClause":
      w.node(node.macro);
      draft.space();
      w.list(node.body);
      break;
    case "Guard":
      w.list(node.tests);
      break;
    case "GuardSequence":
      w.list(node.guards, ";");
      break;
    case "GuardedPattern":
      w.node(node.pattern);
      writeGuards(w, node.guards, node);
      break;
    case "ClauseSequence":
      w.list(node.clauses, ";");
      break;
    default:
      return false;
  }
  return true;
}

function writeCatchHead(w: Writer, node: CatchClause): void {
  if (node.stacktrace && !node.class) throw new Misplaced(node, "a stacktrace needs a class");
  if (node.class) w.operand(node.class, Binding.Suffix);
  if (node.class) w.draft.token(":");
  w.node(node.pattern);
  if (node.stacktrace) w.draft.token(":");
  if (node.stacktrace) w.node(node.stacktrace);
}

function writeGuardsAndBody(w: Writer, clause: FunctionClause | Clause | CatchClause): void {
  const { guards, body } = clause;
  if (guards?.length) writeGuards(w, guards, clause);
  writeBody(w, body);
}

function writeGuards(w: Writer, guards: readonly Guard[], clause: Node): void {
  writeWhen(w, guards[0], clause.position?.column);
  w.list(guards, ";");
}

/** `column` is where the clause starts. */
export function writeWhen(w: Writer, next: Node, column: number | undefined): void {
  w.draft.beside("when", next, column && column + " when ".length);
}

function writeBody(w: Writer, body: readonly Node[]): void {
  w.draft.operator("->", body[0]);
  w.list(body);
}
