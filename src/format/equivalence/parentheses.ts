/**
 * Which parentheses are redundant. Our grammar is looser than Erlang's, so equal trees prove
 * nothing: `#r{(a = 1)}` has the tree of `#r{a = 1}`, and does not compile. A pair counts unless a
 * rule here says that Erlang's grammar takes its content both ways.
 */

import { AttributeKind, attributeKind } from "../../syntax/attributes.js";
import { associativityOf, Precedence, precedenceOf } from "../../syntax/operators.js";
import type { Attribute, Joined, Node } from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { startsAnyRecord } from "../../syntax/record-name.js";
import { Token } from "../../syntax/token.js";
import { mayCallMacro } from "../../syntax/token-sensitive.js";
import type { Tokens } from "../../syntax/tokens.js";

/** What Erlang reads at some place in a form. */
export enum Place {
  /** Also a pattern or a guard test. */
  Expression,
  Type,
  /** Only a primary expression may stand here bare: a callee, a segment's value. */
  Primary,
  /** A fixed piece of syntax that holds expressions, such as a record's field. Its own pair counts. */
  AroundExpressions,
  AroundTypes,
  /** Every parenthesis counts, here and below, though not their doubling. */
  Fixed,
  /** The preprocessor substitutes tokens and not trees, so even that counts. */
  MacroBody,
  /** So does the boundary between two strings, which `??X` shows. */
  MacroArgument,
}

function isReadByEpp(place: Place): boolean {
  return place === Place.MacroBody || place === Place.MacroArgument;
}

/** A node, with the place where it stands and the node that holds it. */
export interface Site {
  node: Node;
  place: Place;
  parent: Site | undefined;
}

/** The place of `child`, which is a child of `site.node`. */
export function placeOf(child: Node, site: Site, tokens: Tokens): Place {
  const { node, place } = site;
  if (node.kind === Kind.Attribute) return placeInAttribute(child, node, tokens);
  const isArgument = node.kind === Kind.Call && child !== node.left;
  if (isArgument && mayCallMacro(node, tokens.kinds, place === Place.MacroBody)) {
    return Place.MacroArgument;
  }
  if (place === Place.Fixed || isReadByEpp(place)) return place;
  return place === Place.Type || place === Place.AroundTypes
    ? placeInType(child, site, tokens.kinds)
    : placeInExpression(child, site, tokens.kinds);
}

function placeInAttribute(child: Node, { left }: Attribute, tokens: Tokens): Place {
  if (child === left) return Place.Fixed;
  if (left.kind === Kind.Macro) return Place.MacroArgument;
  switch (attributeKind(tokens)) {
    case AttributeKind.Other:
    case AttributeKind.FunctionList:
      return Place.Expression;
    case AttributeKind.Spec:
    case AttributeKind.Type:
      return Place.AroundTypes;
    case AttributeKind.Record:
      return Place.Fixed;
    case AttributeKind.Define:
    case AttributeKind.Doc:
      return Place.MacroBody;
    default:
      return Place.MacroArgument;
  }
}

function placeInExpression(child: Node, site: Site, kinds: Uint8Array): Place {
  const { node, parent } = site;
  if (hasMacroForSyntax(node, kinds)) return Place.Fixed;
  switch (node.kind) {
    case Kind.Parens:
    case Kind.List:
    case Kind.Tuple:
    case Kind.Sequence:
    case Kind.Guard:
    case Kind.Guarded:
    case Kind.Clause:
    case Kind.Clauses:
    case Kind.Section:
    case Kind.Block:
    case Kind.Fun:
      return Place.Expression;
    case Kind.Call:
    case Kind.Map:
    case Kind.Field:
      return child === node.left ? Place.Primary : Place.Expression;
    case Kind.Record:
      return child === node.left ? Place.Primary : Place.AroundExpressions;
    case Kind.Bits:
      return Place.Primary;
    case Kind.Comprehension:
      return child !== node.right && kinds[node.first] === Token.OpenBits
        ? Place.Primary
        : Place.Expression;
    case Kind.Prefix:
      if (kinds[node.first] === Token.Fun) return Place.Fixed;
      return site.place === Place.Primary ? Place.Primary : Place.Expression;
    case Kind.Chain: {
      const operator = kinds[node.mark];
      const isFieldName = site.place === Place.AroundExpressions && child === node.items[0];
      const isBitsPattern =
        (operator === Token.BitsGenerator || operator === Token.StrictBitsGenerator) &&
        child === node.items[0];
      return isFieldName || isBitsPattern ? Place.AroundExpressions : Place.Expression;
    }
    case Kind.Joined:
      return isOperandOfJoined(child, node, parent?.node, kinds)
        ? Place.Primary
        : Place.AroundExpressions;
    default:
      return Place.Fixed;
  }
}

/** Whether a macro stands for a clause's arrow or a record's `#`, and so may stand for anything. */
function hasMacroForSyntax(node: Node, kinds: Uint8Array): boolean {
  if (node.kind === Kind.Clause) return node.mark === node.left.last;
  if (node.kind !== Kind.Record && node.kind !== Kind.Field) return false;
  return kinds[node.left === null ? node.first : node.left.last + 1] === Token.Question;
}

/** `Module:Function(…)` and `<<Value:Size>>` hold expressions. `Class:Reason:Stack` does not. */
function isOperandOfJoined(
  child: Node,
  { items, last }: Joined,
  parent: Node | undefined,
  kinds: Uint8Array,
): boolean {
  if (parent?.kind === Kind.Call) return parent.mark > last;
  if (parent?.kind !== Kind.Bits || items.some((item) => exposesMacro(item, kinds))) return false;
  return child === items[0] || (child === items[1] && kinds[child.first - 1] === Token.Colon);
}

function placeInType(child: Node, { node, parent }: Site, kinds: Uint8Array): Place {
  switch (node.kind) {
    case Kind.Parens:
    case Kind.List:
    case Kind.Tuple:
    case Kind.Map:
    case Kind.Prefix:
      return child === node.left && node.kind === Kind.Map ? Place.Fixed : Place.Type;
    case Kind.Call:
      return child === node.left ? Place.Fixed : Place.Type;
    case Kind.Signatures:
    case Kind.FunType:
    case Kind.Sequence:
    case Kind.Record:
      return Place.AroundTypes;
    case Kind.Signature:
      return child === node.items[0] ? Place.Type : Place.AroundTypes;
    case Kind.Chain: {
      if (kinds[node.mark] === Token.DoubleColon) {
        return child === node.items.at(-1) ? Place.Type : Place.Fixed;
      }
      const isWhole = parent?.node.kind === Kind.Sequence || parent?.node.kind === Kind.Record;
      return isWhole ? Place.Fixed : Place.Type;
    }
    default:
      return Place.Fixed;
  }
}

/** `child` without the parentheses that it does not need at `place` in `parent`. */
export function withoutRedundantParens(
  child: Node,
  place: Place,
  parent: Node,
  tokens: Tokens,
): Node {
  if (child.kind !== Kind.Parens || isReadByEpp(place)) return child;
  const { kinds } = tokens;
  let innermost = child;
  while (innermost.left.kind === Kind.Parens) innermost = innermost.left;
  const content = innermost.left;
  if (exposesMacro(content, kinds) || kinds[content.first] === Token.Ellipsis) return innermost;
  const isBase = child === parent.left;
  const mayStandBare =
    place === Place.Type ||
    (place === Place.Expression && isExpressionAnywhere(content, kinds)) ||
    (place === Place.Primary &&
      (isPrimary(content, kinds) || (isBase && continues(parent, content, tokens))));
  return mayStandBare ? content : innermost;
}

/** Whether a macro stands outside all brackets, where its expansion could bind to a neighbour. */
function exposesMacro(node: Node, kinds: Uint8Array): boolean {
  switch (node.kind) {
    case Kind.Leaf:
    case Kind.Parens:
    case Kind.List:
    case Kind.Tuple:
    case Kind.Bits:
    case Kind.Comprehension:
    case Kind.Block:
    case Kind.Fun:
    case Kind.FunType:
      return false;
    case Kind.Chain:
    case Kind.Joined:
    case Kind.Adjacent:
      return node.items.some((item) => exposesMacro(item, kinds));
    case Kind.Prefix:
      return exposesMacro(node.right, kinds);
    case Kind.Call:
    case Kind.Map:
    case Kind.Record:
    case Kind.Field: {
      if (node.left !== null && exposesMacro(node.left, kinds)) return true;
      const names = node.left === null ? node.first : node.left.last + 1;
      const namesEnd = node.kind === Kind.Field ? node.last : node.mark;
      return kinds.subarray(names, namesEnd).includes(Token.Question);
    }
    default:
      return true;
  }
}

/** Bare, `a:b` could become a catch clause's class, and old releases take `catch` in few places. */
function isExpressionAnywhere(node: Node, kinds: Uint8Array): boolean {
  switch (node.kind) {
    case Kind.Chain:
      return node.items.every((item) => isExpressionAnywhere(item, kinds));
    case Kind.Prefix:
      if (kinds[node.first] === Token.Fun) return true;
      return kinds[node.first] !== Token.Catch && isExpressionAnywhere(node.right, kinds);
    case Kind.Call:
      return true;
    case Kind.Map:
    case Kind.Record:
    case Kind.Field:
      return node.left?.kind !== Kind.Joined;
    default:
      return (
        node.kind === Kind.Parens || node.kind === Kind.Comprehension || isPrimary(node, kinds)
      );
  }
}

/** `m:f(X)`, `M#{}#{}` and `R#r.a#s.b` need none. `f(X)#r.a`, `R#r.a#m:s.b` and `R#r.a#_.b` do. */
function continues({ kind, left }: Node, base: Node, tokens: Tokens): boolean {
  // After a colon, a sign would take the arguments, and the name would take a `#`.
  if (kind === Kind.Call) return base.kind === Kind.Joined && !hasPrefixedPart(base);
  if (followsColon(base)) return false;
  if (kind === Kind.Map) return base.kind === Kind.Map;
  const hash = (left as Node).last + 1;
  if (tokens.kinds[hash + 2] === Token.Colon || startsAnyRecord(tokens, hash)) return false;
  return base.kind === Kind.Record || base.kind === Kind.Field;
}

/** Whether a run of suffixes has a colon outside all brackets. */
function followsColon({ kind, left }: Node): boolean {
  return kind === Kind.Joined || (kind !== Kind.Parens && left !== null && followsColon(left));
}

/** The same for a prefix operator. */
function hasPrefixedPart({ kind, left, items }: Node): boolean {
  if (kind === Kind.Joined) return items.some(hasPrefixedPart);
  return kind === Kind.Prefix || (kind !== Kind.Parens && left !== null && hasPrefixedPart(left));
}

function isPrimary(node: Node, kinds: Uint8Array): boolean {
  switch (node.kind) {
    case Kind.Leaf:
    case Kind.Adjacent:
    case Kind.List:
    case Kind.Tuple:
    case Kind.Bits:
    case Kind.Block:
    case Kind.Fun:
      return true;
    case Kind.Comprehension:
      return kinds[node.first] !== Token.Hash;
    case Kind.Prefix:
      return kinds[node.first] === Token.Fun;
    default:
      return false;
  }
}

/** Whether `operand`, at `index` of `chain`, groups as it would if it were written out in it. */
export function extendsChain(
  chain: Node,
  index: number,
  operand: Node,
  kinds: Uint8Array,
): boolean {
  if (chain.kind !== Kind.Chain || operand.kind !== Kind.Chain) return false;
  const isLast = index === chain.items.length - 1;
  const operator = kinds[chain.mark];
  if (operator === Token.Bar || operator === Token.DoubleColon) {
    return isLast && kinds[operand.mark] === operator;
  }
  const precedence = precedenceOf(operator);
  if (precedence === Precedence.None || precedence !== precedenceOf(kinds[operand.mark])) {
    return false;
  }
  const side = associativityOf(precedence);
  return side === "left" ? index === 0 : side === "right" && isLast;
}

/** Whether an attribute's lone value is in a second pair that it does not need: `-vsn((1)).` */
export function hasRedundantParens(node: Attribute, tokens: Tokens): boolean {
  const [value] = node.items;
  if (node.items.length !== 1 || value.kind !== Kind.Parens) return false;
  const place = placeInAttribute(value, node, tokens);
  return withoutRedundantParens(value, place, node, tokens).kind !== Kind.Parens;
}
