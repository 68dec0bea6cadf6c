/** Lowers operators, containers, types and macros. */
import { associativityOf, isGenerator, Precedence, precedenceOf } from "../syntax/operators.js";
import type * as Private from "../syntax/parse-tree.js";
import { Kind, type Node as Syntax, series } from "../syntax/parse-tree.js";
import { standsOffUnderscore } from "../syntax/record-name.js";
import { isValue, Token } from "../syntax/token.js";
import { type Lowering, NoNode, narrow, Reading } from "./lower.js";
import { block, clauseInMacro, fun, funReference, guard } from "./lower-clause.js";
import type {
  Association,
  Comprehension,
  ConditionalMatch,
  Expression,
  Fragment,
  Generator,
  List,
  Macro,
  MapExpression,
  Name,
  Position,
  RecordAccess,
  RecordExpression,
  RecordField,
  Segment,
  Signature,
  TypeSpecifier,
  UnaryOperation,
  ZipGenerator,
} from "./nodes.js";
import { regrouped } from "./regroup.js";

export function expression(l: Lowering, parsed: Syntax): Expression {
  return parsed.kind === Kind.Leaf ? l.leaf(parsed.first) : compound(l, parsed);
}

function compound(l: Lowering, parsed: Syntax): Expression {
  if (parsed.kind === Kind.Chain) return chain(l, parsed.items);
  const node = regrouped(parsed, l.kinds);
  const position = l.at(node);
  switch (node.kind) {
    case Kind.Call: {
      const { left, items } = node;
      if (left === null) break;
      if (isMacro(l, left)) return macro(l, left, node);
      const callee = expression(l, left);
      return l.reading === Reading.Type
        ? { type: "NamedType", name: callee, arguments: l.each(items, expression), position }
        : { type: "Call", callee, arguments: l.each(items, expression), position };
    }
    case Kind.Tuple:
      return { type: "Tuple", elements: l.each(node.items, expression), position };
    case Kind.List:
      return list(l, node);
    case Kind.Joined:
      return qualifiedName(l, node.items);
    case Kind.Macro: {
      if (isMacro(l, node)) return macro(l, node);
      const variable = narrow(l.leaf(node.last), node, "Variable");
      return { type: "StringifiedArgument", variable, position };
    }
    case Kind.Adjacent:
      return { type: "AdjacentStrings", parts: l.each(node.items, stringPart), position };
    case Kind.Parens:
      return { type: "Parentheses", expression: expression(l, node.left), position };
    case Kind.Prefix: {
      if (l.kinds[node.first] === Token.Fun) return funReference(l, node);
      const operand = expression(l, node.right);
      if (l.kinds[node.first] === Token.Catch)
        return { type: "Catch", expression: operand, position };
      const operator = l.text(node.first) as UnaryOperation["operator"];
      return { type: "UnaryOperation", operator, operand, position };
    }
    case Kind.Bits:
      return { type: "Bitstring", segments: l.each(node.items, segment), position };
    case Kind.Map: {
      const map: MapExpression = { type: "Map", associations: [], position };
      if (node.left !== null) map.base = expression(l, node.left);
      map.associations = l.each(node.items, association);
      return map;
    }
    case Kind.Record:
    case Kind.Field:
      return record(l, node);
    case Kind.Comprehension:
      return comprehension(l, node);
    case Kind.Block:
      return block(l, node);
    case Kind.Fun:
      return fun(l, node);
    case Kind.FunType:
      if (node.right === null) return { type: "FunType", position };
      return { type: "FunType", signature: signature(l, node.right), position };
  }
  throw new NoNode(node.first);
}

function stringPart(l: Lowering, node: Syntax) {
  return narrow(expression(l, node), node, "String", "Macro", "StringifiedArgument", "Variable");
}

export function name(l: Lowering, node: Syntax): Name {
  return narrow(expression(l, node), node, "Atom", "Variable", "Macro");
}

export function operatorOf(l: Lowering, node: Syntax): Token | undefined {
  return node.kind === Kind.Chain ? l.kinds[node.mark] : undefined;
}

function spanOf(l: Lowering, items: readonly Syntax[], from: number, to = items.length - 1) {
  return l.source.position(items[from].first, items[to].last);
}

/** Operands with operators of one precedence between them, or a lone operand. */
export function chain(l: Lowering, items: readonly Syntax[]): Expression {
  if (items.length === 1) return expression(l, items[0]);
  const operator = l.kinds[items[0].last + 1];
  if (operator === Token.Bar) {
    return { type: "UnionType", members: l.each(items, expression), position: spanOf(l, items, 0) };
  }
  const precedence = precedenceOf(operator);
  if (precedence === Precedence.None && operator !== Token.DoubleColon) {
    throw new NoNode(items[0].last + 1);
  }
  const last = items.length - 1;
  l.operators += last;
  if (l.operators > l.source.mostOperators) throw new NoNode(items[0].first, "length");
  let node: Expression;
  if (associativityOf(precedence) === "left") {
    node = expression(l, items[0]);
    for (let at = 1; at <= last; at++) {
      const right = expression(l, items[at]);
      node = operation(l, items[at].first - 1, node, right, spanOf(l, items, 0, at));
    }
  } else {
    node = expression(l, items[last]);
    for (let at = last - 1; at >= 0; at--) {
      const left = expression(l, items[at]);
      node =
        operator === Token.DoubleColon
          ? annotated(l, left, node, items[at], items[last].last)
          : operation(l, items[at].last + 1, left, node, spanOf(l, items, at));
    }
  }
  l.operators -= last;
  return node;
}

function operation(
  l: Lowering,
  token: number,
  left: Expression,
  right: Expression,
  position: Position,
): Expression {
  switch (l.kinds[token]) {
    case Token.Match:
      return { type: "Match", pattern: left, value: right, position };
    case Token.Send:
      return { type: "Send", destination: left, message: right, position };
    case Token.Range:
      return { type: "RangeType", from: left, to: right, position };
    case Token.Slash:
      if (l.reading !== Reading.Attribute || (left.type !== "Atom" && left.type !== "Macro")) break;
      if (right.type !== "Integer" && right.type !== "Macro") break;
      return { type: "NameWithArity", name: left, arity: right, position };
  }
  return { type: "BinaryOperation", operator: l.text(token), left, right, position };
}

/** The parser reads `a | B :: c` as `(a | B) :: c`, and Erlang as `a | (B :: c)`. */
function annotated(
  l: Lowering,
  left: Expression,
  annotation: Expression,
  { first, items }: Syntax,
  end: number,
): Expression {
  const position = l.source.position(first, end);
  if (left.type !== "UnionType") return { type: "AnnotatedType", name: left, annotation, position };
  const last = left.members.pop() as Expression;
  left.members.push(annotated(l, last, annotation, items[items.length - 1], end));
  return { ...left, position };
}

function qualifiedName(l: Lowering, items: readonly Syntax[]): Expression {
  if (items.length > 3) throw new NoNode(items[3].first - 1);
  let module = expression(l, items[0]);
  for (let at = 1; at < items.length; at++) {
    const position = spanOf(l, items, 0, at);
    module = { type: "QualifiedName", module, name: expression(l, items[at]), position };
  }
  return module;
}

function list(l: Lowering, node: Private.List): List {
  const position = l.at(node);
  let { items } = node;
  const last = items.at(-1);
  if (last === undefined) return { type: "List", elements: [], position };
  // The default of a record's field was parsed as a type, where a bar makes a union.
  const isCons =
    operatorOf(l, last) === Token.Bar &&
    l.reading !== Reading.Type &&
    l.kinds[last.first - 1] !== Token.Bar &&
    last.items.length === 2;
  if (isCons) items = [...items.slice(0, -1), ...last.items];
  const elements = l.each(items, expression);
  if (!isCons && l.kinds[last.first - 1] !== Token.Bar) return { type: "List", elements, position };
  return { type: "List", elements, tail: elements.pop(), position };
}

function segment(l: Lowering, node: Syntax): Segment {
  const parts = node.kind === Kind.Joined ? node.items : [node];
  const items = l.reading === Reading.Type ? withDivision(l, parts) : parts;
  const result: Segment = { type: "Segment", value: expression(l, items[0]), position: l.at(node) };
  let at = 1;
  const follows = (token: Token) => at < items.length && l.kinds[items[at].first - 1] === token;
  const size = () => {
    // Only in a type may it be arithmetic without parentheses.
    if (items[at].kind === Kind.Chain && l.reading !== Reading.Type)
      throw new NoNode(items[at].mark);
    return expression(l, items[at++]);
  };
  if (follows(Token.Colon)) result.size = size();
  if (follows(Token.Star)) result.unit = size();
  while (at < items.length) {
    if (follows(Token.Colon)) throw new NoNode(items[at].first - 1);
    const first = at++;
    const specifier: TypeSpecifier = { type: "TypeSpecifier", name: name(l, items[first]) };
    if (follows(Token.Colon)) {
      specifier.value = narrow(
        expression(l, items[at]),
        items[at++],
        "Integer",
        "Variable",
        "Macro",
      );
    }
    specifier.position = spanOf(l, items, first, at - 1);
    result.specifiers ??= [];
    result.specifiers.push(specifier);
  }
  return result;
}

/** In a type, `_:64/8-1` has no specifiers, as the parser thinks, but arithmetic. */
function withDivision(l: Lowering, parts: readonly Syntax[]): readonly Syntax[] {
  const follows = (token: Token) => (part: Syntax) => l.kinds[part.first - 1] === token;
  const divisor = parts.findIndex(follows(Token.Slash));
  const rest = parts.slice(divisor);
  const isName = ({ first }: Syntax) => NAME_STARTS.includes(l.kinds[first]);
  if (divisor < 2 || rest.some(follows(Token.Colon)) || rest.every(isName)) return parts;
  const quotient = series(Kind.Chain, [parts[divisor - 1], parts[divisor]]);
  const size = rest.length === 1 ? quotient : series(Kind.Chain, rest.with(0, quotient));
  return [...parts.slice(0, divisor - 1), size];
}

const NAME_STARTS = [Token.Atom, Token.Maybe, Token.Else, Token.Variable, Token.Question];

function association(l: Lowering, node: Syntax): Association | Expression {
  const kind = operatorOf(l, node);
  if (kind !== Token.Associate && kind !== Token.Exact) return expression(l, node);
  const key = expression(l, node.items[0]);
  const value = expression(l, node.items[1]);
  const operator = kind === Token.Exact ? ":=" : "=>";
  return { type: "Association", operator, key, value, position: l.at(node) };
}

/** The names after a `#`, which the parser only skips: a module, the record, a field. */
export function recordNames(l: Lowering, node: Syntax): Name[] {
  const hash = node.left === null ? node.first : node.left.last + 1;
  const end = node.kind === Kind.Field ? node.last + 1 : node.mark;
  const names: Name[] = [];
  for (let at = l.kinds[hash] === Token.Hash ? hash + 1 : hash; at < end; at += 2) {
    if (l.kinds[at] === Token.Question) {
      const use = l.parseMacroAt(at);
      names.push(name(l, use));
      at = use.last;
    } else {
      // `#_` takes any record, and `# _` is the one that has this name.
      const isUnderscoreAtom = standsOffUnderscore(l.source.tokens, at - 1) && l.text(at) === "_";
      const isVariable = l.kinds[at] === Token.Variable && !isUnderscoreAtom;
      names.push(isVariable ? (l.leaf(at) as Name) : l.atom(at));
    }
  }
  return names;
}

function record(l: Lowering, node: Syntax): RecordExpression | RecordAccess {
  const position = l.at(node);
  const names = recordNames(l, node);
  const field = node.kind === Kind.Field ? names.pop() : undefined;
  const name = names.pop() as Name;
  const result: RecordExpression | RecordAccess = field
    ? { type: "RecordAccess", name, field, position }
    : { type: "Record", name, fields: l.each(node.items, recordField), position };
  if (node.left !== null) result.base = expression(l, node.left);
  if (names.length > 0) result.module = names[0];
  const hash = node.left === null ? node.first : node.left.last + 1;
  if (l.kinds[hash] !== Token.Hash) result.macroHoldsHash = true;
  return result;
}

function recordField(l: Lowering, node: Syntax): RecordField | Expression {
  if (operatorOf(l, node) !== Token.Match) return expression(l, node);
  const value =
    node.items.length === 2 ? expression(l, node.items[1]) : chain(l, node.items.slice(1));
  return { type: "RecordField", name: name(l, node.items[0]), value, position: l.at(node) };
}

function comprehension(l: Lowering, node: Private.Comprehension): Comprehension {
  const opener = l.kinds[node.first];
  const kind = opener === Token.Hash ? "map" : opener === Token.OpenBits ? "bitstring" : "list";
  const sized = node.items.find((item) => kind === "bitstring" && item.kind === Kind.Joined);
  if (sized) throw new NoNode(sized.mark);
  const templates = l.each(node.items, association);
  const qualifiers = l.each(node.right.items, qualifier);
  return { type: "Comprehension", kind, templates, qualifiers, position: l.at(node) };
}

function qualifier(l: Lowering, node: Syntax): ZipGenerator | Generator | Expression {
  if (operatorOf(l, node) !== Token.Zip) return generator(l, node);
  return { type: "ZipGenerator", generators: l.each(node.items, generator), position: l.at(node) };
}

function generator(l: Lowering, node: Syntax): Generator | Expression {
  if (node.kind !== Kind.Chain || !isGenerator(l.kinds[node.mark])) return expression(l, node);
  return {
    type: "Generator",
    operator: l.text(node.mark) as Generator["operator"],
    pattern: association(l, node.items[0]),
    source: expression(l, node.items[1]),
    position: l.at(node),
  };
}

export function maybeStep(l: Lowering, node: Syntax): ConditionalMatch | Expression {
  if (operatorOf(l, node) !== Token.MaybeMatch) return expression(l, node);
  const [pattern, value] = node.items.map((item) => expression(l, item));
  return { type: "ConditionalMatch", pattern, value, position: l.at(node) };
}

export function signature(l: Lowering, node: Syntax): Signature {
  const head = node.left as Private.Call;
  const result: Signature = {
    type: "Signature",
    parameters: l.each(head.items, expression),
    result: expression(l, node.items[0]),
    position: l.source.position(head.mark, node.last),
  };
  if (node.right !== null) result.constraints = l.each(node.right.items, expression);
  return result;
}

/** `?NAME`, and not `??Name`. */
function isMacro(l: Lowering, node: Syntax): boolean {
  return node.kind === Kind.Macro && l.kinds[node.first + 1] !== Token.Question;
}

function macro(l: Lowering, head: Syntax, call?: Syntax): Macro {
  const name = l.macroName(head.last);
  if (call === undefined) return { type: "Macro", name, position: l.at(head) };
  const args = l.as(Reading.Expression, () => l.each(call.items, fragment));
  return { type: "Macro", name, arguments: args, position: l.at(call) };
}

/** A macro's argument or body. */
export function fragment(l: Lowering, node: Syntax): Fragment {
  const position = l.at(node);
  switch (node.kind) {
    case Kind.Leaf: {
      const kind = l.kinds[node.first];
      const isOperand = isValue(kind) || [Token.Maybe, Token.Else, Token.Ellipsis].includes(kind);
      if (isOperand) return l.leaf(node.first);
      return { type: "Operator", operator: l.text(node.first), position };
    }
    case Kind.Guarded: {
      const pattern = expression(l, node.left);
      return { type: "GuardedPattern", pattern, guards: l.each(node.right.items, guard), position };
    }
    case Kind.Guard:
      return node.items.length === 1
        ? { type: "Sequence", items: l.each(node.items[0].items, piece), position }
        : { type: "GuardSequence", guards: l.each(node.items, guard), position };
    case Kind.Clauses:
      return { type: "ClauseSequence", clauses: l.each(node.items, clauseInMacro), position };
    default:
      return piece(l, node);
  }
}

function piece(l: Lowering, node: Syntax): Expression | Association | Generator | ConditionalMatch {
  const operator = operatorOf(l, node);
  if (operator === Token.MaybeMatch) return maybeStep(l, node);
  return operator !== undefined && isGenerator(operator)
    ? generator(l, node)
    : association(l, node);
}
