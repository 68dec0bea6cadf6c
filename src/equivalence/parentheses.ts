/** Which parentheses are redundant, outside macro bodies and arguments. */
import { associativityOf, Precedence, precedenceOf } from "../syntax/operators.js";
import { Token } from "../syntax/token.js";
import { Kind, type Node } from "../syntax/tree.js";

/** `child` without the parentheses that it does not need. Of several pairs, at most one stays. */
export function withoutRedundantParens(child: Node, parent: Node, kinds: Uint8Array): Node {
  if (child.kind !== Kind.Parens) return child;
  let innermost = child;
  while (innermost.left.kind === Kind.Parens) innermost = innermost.left;
  const content = innermost.left;
  return exposesMacro(content, kinds) || !mayStandBare(content, child, parent, kinds)
    ? innermost
    : content;
}

/** Whether a macro stands outside all brackets, where its expansion could bind to a neighbour. */
function exposesMacro(node: Node, kinds: Uint8Array): boolean {
  switch (node.kind) {
    case Kind.Macro:
      return true;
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
      return false;
  }
}

/**
 * Our grammar is looser than Erlang's, so equal trees are not enough: `f(X)#r.a` has the tree of
 * `(f(X))#r.a`, and does not compile.
 */
function mayStandBare(content: Node, parens: Node, parent: Node, kinds: Uint8Array): boolean {
  if (isPrimary(content, kinds)) return true;
  const isBase = parens === parent.left;
  switch (parent.kind) {
    case Kind.Call:
      return !isBase || content.kind === Kind.Joined;
    case Kind.Map:
      return !isBase || content.kind === Kind.Map;
    case Kind.Record:
    case Kind.Field:
      return !isBase || content.kind === Kind.Record || content.kind === Kind.Field;
    case Kind.Bits:
    case Kind.Joined:
      return false;
    case Kind.Comprehension:
      return kinds[parent.first] !== Token.OpenBits;
    default:
      return true;
  }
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
