/** Moves a binding out of an operand, to a step of its own before the one that held it. */

import {
  countNamed,
  isNewVariable,
  mayBePasted,
  patternVariablesIn,
} from "../../analysis/code/bindings.js";
import { calleeOf } from "../../analysis/code/callees.js";
import { bodyAround, isInPattern } from "../../analysis/code/contexts.js";
import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import { COMPARISONS, isInert } from "../../analysis/code/inert.js";
import { bare, eachNode, isShortCircuit, operandHolder } from "../../analysis/form/expressions.js";
import type { Module } from "../../analysis/module/module.js";
import { indexBy } from "../../common/collections.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { type Fix, safeFix, withAssumptions } from "../findings/fix.js";
import { FreshNames } from "./fresh-names.js";
import { Margins } from "./margins.js";
import { blanksRound, hasCommentRound, withIdleParentheses } from "./place-expression.js";
import { isReadAsWritten, type Site } from "./site.js";

/** The variable where it is bound, and where it is used after that. */
interface Binding extends Placed {
  use: Node;
}

interface Move extends Placed {
  /** The step of a body, or the filter of a comprehension, that holds `node`. */
  step: Node;
  /** Whether something else in the step has run before it. */
  changesOrder: boolean;
  /** Whether what is left of a filter is a guard, which skips an element where it used to fail. */
  hidesErrors: boolean;
}

/** `bindings` are the copies of one, and the site is the use that it leaks to. The result is the fix, or why there is none. */
export function hoistingFor(
  bindings: readonly Binding[],
  { tree: written, readings }: Site,
): Fix | string {
  const { module } = written;
  const names = FreshNames.of(module);
  const moves = bindings.flatMap((binding) => moveFor(binding, module) ?? []);
  if (moves.length < bindings.length) return "it cannot be bound earlier with the same effect";
  const asWritten = (copies: Placed[]) => {
    const [{ node, tree }] = copies;
    const sameStart = nodesByStart(written).get(tree.spanOf(node).start);
    const found = tree === written ? node : sameStart?.find(({ type }) => type === node.type);
    const site = found && { node: found, tree: written, copies, isInMacroBody: false };
    return site && isReadAsWritten(site) ? site : undefined;
  };
  const [moved, step] = [
    asWritten(moves),
    asWritten(moves.map(({ step, tree }) => ({ node: step, tree }))),
  ];
  const isInStep = (node: Node) => {
    const around = written.ancestorsOf(node);
    return !around
      .slice(0, around.indexOf(step?.node as Node))
      .some(({ type }) => type === "Macro");
  };
  if (!moved || !step || !isStep(written, step.node) || !isInStep(moved.node))
    return "a macro takes part in binding it";
  // The move is judged only where the variable leaks, and once for each tree.
  const isJudgedEverywhere = readings.every(
    (tree) => moves.filter((move) => move.tree === tree).length === 1,
  );
  const isTouchedByMacro =
    written.ancestorsOf(step.node).some(({ type }) => type === "Macro") ||
    written.wordsOf(step.node).some(({ text }) => text === "?");
  if (!isJudgedEverywhere && isTouchedByMacro)
    return "a macro with several definitions takes part in binding it";

  const { text } = written.source.file;
  const margins = Margins.of(written.source.file);
  const { start } = written.spanOf(step.node);
  const own = written.spanOf(moved.node);
  const replaced = written.spanOf(withIdleParentheses(moved));
  const pattern = moved.node.type === "Match" ? bare(moved.node.pattern) : undefined;
  const ownName = pattern?.type === "Variable" && pattern.name !== "_" ? pattern.name : undefined;
  const name = ownName ?? names.take(moved, ["Value"])[0];
  const prefix = ownName ? "" : `${name} = `;
  const margin = margins.alignedWith(start);
  const textAt = (span: typeof own, lead: string) =>
    lead + margins.moved(written, span.start, span.end, margin, margin + " ".repeat(lead.length));
  let binding = textAt(own, prefix);
  if (isFilter(written, step.node)) {
    if (moved.node.type !== "Match" || !ownName || !moves.every(bindsNewVariable))
      return "in a comprehension, only a new variable can be bound by a generator";
    if (moves.some(({ node, tree }) => patternVariablesIn(tree, node).length > 1))
      return "a generator would keep to itself what its value binds";
    const value = written.spanOf(moved.node.value);
    if (hasCommentRound(written, moved.node, moved.node.value))
      return "a comment stands in the binding";
    binding = `${textAt(value, `${name} <- [`)}]`;
  }
  const gap = margins.startsLine(start) ? margins.newline + margin : " ";
  const [before, after] = blanksRound(written, replaced, name);
  const edit = {
    start,
    end: replaced.end,
    text: `${binding},${gap}${text.slice(start, replaced.start)}${before}${name}${after}`,
  };
  return withAssumptions(
    safeFix(edit),
    [
      moves.some(({ changesOrder }) => changesOrder)
        ? `${name} may be computed before what stands in front of it`
        : [],
      names.doubtsAt(moved),
      moves.some(({ hidesErrors }) => hidesErrors) ? "the rest of the filter never fails" : [],
    ].flat(),
  );
}

const nodesByStart = memoizedWeakly((tree: FormTree) =>
  indexBy(tree.nodes, (node) => [tree.spanOf(node).start]),
);

function isStep(tree: FormTree, node: Node): boolean {
  return bodyAround(tree, node) !== undefined || isFilter(tree, node);
}

function isFilter(tree: FormTree, node: Node): boolean {
  const parent = tree.parentOf(node);
  return (
    parent?.type === "Comprehension" &&
    !node.type.endsWith("Generator") &&
    tree.isAmong(node, parent.qualifiers)
  );
}

/** A generator would shadow a variable that a match compares with. */
function bindsNewVariable({ node, tree }: Placed): boolean {
  return node.type === "Match" && isNewVariable(tree, bare(node.pattern));
}

/** Whether `filter` fails as it did once `moved` is a variable: it is no guard, or it cannot fail. */
function failsAlike(filter: Node, moved: Node, tree: FormTree, module: Module): boolean {
  const operand = tree.outermost(moved);
  let callsOwnCode = false;
  eachNode(filter, (node) => {
    if (node === moved) return "skip";
    if (node.type === "Call")
      callsOwnCode ||= (calleeOf(node, module)?.module ?? "erlang") !== "erlang";
    return undefined;
  });
  const test = tree.parentOf(operand);
  const isComparison =
    test?.type === "BinaryOperation" &&
    tree.outermost(test) === filter &&
    COMPARISONS.includes(test.operator) &&
    [test.left, test.right].every((side) => side === operand || isInert(side, module));
  return callsOwnCode || isComparison;
}

function moveFor({ node: binder, use, tree }: Binding, module: Module): Move | undefined {
  const path = [binder, ...tree.ancestorsOf(binder)];
  const used = tree.ancestorsOf(use);
  const holder = path.findLastIndex((node, at) => {
    if (operandHolder(node) === undefined || isInPattern(tree, node)) return false;
    const isFirst = node.type === "BinaryOperation" && node.left === path[at - 1];
    return !used.includes(node) || (isShortCircuit(node) && isFirst);
  });
  let at = path.findIndex((node, index) => index >= holder && isStep(tree, node));
  if (holder < 0 || at < 0) return undefined;
  const step = path[at];
  const siblings: Node[] = [];
  let changesOrder = false;
  for (; isAlwaysRun(path[at - 1], path[at]); at--) {
    const [child, parent] = [path[at - 1], path[at]];
    // These run their parts in an order of their own.
    changesOrder ||= parent.type === "Record" || (parent.type === "Map" && !!parent.base);
    if (!operandHolder(parent) && /Match|Case/.test(parent.type)) continue;
    if (isShortCircuit(parent)) continue;
    eachChild(parent, (other) => {
      if (other === child) return;
      siblings.push(other);
      changesOrder ||= tree.firstOf(other) < tree.firstOf(child) && !isInert(other, module);
    });
  }
  const node = path[at];
  // An operand does not see what another binds, and would once that is bound before both.
  let isShared = false;
  eachNode(node, (each) => {
    if (each.type !== "Variable" || each.name === "_" || !isInPattern(tree, each)) return;
    const { name } = each;
    isShared ||=
      mayBePasted(tree, name) || siblings.some((other) => countNamed(tree, name, other) > 0);
  });
  if (at >= holder || isShared) return undefined;
  const hidesErrors = isFilter(tree, step) && !failsAlike(step, node, tree, module);
  return { node, tree, step, changesOrder, hidesErrors };
}

/** Whether `child` is run whenever `parent` is, and before `parent` does anything of its own. */
function isAlwaysRun(child: Node, parent: Node): boolean {
  switch (parent.type) {
    case "Match":
    case "ConditionalMatch":
      return child === parent.value;
    case "Case":
      return child === parent.subject;
    case "BinaryOperation":
      return child === parent.left || !isShortCircuit(parent);
    default:
      return (
        operandHolder(parent) !== undefined ||
        /^(Parentheses|QualifiedName|Association|Segment|Record.*)$/.test(parent.type)
      );
  }
}
