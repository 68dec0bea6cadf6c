import type { FormTree } from "../../analysis/code/form-tree.js";
import { treesOf } from "../../analysis/code/new-release.js";
import type { SourceFile, SourceForm } from "../../analysis/preprocess/source-file.js";
import { firstOfEach, indexBy } from "../../common/collections.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { Node, Variable } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { offering, unexpanded } from "../findings/findings.js";
import { type Fix, safeFix, withAssumptions } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { aboutTransforms } from "../rewrite/assumptions.js";

export const singletonTypevar: Rule = {
  name: "singleton_typevar",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  checkModule(module, report) {
    for (const source of module.ownFiles.flatMap(suspectsIn)) {
      const found = treesOf(source, module).flatMap((tree) =>
        scopesOf(tree)
          .flatMap(singletonsIn)
          .map((copies) => ({ tree, copies })),
      );
      const startOf = ({ tree, copies }: (typeof found)[number]) => tree.spanOf(copies[0]).start;
      for (const { tree, copies } of firstOfEach(found, startOf)) {
        report({
          form: tree.expansion ?? unexpanded(source),
          at: tree.spanOf(copies[0]),
          message: `type variable ${copies[0].name} is used only once in each member of a union, and so is unbound`,
          ...offering(fixFor(tree, copies)),
        });
      }
    }
  },
};

/** The trees of types are not kept, so the text rules out what it can. */
const suspectsIn = memoizedWeakly(({ forms }: SourceFile) => forms.filter(mayHaveOne));

function mayHaveOne({ text, plain }: SourceForm): boolean {
  if (!/^-\s*(spec|callback|type|opaque|nominal|record)\b/.test(text)) return false;
  if (!plain) return true;
  if (!text.includes("|")) return false;
  // Before `when`, a name in front of `::` is a label. After it, it is a use outside any union.
  const constraints = text.includes(";") ? "" : (/\bwhen\b.*/s.exec(text)?.[0] ?? "");
  const bound = new Set(
    constraints.includes("%") ? [] : constraints.match(/(?<=(?:when|,)\s*)\w+(?=\s*::)/g),
  );
  const names = (text.match(/(?<![\w@])[A-ZÀ-Þ][\w@À-ÿ]*/g) ?? []).filter(
    (name) => !bound.has(name),
  );
  return new Set(names).size < names.length;
}

/** Each clause of a spec has variables of its own. */
function scopesOf({ root }: FormTree): Node[][] {
  if (root.type === "Specification") return root.signatures.map((each) => [each]);
  if (root.type === "TypeDefinition") return [[...root.parameters, root.definition]];
  return root.type === "RecordDefinition"
    ? [root.fields.flatMap(({ annotation }) => annotation ?? [])]
    : [];
}

/** The places of each variable that has several, of which no choice of members leaves more than one. */
function singletonsIn(scope: readonly Node[]): Variable[][] {
  const places: Variable[] = [];
  const countsIn = (nodes: readonly Node[], isUnion = false) => {
    const counts = new Map<string, number>();
    for (const node of nodes) {
      if (node.type === "Variable") places.push(node);
      const own =
        node.type === "Variable"
          ? new Map([[node.name, 1]])
          : countsIn(partsOf(node), node.type === "UnionType");
      for (const [name, count] of own) {
        const before = counts.get(name) ?? 0;
        counts.set(name, isUnion ? Math.max(before, count) : before + count);
      }
    }
    return counts;
  };
  const counts = countsIn(scope);
  return [...indexBy(places, ({ name }) => [name])]
    .filter(([name, copies]) => name[0] !== "_" && copies.length > 1 && counts.get(name) === 1)
    .map(([, copies]) => copies);
}

/** Without the labels: only in a constraint is the name before `::` a variable. */
function partsOf(node: Node): Node[] {
  if (node.type === "AnnotatedType") return [node.annotation];
  const parts: Node[] = [];
  eachChild(node, (child) => {
    const isConstraint =
      node.type === "Signature" && node.constraints?.some((each) => each === child);
    if (isConstraint && child.type === "AnnotatedType") parts.push(child.name);
    parts.push(child);
  });
  return parts;
}

function fixFor(tree: FormTree, copies: readonly Variable[]): Fix | string {
  if (!tree.source.plain) return "a macro in the form may use it too";
  const name = `_${copies[0].name}`;
  if (tree.words.some(({ text }) => text === name))
    return `the form has a variable ${name} already`;
  const edits = copies.map((each) => ({ ...tree.spanOf(each), text: name }));
  return withAssumptions(safeFix(...edits), aboutTransforms({ copies: [] }, tree.module));
}
