/** Expressions, patterns and guards of the abstract format, as nodes. `print` checks the result. */

import { isKind, isTuple, type Term, tagged } from "../../syntax/terms/term.js";
import type * as Tree from "../nodes.js";
import type { Expression } from "../nodes.js";
import { atom, characters, integer, list, open, refuse, tuple, word } from "./abstract.js";

const expressions = (term: Term) => list(term).map(expression);
const COMPREHENSIONS = { "lc/2": "list", "bc/2": "bitstring", "mc/2": "map" } as const;

export function expression(term: Term): Expression {
  const [shape, a, b, c, d] = open(term);
  switch (shape) {
    case "atom/1":
      return atom(a);
    case "var/1":
      return { type: "Variable", name: word(a) };
    case "integer/1":
      return integer(a);
    case "char/1":
      return characters([a]).type === "String"
        ? { type: "Character", value: a as number }
        : integer(a);
    case "float/1":
      return isKind(a, "float") ? { type: "Float", value: a.value } : refuse(a, "a float");
    case "string/1":
      return characters(list(a));
    case "nil/0":
    case "cons/2":
      return consCells(term);
    case "tuple/1":
      return { type: "Tuple", elements: expressions(a) };
    case "bin/1":
      return { type: "Bitstring", segments: list(a).map(segment) };
    case "map/1":
      return { type: "Map", associations: list(a).map(association) };
    case "map/2":
      return { type: "Map", base: expression(a), associations: list(b).map(association) };
    case "record/2":
    case "native_record/2":
      return { type: "Record", ...recordName(a), fields: list(b).map(recordField) };
    case "record/3":
    case "native_record_update/3":
      return {
        type: "Record",
        base: expression(a),
        ...recordName(b),
        fields: list(c).map(recordField),
      };
    case "record_field/3":
      return { type: "RecordAccess", base: expression(a), ...recordName(b), field: name(c) };
    case "record_index/2":
      return { type: "RecordAccess", ...recordName(a), field: name(b) };
    case "op/2":
    case "op/3":
      return operation(term, expression);
    case "match/2":
      return { type: "Match", pattern: expression(a), value: expression(b) };
    case "catch/1":
      return { type: "Catch", expression: expression(a) };
    case "remote/2":
      return { type: "QualifiedName", module: expression(a), name: expression(b) };
    case "call/2":
      return { type: "Call", callee: expression(a), arguments: expressions(b) };
    case "lc/2":
    case "bc/2":
    case "mc/2": {
      const templates = (Array.isArray(a) ? a : [a]).map(association);
      return {
        type: "Comprehension",
        kind: COMPREHENSIONS[shape],
        templates,
        qualifiers: list(b).map(qualifier),
      };
    }
    case "block/1":
      return { type: "Block", body: expressions(a) };
    case "case/2":
      return { type: "Case", subject: expression(a), clauses: list(b).map(clause) };
    case "if/1":
      return { type: "If", clauses: list(a).map(ifClause) };
    case "receive/1":
      return { type: "Receive", clauses: list(a).map(clause) };
    case "receive/3": {
      const after: Tree.Clause = { type: "Clause", pattern: expression(b), body: expressions(c) };
      return { type: "Receive", clauses: list(a).map(clause), after };
    }
    case "try/4":
      return {
        type: "Try",
        body: expressions(a),
        clauses: list(b).map(clause),
        catchClauses: list(c).map(catchClause),
        after: expressions(d),
      };
    case "maybe/1":
    case "maybe/2": {
      const elseClauses = b === undefined ? [] : list(tuple(b, 3)[2]).map(clause);
      return { type: "Maybe", body: list(a).map(maybeStep), elseClauses };
    }
    case "fun/1":
      return fun(a);
    case "named_fun/2":
      return { type: "Fun", clauses: functionClauses(b, { type: "Variable", name: word(a) }) };
    default:
      return refuse(
        term,
        shape.startsWith("tree/") ? "what erl_syntax:revert/1 gives" : "an expression",
      );
  }
}

export function operation(term: Term, operand: (term: Term) => Expression): Expression {
  const [, operator, a, b] = open(term);
  if (b === undefined) {
    return { type: "UnaryOperation", operator: word(operator) as "-", operand: operand(a) };
  }
  if (operator === "!") return { type: "Send", destination: operand(a), message: operand(b) };
  return { type: "BinaryOperation", operator: word(operator), left: operand(a), right: operand(b) };
}

export function name(term: Term): Tree.Name {
  const node = expression(term);
  return node.type === "Atom" || node.type === "Variable" ? node : refuse(term, "a name");
}

/** In a loop, since the cells nest as deep as the list is long. */
function consCells(term: Term): Tree.List {
  const elements: Expression[] = [];
  for (let cell = term; ; ) {
    const [shape, head, tail] = open(cell);
    if (shape === "nil/0") return { type: "List", elements };
    if (shape !== "cons/2") return { type: "List", elements, tail: expression(cell) };
    elements.push(expression(head));
    cell = tail;
  }
}

function segment(term: Term): Tree.Segment {
  const [shape, value, size, types] = open(term);
  if (shape !== "bin_element/3") refuse(term, "a bin_element");
  const specifiers = (types === "default" ? [] : list(types)).map((each): Tree.TypeSpecifier => {
    const [key, number] = isTuple(each) ? tuple(each, 2) : [each];
    return {
      type: "TypeSpecifier",
      name: atom(key),
      value: number === undefined ? undefined : integer(number),
    };
  });
  return {
    type: "Segment",
    value: expression(value),
    size: size === "default" ? undefined : expression(size),
    specifiers,
  };
}

function association(term: Term): Tree.Association | Expression {
  const [shape, key, value] = open(term);
  if (shape !== "map_field_assoc/2" && shape !== "map_field_exact/2") return expression(term);
  const operator = shape === "map_field_assoc/2" ? "=>" : ":=";
  return { type: "Association", operator, key: expression(key), value: expression(value) };
}

/** A native record may have a module, or no name. */
function recordName(term: Term): { module?: Tree.Name; name: Tree.Name } {
  if (typeof term === "string") return { name: atom(term) };
  const [module, own] = Array.isArray(term) && term.length === 0 ? [] : tuple(term, 0, 2);
  return own === undefined
    ? { name: { type: "Variable", name: "_" } }
    : { module: atom(module), name: atom(own) };
}

function recordField(term: Term): Tree.RecordField {
  const [shape, field, value] = open(term);
  if (shape !== "record_field/2") refuse(term, "a record_field");
  return { type: "RecordField", name: name(field), value: expression(value) };
}

const GENERATORS = new Map<string, Tree.Generator["operator"]>([
  ["generate/2", "<-"],
  ["generate_strict/2", "<:-"],
  ["b_generate/2", "<="],
  ["b_generate_strict/2", "<:="],
  ["m_generate/2", "<-"],
  ["m_generate_strict/2", "<:-"],
]);

function qualifier(term: Term): Tree.ZipGenerator | Tree.Generator | Expression {
  const [shape, generators] = open(term);
  return shape === "zip/1"
    ? { type: "ZipGenerator", generators: list(generators).map(generator) }
    : generator(term);
}

function generator(term: Term): Tree.Generator | Expression {
  const [shape, pattern, source] = open(term);
  const operator = GENERATORS.get(shape);
  if (operator === undefined) return expression(term);
  return { type: "Generator", operator, pattern: association(pattern), source: expression(source) };
}

function maybeStep(term: Term): Tree.ConditionalMatch | Expression {
  const [shape, pattern, value] = open(term);
  if (shape !== "maybe_match/2") return expression(term);
  return { type: "ConditionalMatch", pattern: expression(pattern), value: expression(value) };
}

function fun(term: Term): Expression {
  const [clauses] = tagged(term, "clauses") ?? [];
  if (clauses !== undefined) return { type: "Fun", clauses: functionClauses(clauses) };
  const [a, b, c] = tuple(term, 3, 4).slice(1);
  if (c === undefined) return { type: "FunReference", name: atom(a), arity: integer(b) };
  // Before OTP 15 they were plain terms.
  if (typeof a === "string")
    return { type: "FunReference", module: atom(a), name: atom(b), arity: integer(c) };
  return { type: "FunReference", module: name(a), name: name(b), arity: expression(c) };
}

function partsOfClause(term: Term, patternCount?: number) {
  const [shape, head, tests, body] = open(term);
  if (shape !== "clause/3") refuse(term, "a clause");
  const patterns = expressions(head);
  if (patterns.length !== (patternCount ?? patterns.length))
    refuse(head, `a list of ${patternCount} patterns`);
  const guards = list(tests).map(
    (each): Tree.Guard => ({ type: "Guard", tests: expressions(each) }),
  );
  return { patterns, guards, body: expressions(body) };
}

export function functionClauses(clauses: Term, own?: Tree.Name): Tree.FunctionClause[] {
  return list(clauses).map((term) => {
    const { patterns, ...rest } = partsOfClause(term);
    return { type: "FunctionClause", name: own, parameters: patterns, ...rest };
  });
}

function clause(term: Term): Tree.Clause {
  const { patterns, ...rest } = partsOfClause(term, 1);
  return { type: "Clause", pattern: patterns[0], ...rest };
}

function ifClause(term: Term): Tree.IfClause {
  const { guards, body } = partsOfClause(term, 0);
  return { type: "IfClause", guards, body };
}

function catchClause(term: Term): Tree.CatchClause {
  const { pattern: head, ...rest } = clause(term);
  if (head.type !== "Tuple" || head.elements.length !== 3) return refuse(term, "a catch clause");
  const [kind, pattern, stack] = head.elements;
  const stacktrace = stack.type === "Variable" && stack.name === "_" ? undefined : stack;
  return { ...rest, type: "CatchClause", class: kind, pattern, stacktrace };
}
