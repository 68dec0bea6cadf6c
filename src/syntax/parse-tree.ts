/**
 * The syntax tree of one form. A node names its tokens by index and covers `first` to `last`.
 * Its children, in source order, are `left`, `items`, `right`. Every token in its span that no
 * child covers is its own: brackets, separators, operators, keywords.
 * All nodes share one shape at run time, which keeps property reads fast.
 */

export enum Kind {
  Leaf,
  Macro,
  Joined,
  Adjacent,
  Parens,
  Prefix,
  Chain,
  Guarded,

  List,
  Tuple,
  Bits,
  Call,
  Map,
  Record,
  Field,
  Comprehension,

  Sequence,
  Guard,
  Clause,
  Clauses,
  Section,
  Block,
  Fun,
  FunType,

  Attribute,
  Signatures,
  Signature,
}

export interface Shape<K extends Kind, Left = null, Right = null> {
  readonly kind: K;
  readonly first: number;
  readonly last: number;
  /** A token that some kinds single out, or -1. */
  readonly mark: number;
  readonly left: Left;
  readonly items: readonly Node[];
  readonly right: Right;
}

/** One token: a literal, a variable, a name, `...`, or an operator as a macro's argument. */
export type Leaf = Shape<Kind.Leaf>;
/** `?NAME` or `??Name`. With arguments it is the `left` of a call. */
export type Macro = Shape<Kind.Macro>;
/** `items` with one token and no space between: `m:f`, `f/1` after `fun`, `X:8/integer-unit:8`. */
export type Joined = Shape<Kind.Joined>;
/** `items` side by side: strings, and the macros and macro parameters among them. */
export type Adjacent = Shape<Kind.Adjacent>;
/** `(left)`. */
export type Parens = Shape<Kind.Parens, Node>;
/** The `first` token applied to `right`: `-X`, `not X`, `catch X`, `fun f/1`. */
export type Prefix = Shape<Kind.Prefix, null, Node>;
/** Two or more `items` with operators of one precedence between them. `mark` is the first one. */
export type Chain = Shape<Kind.Chain>;
/** `left when right`, in a macro's argument or body. */
export type Guarded = Shape<Kind.Guarded, Node, Guard>;

/** In these, `mark` opens the `items` and `last` closes them. A list's tail follows a `|`. */
export type List = Shape<Kind.List>;
export type Tuple = Shape<Kind.Tuple>;
export type Bits = Shape<Kind.Bits>;
/** `left(items)`. The parameters of a fun or a signature have no `left`. */
export type Call = Shape<Kind.Call, Node | null>;
/**
 * `left#{items}` and `left#name{items}`, `left` optional. The name's tokens are the node's own,
 * and a macro may stand for `#name`.
 */
export type MapOrRecord = Shape<Kind.Map | Kind.Record, Node | null>;
export type Container = List | Tuple | Bits | Call | MapOrRecord;
/**
 * `left#name.field`, `left` optional. `mark` is the `#`, and all tokens from there are its own.
 * In `-record #name ({…}).` it is only `#name`.
 */
export type Field = Shape<Kind.Field, Node | null>;
/** `[items || right]`, also in `<< >>` and `#{ }`. `mark` is the opening bracket. */
export type Comprehension = Shape<Kind.Comprehension, null, Sequence>;

/** `items` between commas: tests, qualifiers, constraints, or the terms of a form. */
export type Sequence = Shape<Kind.Sequence>;
/** Sequences between semicolons. */
export type Guard = Shape<Kind.Guard>;
/**
 * `left -> items`, where `mark` is the arrow. `left` is a `Guarded` if the clause has `when`,
 * and a `Guard` in an `if`. If `left` is a macro that holds the arrow, `mark` is its last token.
 */
export type Clause = Shape<Kind.Clause, Node>;
/** `items` between semicolons: clauses, and macros that stand for clauses. */
export type Clauses = Shape<Kind.Clauses>;
/** A keyword and what follows it: expressions, or a single `Clauses`, or nothing. */
export type Section = Shape<Kind.Section>;
/** Sections and `end`: `begin`, `case`, `if`, `maybe`, `receive`, `try`. */
export type Block = Shape<Kind.Block>;
/** `fun right end`. */
export type Fun = Shape<Kind.Fun, null, Clauses>;
/** `fun()` or `fun(right)`. */
export type FunType = Shape<Kind.FunType, null, Signature | null>;

/** `-left(items)` without the dot. `mark` is the opening parenthesis, or -1 without one. */
export type Attribute = Shape<Kind.Attribute, Node>;
/** The value of `-spec` and `-callback`: signatures between semicolons, the first with the name. */
export type Signatures = Shape<Kind.Signatures>;
/** `left -> items[0] when right`, where `mark` is the arrow. */
export type Signature = Shape<Kind.Signature, Call, Sequence | null>;

export type Node =
  | Leaf
  | Macro
  | Joined
  | Adjacent
  | Parens
  | Prefix
  | Chain
  | Guarded
  | Container
  | Field
  | Comprehension
  | Sequence
  | Guard
  | Clause
  | Clauses
  | Section
  | Block
  | Fun
  | FunType
  | Attribute
  | Signatures
  | Signature;

/** What stands before a dot: an attribute, a function, or terms. */
export type Form = Attribute | Clauses | Sequence;

export const NO_ITEMS: readonly Node[] = [];

export function childrenOf(node: Node): readonly Node[] {
  if (node.left === null && node.right === null) return node.items;
  return [node.left, ...node.items, node.right].filter((child) => child !== null);
}

/** A class, because after one huge form V8 would put all literals straight into its old space. */
class TreeNode {
  constructor(
    readonly kind: Kind,
    readonly first: number,
    readonly last: number,
    readonly mark: number,
    readonly left: Node | null,
    readonly items: readonly Node[],
    readonly right: Node | null,
  ) {}
}

export function makeNode<K extends Kind, Left extends Node | null, Right extends Node | null>(
  kind: K,
  first: number,
  last: number,
  mark: number,
  left: Left,
  items: readonly Node[],
  right: Right,
): Shape<K, Left, Right> {
  return new TreeNode(kind, first, last, mark, left, items, right) as Shape<K, Left, Right>;
}

/** A node that spans exactly its `items`, of which there is at least one. */
export function series<K extends Kind>(kind: K, items: readonly Node[]): Shape<K> {
  const head = items[0];
  return makeNode(kind, head.first, items[items.length - 1].last, head.last + 1, null, items, null);
}

/** Few forms have more tokens. */
const SHARED_LEAVES = 4096;
const LEAVES: Leaf[] = [];

/** A leaf is only an index and never changes, so forms share them. That spares most allocation. */
export function leafAt(token: number): Leaf {
  return token < LEAVES.length ? LEAVES[token] : newLeaf(token);
}

function newLeaf(token: number): Leaf {
  const leaf = (index: number) => makeNode(Kind.Leaf, index, index, -1, null, NO_ITEMS, null);
  if (token >= SHARED_LEAVES) return leaf(token);
  while (LEAVES.length <= token) LEAVES.push(leaf(LEAVES.length));
  return LEAVES[token];
}

/** The first child that does not end before `token`. */
export function firstChildFrom({ left, items, right }: Node, token: number): Node | undefined {
  if (left !== null && left.last >= token) return left;
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (items[middle].last < token) low = middle + 1;
    else high = middle;
  }
  if (low < items.length) return items[low];
  return right !== null && right.last >= token ? right : undefined;
}

export function isContainer(node: Node): node is Container {
  const { kind } = node;
  return (
    kind === Kind.List ||
    kind === Kind.Tuple ||
    kind === Kind.Bits ||
    kind === Kind.Call ||
    kind === Kind.Map ||
    kind === Kind.Record
  );
}
