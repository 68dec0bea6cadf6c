/** Lowers blocks, funs and clauses. */

import type * as Private from "../syntax/parse-tree.js";
import { Kind, makeNode, type Node as Syntax, series } from "../syntax/parse-tree.js";
import { Token } from "../syntax/token.js";
import { type Lowering, NoNode, narrow } from "./lower.js";
import { expression, maybeStep, name } from "./lower-expression.js";
import type {
  CatchClause,
  Clause,
  ClauseStandIn,
  Expression,
  Fun,
  FunctionClause,
  FunReference,
  Guard,
  IfClause,
  Maybe,
  Receive,
  Try,
} from "./nodes.js";

export function block(l: Lowering, node: Syntax): Expression {
  const position = l.at(node);
  const sections = node.items;
  const itemsAfter = (keyword: Token) =>
    sections.find((section) => l.kinds[section.first] === keyword)?.items;
  const clausesAfter = (keyword: Token) => itemsAfter(keyword)?.[0]?.items;
  const { items } = sections[0];
  switch (l.kinds[node.first]) {
    case Token.Case: {
      const subject = expression(l, items[0]);
      return {
        type: "Case",
        subject,
        clauses: l.each(sections[1].items[0].items, clause),
        position,
      };
    }
    case Token.If:
      return { type: "If", clauses: l.each(items[0].items, ifClause), position };
    case Token.Receive: {
      const clauses = l.each(clausesAfter(Token.Receive) ?? [], clause);
      const receive: Receive = { type: "Receive", clauses, position };
      const after = clausesAfter(Token.After);
      if (after) receive.after = clause(l, after[0]);
      return receive;
    }
    case Token.Try: {
      const result: Try = { type: "Try", body: l.each(items, expression), position };
      const [clauses, handlers] = [Token.Of, Token.Catch].map(clausesAfter);
      const after = itemsAfter(Token.After);
      if (clauses) result.clauses = l.each(clauses, clause);
      if (handlers) result.catchClauses = l.each(handlers, catchClause);
      if (after) result.after = l.each(after, expression);
      return result;
    }
    case Token.Maybe: {
      const maybe: Maybe = { type: "Maybe", body: l.each(items, maybeStep), position };
      const clauses = clausesAfter(Token.Else);
      if (clauses) maybe.elseClauses = l.each(clauses, clause);
      return maybe;
    }
    default:
      return { type: "Block", body: l.each(items, expression), position };
  }
}

export function fun(l: Lowering, node: Private.Fun): Fun {
  return { type: "Fun", clauses: l.each(node.right.items, functionClause), position: l.at(node) };
}

export function funReference(l: Lowering, node: Private.Prefix): FunReference {
  const parts = node.right.kind === Kind.Joined ? [...node.right.items] : [node.right];
  const last = parts[parts.length - 1];
  const arity = l.kinds[last.first - 1] === Token.Slash ? parts.pop() : undefined;
  const position = l.at(node);
  const result: FunReference = {
    type: "FunReference",
    name: name(l, parts[parts.length - 1]),
    position,
  };
  if (parts.length > 1) result.module = name(l, parts[0]);
  if (arity) result.arity = expression(l, arity);
  return result;
}

export function guard(l: Lowering, node: Syntax): Guard {
  return { type: "Guard", tests: l.each(node.items, expression), position: l.at(node) };
}

function isWhole(node: Syntax): node is Private.Clause {
  return node.kind === Kind.Clause && node.mark !== node.left.last;
}

/** What a macro leaves of a clause. */
function standIn(l: Lowering, node: Syntax): ClauseStandIn {
  if (node.kind === Kind.Clause) {
    const macro = narrow(expression(l, node.left), node, "Macro");
    return {
      type: "MacroClause",
      macro,
      body: l.each(node.items, expression),
      position: l.at(node),
    };
  }
  // In an `if` it was read as a guard.
  const isLoneTest = node.kind === Kind.Guard && node.items[0].items[0].last === node.last;
  return narrow(
    expression(l, isLoneTest ? node.items[0].items[0] : node),
    node,
    "Macro",
    "Variable",
  );
}

function headOf({ left }: Private.Clause): Syntax {
  return left.kind === Kind.Guarded ? left.left : left;
}

function withGuards<Lowered extends Clause | FunctionClause | CatchClause>(
  l: Lowering,
  { left }: Private.Clause,
  lowered: Lowered,
): Lowered {
  if (left.kind === Kind.Guarded) lowered.guards = l.each(left.right.items, guard);
  return lowered;
}

function clause(l: Lowering, node: Syntax): Clause | ClauseStandIn {
  if (!isWhole(node)) return standIn(l, node);
  const pattern = expression(l, headOf(node));
  const body = l.each(node.items, expression);
  return withGuards(l, node, { type: "Clause", pattern, body, position: l.at(node) });
}

function ifClause(l: Lowering, node: Syntax): IfClause | ClauseStandIn {
  if (!isWhole(node)) return standIn(l, node);
  if (node.left.kind !== Kind.Guard) throw new NoNode(headOf(node).last + 1);
  const guards = l.each(node.left.items, guard);
  return { type: "IfClause", guards, body: l.each(node.items, expression), position: l.at(node) };
}

export function clauseInMacro(l: Lowering, node: Syntax): Clause | IfClause | ClauseStandIn {
  return node.left?.kind === Kind.Guard ? ifClause(l, node) : clause(l, node);
}

export function functionClause(l: Lowering, node: Syntax): FunctionClause | Clause | ClauseStandIn {
  if (!isWhole(node)) return standIn(l, node);
  const head = headOf(node);
  if (head.kind !== Kind.Call || head.left?.kind === Kind.Macro) return clause(l, node);
  const parameters = l.each(head.items, expression);
  const body = l.each(node.items, expression);
  const position = l.at(node);
  return withGuards<FunctionClause>(
    l,
    node,
    head.left === null
      ? { type: "FunctionClause", parameters, body, position }
      : { type: "FunctionClause", name: name(l, head.left), parameters, body, position },
  );
}

/** The parser binds `:` tightest, so the class and the stack trace are at the pattern's edges. */
function catchClause(l: Lowering, node: Syntax): CatchClause | ClauseStandIn {
  if (!isWhole(node)) return standIn(l, node);
  const withClass = splitFirst(headOf(node));
  const withStack = withClass && splitLast(withClass.rest, l.kinds);
  const result: CatchClause = {
    type: "CatchClause",
    ...(withClass && { class: expression(l, withClass.part) }),
    pattern: expression(l, (withStack ?? withClass)?.rest ?? headOf(node)),
    ...(withStack && { stacktrace: expression(l, withStack.part) }),
    body: l.each(node.items, expression),
    position: l.at(node),
  };
  return withGuards(l, node, result);
}

interface Split {
  part: Syntax;
  rest: Syntax;
}

function splitFirst({ kind, items }: Syntax): Split | undefined {
  if (kind === Kind.Joined) return { part: items[0], rest: joined(items.slice(1)) };
  const inner = kind === Kind.Chain ? splitFirst(items[0]) : undefined;
  return inner && { ...inner, rest: series(Kind.Chain, items.with(0, inner.rest)) };
}

function splitLast(node: Syntax, kinds: Uint8Array): Split | undefined {
  const { kind, items, first } = node;
  if (kind === Kind.Joined)
    return { part: items[items.length - 1], rest: joined(items.slice(0, -1)) };
  // The colons after `fun` are its own.
  if (kind === Kind.Prefix && kinds[first] !== Token.Fun) {
    const inner = splitLast(node.right, kinds);
    return (
      inner && {
        ...inner,
        rest: makeNode(kind, first, inner.rest.last, -1, null, items, inner.rest),
      }
    );
  }
  const inner = kind === Kind.Chain ? splitLast(items[items.length - 1], kinds) : undefined;
  return inner && { ...inner, rest: series(Kind.Chain, items.with(-1, inner.rest)) };
}

function joined(items: readonly Syntax[]): Syntax {
  return items.length === 1 ? items[0] : series(Kind.Joined, items);
}
