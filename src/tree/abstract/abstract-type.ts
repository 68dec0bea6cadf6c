/** Types of the abstract format, as nodes. */

import type { Term } from "../../syntax/terms/term.js";
import type * as Tree from "../nodes.js";
import type { Expression } from "../nodes.js";
import { atom, list, open, refuse } from "./abstract.js";
import { expression, operation } from "./abstract-expression.js";

const ELLIPSIS = { type: "Ellipsis" } as const;
const ANYTHING = { type: "Variable", name: "_" } as const;

const types = (term: Term) => list(term).map(type);

/** A list of exactly `count` terms. */
function parts(term: Term, count: number): Term[] {
  return list(term).length === count ? list(term) : refuse(term, `a list of ${count}`);
}

export function type(term: Term): Expression {
  const [shape, a, b] = open(term);
  switch (shape) {
    case "type/2":
      return builtIn(a, b, term);
    case "user_type/2":
      return { type: "NamedType", name: atom(a), arguments: types(b) };
    case "remote_type/1": {
      const [module, name, args] = parts(a, 3);
      const qualified = {
        type: "QualifiedName",
        module: expression(module),
        name: expression(name),
      } as const;
      return { type: "NamedType", name: qualified, arguments: types(args) };
    }
    case "ann_type/1":
      return annotated(a);
    case "paren_type/1":
      return type(parts(a, 1)[0]);
    case "op/2":
    case "op/3":
      return operation(term, type);
    default:
      return /^(atom|var|integer|char)\/1$/.test(shape) ? expression(term) : refuse(term, "a type");
  }
}

function annotated(term: Term): Tree.AnnotatedType {
  const [name, annotation] = parts(term, 2).map(type);
  return { type: "AnnotatedType", name, annotation };
}

function builtIn(name: Term, args: Term, whole: Term): Expression {
  if (args === "any") return { type: "NamedType", name: atom(name), arguments: [] };
  const count = list(args).length;
  switch (name) {
    case "nil":
      return { type: "List", elements: [] };
    case "list":
    case "nonempty_list":
      if (count !== 1) break;
      return { type: "List", elements: name === "list" ? types(args) : [...types(args), ELLIPSIS] };
    case "tuple":
      return { type: "Tuple", elements: types(args) };
    case "union":
      return count === 1 ? types(args)[0] : { type: "UnionType", members: types(args) };
    case "range": {
      const [from, to] = parts(args, 2).map(type);
      return { type: "RangeType", from, to };
    }
    case "map":
      return { type: "Map", associations: list(args).map(association) };
    case "record":
      if (count === 0) break;
      return record(list(args));
    case "field_type":
      return annotated(args);
    case "fun":
      return count === 0 ? { type: "FunType" } : { type: "FunType", signature: signature(whole) };
    case "binary":
      if (count !== 2) break;
      return bitstring(types(args));
  }
  return { type: "NamedType", name: atom(name), arguments: types(args) };
}

function association(term: Term): Tree.Association {
  const [, kind, args] = open(term);
  if (kind !== "map_field_assoc" && kind !== "map_field_exact") refuse(term, "an association type");
  const [key, value] = parts(args, 2).map(type);
  return { type: "Association", operator: kind === "map_field_assoc" ? "=>" : ":=", key, value };
}

/** A native record's name may be a tuple with its module. */
function record([head, ...fields]: Term[]): Tree.RecordExpression {
  const named = expression(head);
  const names = named.type === "Tuple" ? named.elements : [named];
  const [name, module] = names.toReversed() as Tree.Name[];
  return { type: "Record", module, name, fields: fields.map(type) };
}

function bitstring([size, unit]: Expression[]): Tree.Bitstring {
  const isZero = (node: Expression) => node.type === "Integer" && node.value === 0;
  const segments: Tree.Segment[] = [];
  if (!isZero(size)) segments.push({ type: "Segment", value: ANYTHING, size });
  if (!isZero(unit)) segments.push({ type: "Segment", value: ANYTHING, size: ANYTHING, unit });
  return { type: "Bitstring", segments };
}

export function signature(term: Term): Tree.Signature {
  const [shape, kind, args] = open(term);
  if (shape !== "type/2" || (kind !== "fun" && kind !== "bounded_fun"))
    refuse(term, "a function type");
  const [first, second] = parts(args, 2);
  if (kind === "bounded_fun")
    return { ...signature(first), constraints: list(second).map(constraint) };
  const [, arity, parameters] = open(first);
  return {
    type: "Signature",
    parameters: arity === "any" ? [ELLIPSIS] : types(parameters),
    result: type(second),
  };
}

function constraint(term: Term): Expression {
  const [, kind, args] = open(term);
  return kind === "constraint" ? annotated(parts(args, 2)[1]) : refuse(term, "a constraint");
}
