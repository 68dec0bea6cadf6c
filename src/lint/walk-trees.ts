/** The one walk over the code of a module, which hands each node to the rules that want its type. */
import { codeTreesOf, type FormTree, type Placed } from "../analysis/code/form-tree.js";
import { ModuleReadings } from "../analysis/code/readings.js";
import { eachNode } from "../analysis/form/expressions.js";
import type { Module } from "../analysis/module/module.js";
import { addTo } from "../common/collections.js";
import { isGrammar } from "../syntax/source/kind.js";
import type { Node } from "../tree/nodes.js";
import type { NodeType } from "../tree/shapes.js";
import type { FormFinding, NodeCheck, Rule } from "./findings/rule.js";

/** What the walk has brought one rule. */
export interface Harvest {
  /** For its `search`. */
  nodes: Placed[];
  /** From its `checkNode`. */
  findings: FormFinding[];
}

export function walkTrees(rules: readonly Rule[], module: Module): Map<Rule, Harvest> {
  const harvests = new Map<Rule, Harvest>();
  const visitors = new Map<NodeType, ((node: Node, tree: FormTree) => void)[]>();
  for (const rule of rules) {
    const { search, checkNode = {} } = rule;
    const harvest: Harvest = { nodes: [], findings: [] };
    harvests.set(rule, harvest);
    for (const type of search?.types ?? []) {
      addTo(visitors, type, (node, tree) => {
        if (search?.finds(node, tree)) harvest.nodes.push({ node, tree });
      });
    }
    for (const [type, check] of Object.entries(checkNode) as [NodeType, NodeCheck<Node>][]) {
      addTo(visitors, type, (node, tree) => {
        const form = tree.expansion;
        const found = form && check(node, tree);
        if (found) harvest.findings.push({ ...found, form, at: tree.spanOf(found.at) });
      });
    }
  }
  if (visitors.size === 0) return harvests;
  const actions = isGrammar(module.file.kind) ? ModuleReadings.of(module).ofActions() : [];
  for (const tree of [...actions, ...codeTreesOf(module)]) {
    eachNode(tree.root, (node) => {
      const wanting = visitors.get(node.type);
      if (wanting !== undefined) for (const visit of wanting) visit(node, tree);
    });
  }
  return harvests;
}
