/**
 * The parser applies calls, `#` and `:` from left to right, which is all that a layout needs.
 * Erlang gives more to the right of a colon: `M:S#s.f` is `M:(S#s.f)`, and `a:-b()` is `a:(-b())`.
 */
import { isPrefixOperator } from "../syntax/operators.js";
import { Kind, makeNode, type Node as Syntax, series } from "../syntax/parse-tree.js";

/** `node` as Erlang groups it. The same object, if that is how it is grouped already. */
export function regrouped(node: Syntax, kinds: Uint8Array): Syntax {
  const isPlain =
    node.kind === Kind.Joined
      ? isPairOfLeaves(node)
      : node.left === null ||
        node.left.kind === Kind.Leaf ||
        (node.kind === Kind.Call && isPairOfLeaves(node.left));
  return isPlain ? node : withErlangsGroups(node, kinds);
}

/** As `m:f` is. */
function isPairOfLeaves({ kind, items }: Syntax): boolean {
  if (kind !== Kind.Joined || items.length !== 2) return false;
  return items[0].kind === Kind.Leaf && items[1].kind === Kind.Leaf;
}

function withErlangsGroups(node: Syntax, kinds: Uint8Array): Syntax {
  if (node.kind === Kind.Joined) {
    const [first, ...rest] = node.items;
    const module = regrouped(first, kinds);
    const isSigned = (part: Syntax) => endsInSign(part, kinds);
    if (![module, ...rest.slice(0, -1)].some(isSigned)) return node;
    const qualify = (base: Syntax, name: Syntax) =>
      withSuffix(base, kinds, false, (inner) => series(Kind.Joined, [inner, name]));
    return rest.reduce(qualify, module);
  }
  const { kind, left } = node;
  const isHash = kind === Kind.Map || kind === Kind.Record || kind === Kind.Field;
  if (left === null || !(isHash || kind === Kind.Call)) return node;
  return withSuffix(regrouped(left, kinds), kinds, isHash, (inner) =>
    inner === left ? node : ({ ...node, first: inner.first, left: inner } as Syntax),
  );
}

/** Gives `addSuffix` the part at the end of `base` that Erlang applies the suffix to. */
function withSuffix(
  base: Syntax,
  kinds: Uint8Array,
  isHash: boolean,
  addSuffix: (inner: Syntax) => Syntax,
): Syntax {
  if (base.kind === Kind.Prefix && endsInSign(base, kinds)) {
    const operand = withSuffix(base.right, kinds, isHash, addSuffix);
    return makeNode(Kind.Prefix, base.first, operand.last, -1, null, base.items, operand);
  }
  if (base.kind !== Kind.Joined || !(isHash || endsInSign(base, kinds))) return addSuffix(base);
  const name = withSuffix(base.items[base.items.length - 1], kinds, isHash, addSuffix);
  return series(Kind.Joined, base.items.with(-1, name));
}

/** Whether it is `-b`, or `a:-b`. */
function endsInSign({ kind, first, items }: Syntax, kinds: Uint8Array): boolean {
  if (kind === Kind.Joined) return endsInSign(items[items.length - 1], kinds);
  return kind === Kind.Prefix && isPrefixOperator(kinds[first]);
}
