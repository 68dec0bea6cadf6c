/** Forms of the abstract format, as a tree. */

import {
  BadInput,
  isInteger,
  isKind,
  isTuple,
  type Term,
  tagged,
  writeTerm,
} from "../../syntax/terms/term.js";
import type { Expression, FieldDefinition, Form, Node } from "../nodes.js";
import { tripleQuoted } from "../spell.js";
import { atom, characters, integer, list, literal, open, refuse, tuple, word } from "./abstract.js";
import { expression, functionClauses, name } from "./abstract-expression.js";
import { signature, type } from "./abstract-type.js";

/** Each term is a form or a list of forms. One alone may also be an expression. */
export function treeOfAbstract(terms: Term[]): Node {
  const items = terms.flatMap((term) => tagged(term, "raw_abstract_v1")?.[0] ?? term).flat();
  const isForm = (term: Term) => /^(attribute|function|eof|error|warning)\//.test(open(term)[0]);
  if (items.length === 1 && !Array.isArray(terms[0]) && !isForm(items[0]))
    return expression(items[0]);
  return { type: "File", forms: items.flatMap((item) => form(item) ?? []) };
}

/** Nothing for what only tells where the source was. */
export function form(term: Term): Form | undefined {
  const [shape, a, b, c] = open(term);
  if (shape === "function/3")
    return { type: "FunctionDeclaration", clauses: functionClauses(c, atom(a)) };
  if (shape === "attribute/2") return a === "file" ? undefined : attribute(word(a), b);
  if (shape === "eof/0" || shape === "warning/0") return undefined;
  if (shape === "error/0") throw new BadInput(`one of the forms is an error: ${writeTerm(term)}`);
  return refuse(term, shape.startsWith("tree/") ? "what erl_syntax:revert/1 gives" : "a form");
}

export function attribute(keyword: string, value: Term): Form {
  switch (keyword) {
    case "record":
    case "native_record": {
      const [own, fields] = tuple(value, 2);
      const native = keyword === "native_record";
      return { type: "RecordDefinition", name: atom(own), fields: list(fields).map(field), native };
    }
    case "type":
    case "opaque":
    case "nominal": {
      const [own, definition, variables] = tuple(value, 3);
      const parameters = list(variables).map(type);
      return {
        type: "TypeDefinition",
        keyword,
        name: atom(own),
        parameters,
        definition: type(definition),
      };
    }
    case "spec":
    case "callback": {
      const [head, signatures] = tuple(value, 2);
      const [own, module] = tuple(head, 2, 3).slice(0, -1).map(atom).reverse();
      return {
        type: "Specification",
        keyword,
        module,
        name: own,
        signatures: list(signatures).map(signature),
      };
    }
    default:
      return { type: "Attribute", name: atom(keyword), arguments: argumentsOf(keyword, value) };
  }
}

const NAME_FUNCTIONS = ["export", "export_type", "optional_callbacks", "on_load", "nifs"];

function argumentsOf(keyword: string, value: Term): Expression[] {
  if (keyword === "import" || keyword === "import_record") {
    const [module, names] = tuple(value, 2);
    return [atom(module), withArities(names)];
  }
  if (NAME_FUNCTIONS.includes(keyword)) return [withArities(value)];
  const isString = isKind(value, "string") || (Array.isArray(value) && value.every(isInteger));
  const isText = isString && /^(module)?doc$/.test(keyword);
  const node = isText ? characters(list(value)) : literal(value);
  const isProse = isText && node.type === "String" && node.value.includes("\n");
  return [isProse ? { ...node, spelling: tripleQuoted(node.value) } : node];
}

function withArities(term: Term): Expression {
  if (Array.isArray(term)) return { type: "List", elements: term.map(withArities) };
  const [own, arity, ...rest] = isTuple(term) ? term.items : [];
  const isPair = typeof own === "string" && isInteger(arity) && rest.length === 0;
  return isPair ? { type: "NameWithArity", name: atom(own), arity: integer(arity) } : literal(term);
}

function field(term: Term): FieldDefinition {
  const [untyped, annotation] = tagged(term, "typed_record_field") ?? [term];
  const [shape, own, value] = open(untyped);
  if (shape !== "record_field/1" && shape !== "record_field/2") refuse(term, "a record_field");
  return {
    type: "FieldDefinition",
    name: name(own),
    default: value === undefined ? undefined : expression(value),
    annotation: annotation === undefined ? undefined : type(annotation),
  };
}
