import type { FormTree } from "../../analysis/code/form-tree.js";
import { newReleaseCompiles } from "../../analysis/code/new-release.js";
import { bare } from "../../analysis/form/expressions.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type {
  Association,
  CatchClause,
  Clause,
  Expression,
  FunctionClause,
  MapExpression,
  Node,
  RecordExpression,
} from "../../tree/nodes.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

type AnyClause = Clause | FunctionClause | CatchClause;

const CLAUSES = ["Clause", "FunctionClause", "CatchClause"] as const;

export const shadowedMapClause: Rule = {
  name: "shadowed_map_clause",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 28 },
  search: searchFor(CLAUSES, {
    finds: (node, tree) =>
      tree.mayHaveWord(":=") && shadowsIn(tree).has(node) && newReleaseCompiles(tree),
    message({ node, tree }) {
      const { line } = tree.source.locate(tree.firstWord(shadowsIn(tree).get(node) as Node));
      return `this clause cannot match, since the one on line ${line} asks for fewer of the map's keys`;
    },
  }),
};

/** For each clause that can never match, the earlier one that takes its values. */
const shadowsIn = memoizedWeakly((tree: FormTree) => {
  const shadows = new Map<Node, Node>();
  for (const clauses of tree.nodes.flatMap(clauseListsOf)) {
    const earlier: AnyClause[] = [];
    for (const clause of clauses.filter(isClause)) {
      if (!patternsOf(clause).some((each) => hasMap(each, tree))) continue;
      const shadow = earlier.find((each) => new Comparison(tree).shadows(each, clause));
      if (shadow) shadows.set(clause, shadow);
      else if (!clause.guards?.length) earlier.push(clause);
    }
  }
  return shadows;
});

function clauseListsOf(node: Node): Node[][] {
  if (node.type === "Try") return [node.clauses ?? [], node.catchClauses ?? []];
  if (node.type === "Maybe") return [node.elseClauses ?? []];
  return "clauses" in node ? [node.clauses] : [];
}

function isClause(node: Node): node is AnyClause {
  return CLAUSES.some((type) => type === node.type);
}

function patternsOf(clause: AnyClause): Expression[] {
  if (clause.type === "FunctionClause") return clause.parameters;
  return clause.type === "CatchClause" && clause.class
    ? [clause.class, clause.pattern]
    : [clause.pattern];
}

function hasMap(pattern: Node, tree: FormTree): boolean {
  return tree
    .wordsOf(pattern)
    .some(({ text }, at, words) => text === "#" && words[at + 1]?.text === "{");
}

const bindersIn = memoizedWeakly(
  ({ resolution }: FormTree) => new Set<Node>(resolution?.bindings.map(({ node }) => node)),
);

/** Of two clauses. What it does not understand counts as different. */
class Comparison {
  private asksForFewerKeys = false;

  constructor(private readonly tree: FormTree) {}

  shadows(first: AnyClause, second: AnyClause): boolean {
    return this.coverAll(patternsOf(first), patternsOf(second)) && this.asksForFewerKeys;
  }

  private coverAll(wide: readonly Expression[], narrow: readonly Expression[]): boolean {
    return wide.length === narrow.length && wide.every((each, at) => this.covers(each, narrow[at]));
  }

  private covers(first: Expression, second: Expression): boolean {
    // The compiler says nothing if the earlier pattern has a name too.
    const [wide, narrow] = [bare(first), this.unaliased(second)];
    if (this.takesAll(wide)) return true;
    if (wide.type === "Tuple" && narrow.type === "Tuple")
      return this.coverAll(wide.elements, narrow.elements);
    if (wide.type === "Map" && narrow.type === "Map") return this.coversMap(wide, narrow);
    if (wide.type === "Record" && narrow.type === "Record") return this.coversRecord(wide, narrow);
    if (wide.type === "List" && narrow.type === "List" && wide.tail && narrow.tail)
      return this.coverAll([...wide.elements, wide.tail], [...narrow.elements, narrow.tail]);
    return this.isSameConstant(wide, narrow);
  }

  private coversRecord(wide: RecordExpression, narrow: RecordExpression): boolean {
    const pairs = narrow.fields.filter((each) => each.type === "RecordField");
    return (
      this.isSameConstant(wide.name, narrow.name) &&
      !wide.module &&
      wide.fields.every((each) => {
        if (each.type !== "RecordField") return false;
        const twin = pairs.find(({ name }) => this.isSameConstant(each.name, name));
        return twin ? this.covers(each.value, twin.value) : this.takesAll(each.value);
      })
    );
  }

  private coversMap(wide: MapExpression, narrow: MapExpression): boolean {
    const pairs = narrow.associations.filter(
      (each): each is Association => each.type === "Association",
    );
    this.asksForFewerKeys ||= wide.associations.length < pairs.length;
    return wide.associations.every((each) => {
      if (each.type !== "Association") return false;
      const twin = pairs.find(({ key }) => this.isSameConstant(each.key, key));
      // The compiler does not see that a variable takes what a constant does.
      const isSeen =
        twin &&
        this.takesAll(this.unaliased(each.value)) === this.takesAll(this.unaliased(twin.value));
      return !!isSeen && this.covers(each.value, twin.value);
    });
  }

  private isSameConstant(first: Node, second: Node): boolean {
    if (first.type !== second.type || !/^(Atom|Integer|String|Bitstring)$/.test(first.type))
      return false;
    const [one, other] = [this.tree.wordsOf(first), this.tree.wordsOf(second)];
    return (
      one.length === other.length &&
      one.every(({ text }, at) => text === other[at].text && !/^[A-Z_?]/.test(text))
    );
  }

  /** A variable that is bound already compares. */
  private takesAll(node: Node): boolean {
    return node.type === "Variable" && (node.name === "_" || bindersIn(this.tree).has(node));
  }

  private unaliased(pattern: Expression): Expression {
    const node = bare(pattern);
    if (node.type !== "Match") return node;
    if (this.takesAll(node.pattern)) return this.unaliased(node.value);
    return this.takesAll(node.value) ? this.unaliased(node.pattern) : node;
  }
}
