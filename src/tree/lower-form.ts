/** Lowers a form. */
import { AttributeKind, attributeKind } from "../syntax/attributes.js";
import { ParseFailure } from "../syntax/cursor.js";
import type * as Private from "../syntax/parse-tree.js";
import { Kind, type Node as Syntax } from "../syntax/parse-tree.js";
import { isKeyword, Token } from "../syntax/token.js";
import { Lowering, NoNode, narrow, type PlacedTokens, Reading } from "./lower.js";
import { functionClause } from "./lower-clause.js";
import {
  chain,
  expression,
  fragment,
  name,
  operatorOf,
  recordNames,
  signature,
} from "./lower-expression.js";
import type {
  Atom,
  FieldDefinition,
  Form,
  Macro,
  MacroDefinition,
  RecordDefinition,
  Specification,
  TypeDefinition,
} from "./nodes.js";

const TESTS_MACRO = ["ifdef", "ifndef", "undef"];
const DIRECTIVES = [
  ...TESTS_MACRO,
  ..."include include_lib if elif else endif error warning".split(" "),
];

/** The form without its comments. */
export function lowerForm(form: Private.Form, source: PlacedTokens): Form | NoNode {
  const l = new Lowering(source);
  try {
    const lowered = form.kind === Kind.Attribute ? attribute(l, form) : code(l, form);
    lowered.position = source.position(0, form.last + 1);
    return lowered;
  } catch (thrown) {
    if (thrown instanceof NoNode) return thrown;
    if (thrown instanceof ParseFailure) return new NoNode(thrown.token);
    throw thrown;
  }
}

function code(l: Lowering, { kind, items }: Syntax): Form {
  return kind === Kind.Clauses
    ? { type: "FunctionDeclaration", clauses: l.each(items, functionClause) }
    : { type: "ExpressionForm", expressions: l.each(items, expression) };
}

function attribute(l: Lowering, node: Private.Attribute): Form {
  const { left, items } = node;
  const name = left.kind === Kind.Macro ? atomOrMacro(l, left) : l.atom(left.first);
  const keyword = name.type === "Atom" ? name.value : "";
  const kind = attributeKind(l.source.tokens);
  if (kind === AttributeKind.Define) return macroDefinition(l, items);
  l.reading = Reading.Type;
  let own: Form | undefined;
  if (kind === AttributeKind.Spec) own = specification(l, keyword, items[0]);
  else if (kind === AttributeKind.Type) own = typeDefinition(l, keyword, items);
  else if (kind === AttributeKind.Record) own = recordDefinition(l, items);
  else l.reading = DIRECTIVES.includes(keyword) ? Reading.Expression : Reading.Attribute;
  if (own) return own;

  const isEnclosed = node.mark >= 0;
  const spelling = isEnclosed !== items.length > 0 && { parentheses: isEnclosed };
  if (name.type === "Macro" || !DIRECTIVES.includes(keyword)) {
    return { type: "Attribute", name, arguments: l.each(items, expression), ...spelling };
  }
  const args = l.each(items, (_, item) =>
    TESTS_MACRO.includes(keyword) && isMacroName(l, item)
      ? l.macroName(item.first)
      : expression(l, item),
  );
  return { type: "Directive", name, arguments: args, ...spelling };
}

function isMacroName({ kinds }: Lowering, { kind, first }: Syntax): boolean {
  const token = kinds[first];
  return (
    kind === Kind.Leaf && (token === Token.Atom || token === Token.Variable || isKeyword(token))
  );
}

function atomOrMacro(l: Lowering, node: Syntax): Atom | Macro {
  return narrow(expression(l, node), node, "Atom", "Macro");
}

function macroDefinition(l: Lowering, [head, body]: readonly Syntax[]): MacroDefinition {
  return {
    type: "MacroDefinition",
    name: l.macroName(head.first),
    ...(head.kind === Kind.Call && { parameters: l.each(head.items, expression) }),
    ...(body && { body: fragment(l, body) }),
  };
}

function specification(l: Lowering, keyword: string, { items }: Syntax): Specification {
  const head = items[0].left?.left as Syntax;
  const isQualified = head.kind === Kind.Joined;
  return {
    type: "Specification",
    keyword: keyword as Specification["keyword"],
    ...(isQualified && { module: atomOrMacro(l, head.items[0]) }),
    name: atomOrMacro(l, isQualified ? head.items[1] : head),
    signatures: l.each(items, signature),
  };
}

/** Erlang reads the parts of a definition as expressions, so each may be in parentheses. */
function unenclosed(node: Syntax): Syntax {
  return node.kind === Kind.Parens ? unenclosed(node.left) : node;
}

function typeDefinition(
  l: Lowering,
  keyword: string,
  values: readonly Syntax[],
): TypeDefinition | undefined {
  if (values.length !== 1 || operatorOf(l, values[0]) !== Token.DoubleColon) return undefined;
  const [written, ...rest] = values[0].items;
  const head = unenclosed(written);
  const typeName = head.kind === Kind.Call && head.left && unenclosed(head.left);
  if (!typeName || typeName.kind !== Kind.Leaf) return undefined;
  return {
    type: "TypeDefinition",
    keyword: keyword as TypeDefinition["keyword"],
    name: narrow(l.leaf(typeName.first), typeName, "Atom"),
    parameters: l.each(head.items, expression),
    definition: chain(l, rest),
  };
}

function recordDefinition(l: Lowering, values: readonly Syntax[]): RecordDefinition | undefined {
  const [head, fields] = [values[0], values[1] && unenclosed(values[1])];
  if (values.length === 2 && fields.kind === Kind.Tuple) {
    return { type: "RecordDefinition", name: name(l, head), fields: l.each(fields.items, field) };
  }
  if (values.length !== 1 || l.kinds[head.first] !== Token.Hash) return undefined;
  if (head.kind === Kind.Record) return nativeDefinition(l, head, head);
  // `-record #name ({…}).`
  const tuple = head.kind === Kind.Call && head.items.length === 1 && unenclosed(head.items[0]);
  return tuple && tuple.kind === Kind.Tuple && head.left?.kind === Kind.Field
    ? nativeDefinition(l, head.left, tuple)
    : undefined;
}

function nativeDefinition(
  l: Lowering,
  named: Syntax,
  { items }: Syntax,
): RecordDefinition | undefined {
  const names = named.left === null ? recordNames(l, named) : [];
  if (names.length !== 1) return undefined;
  return { type: "RecordDefinition", name: names[0], fields: l.each(items, field), native: true };
}

function field(l: Lowering, node: Syntax): FieldDefinition {
  const [written, ...type] = operatorOf(l, node) === Token.DoubleColon ? node.items : [node];
  const head = unenclosed(written);
  const [first, ...value] = operatorOf(l, head) === Token.Match ? head.items : [head];
  const result: FieldDefinition = { type: "FieldDefinition", name: name(l, unenclosed(first)) };
  if (value.length > 0) result.default = l.as(Reading.Expression, () => chain(l, value));
  if (type.length > 0) result.annotation = chain(l, type);
  result.position = l.at(node);
  return result;
}
