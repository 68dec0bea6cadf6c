import { isInMatchSpec, isInPattern } from "../../analysis/code/contexts.js";
import type { FormTree } from "../../analysis/code/form-tree.js";
import { bare } from "../../analysis/form/expressions.js";
import { indexBy } from "../../common/collections.js";
import type { Expression, Match } from "../../tree/nodes.js";
import { spell } from "../../tree/spell.js";
import { type Fix, safeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { hasComment } from "../rewrite/place-expression.js";
import { searchFor } from "../rewrite/search.js";
import { isReadAsWritten, NOT_AS_WRITTEN, type Site } from "../rewrite/site.js";

export const matchAliasPats: Rule = {
  name: "match_alias_pats",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 29 },
  search: searchFor(["Match"], {
    finds: (node, tree) =>
      hasStructure(node.pattern) &&
      hasStructure(node.value) &&
      isInPattern(tree, node) &&
      !isInMatchSpec(tree, node),
    message: () => "both sides of this = are patterns with a structure; write them as one",
    fix: fixFor,
  }),
};

function hasStructure(side: Expression): boolean {
  return aliasesIn(side).some(({ type }) => type !== "Variable" && type !== "Macro");
}

function fixFor(site: Site<Match>): Fix | string {
  const { node, tree } = site;
  if (!isReadAsWritten(site)) return NOT_AS_WRITTEN;
  if (hasComment(tree, node)) return "a comment stands between the patterns";
  if (tree.wordsOf(node).some(({ text }) => text === "?"))
    return "a macro may stand for any number of elements, or for a field that is named twice";
  const isMergeable = aliasesIn(node).filter(({ type }) => type !== "Variable").length > 1;
  const text = isMergeable ? merged([node], tree) : undefined;
  return text === undefined
    ? "the patterns have different shapes; bind a variable here, and match the other one on it in the body"
    : safeFix({ ...tree.spanOf(node), text });
}

/** The patterns that `=` joins. */
function aliasesIn(pattern: Expression): Expression[] {
  const node = bare(pattern);
  return node.type === "Match" ? [...aliasesIn(node.pattern), ...aliasesIn(node.value)] : [node];
}

/** One pattern that matches what all of these do, and binds the same. */
function merged(patterns: readonly Expression[], tree: FormTree): string | undefined {
  const aliases = patterns.flatMap(aliasesIn);
  const names = aliases.flatMap((each) =>
    each.type === "Variable" && each.name !== "_" ? each.name : [],
  );
  const shapes = aliases.filter(({ type }) => type !== "Variable");
  const texts = new Set(shapes.map((shape) => textOf(shape, tree)));
  const shape = texts.size > 1 ? mergedShapes(shapes, tree) : [...texts];
  return shape === undefined ? undefined : [shape, ...names].flat().join(" = ") || "_";
}

function mergedShapes(shapes: readonly Expression[], tree: FormTree): string | undefined {
  const shortest = Math.min(
    ...shapes.map((shape) => (shape.type === "List" ? shape.elements.length : 0)),
  );
  const hasTail = shapes.some((shape) => shape.type === "List" && shape.tail);
  const all = shapes.map((shape) =>
    partsOf(hasTail && shortest > 0 ? cutAt(shortest, shape) : shape, tree),
  );
  const [first] = all;
  if (first === undefined || all.some((each) => each?.frame !== first.frame)) return undefined;
  const byKey = indexBy(
    all.flatMap((each) => each?.parts ?? []),
    ({ key }) => [key],
  );
  let text = "";
  for (const [key, parts] of byKey) {
    const value = merged(
      parts.map(({ pattern }) => pattern),
      tree,
    );
    if (value === undefined) return undefined;
    text +=
      key === TAIL ? ` | ${value}` : `${text && ", "}${typeof key === "string" ? key : ""}${value}`;
  }
  return first.open + text + first.close;
}

/** The same list, with all after so many elements as its tail. */
function cutAt(length: number, list: Expression): Expression {
  if (list.type !== "List" || (list.elements.length === length && list.tail)) return list;
  const tail: Expression = { type: "List", elements: list.elements.slice(length), tail: list.tail };
  return { type: "List", elements: list.elements.slice(0, length), tail };
}

/** Also of a list that `cutAt` has made. */
function textOf(pattern: Expression, tree: FormTree): string {
  if (pattern.type !== "List" || "position" in pattern) return tree.textOf(pattern);
  const elements = pattern.elements.map((each) => tree.textOf(each)).join(", ");
  return `[${elements}${pattern.tail ? ` | ${tree.textOf(pattern.tail)}` : ""}]`;
}

const TAIL = -1;

/** A pattern's brackets, and what they hold: by position, or by the text that names a field or a key. */
interface Parts {
  /** Equal for two patterns whose parts can be merged. */
  frame: string;
  open: string;
  close: string;
  parts: { key: string | number; pattern: Expression }[];
}

function partsOf(shape: Expression, tree: FormTree): Parts | undefined {
  const framed = (open: string, close: string, parts: Parts["parts"], size = "") => ({
    frame: open + size,
    open,
    close,
    parts,
  });
  const byPosition = (elements: Expression[]) => elements.map((pattern, key) => ({ key, pattern }));
  switch (shape.type) {
    case "Tuple":
      return framed("{", "}", byPosition(shape.elements), `${shape.elements.length}`);
    case "List": {
      const tail = shape.tail ? [{ key: TAIL, pattern: shape.tail }] : [];
      const size = `${shape.elements.length}|${tail.length}`;
      return framed("[", "]", [...byPosition(shape.elements), ...tail], size);
    }
    case "Map": {
      const parts = shape.associations.flatMap((each) =>
        each.type === "Association"
          ? { key: `${tree.textOf(each.key)} := `, pattern: each.value }
          : [],
      );
      return parts.length === shape.associations.length ? framed("#{", "}", parts) : undefined;
    }
    case "Record": {
      const parts = shape.fields.flatMap((each) =>
        each.type === "RecordField" && each.name.type === "Atom"
          ? { key: `${spell({ type: "Atom", value: each.name.value })} = `, pattern: each.value }
          : [],
      );
      const [open] = /^[^{]*\{/.exec(tree.textOf(shape)) ?? [];
      return open && parts.length === shape.fields.length ? framed(open, "}", parts) : undefined;
    }
    default:
      return undefined;
  }
}
