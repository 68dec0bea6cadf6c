/** Moves a binding out of an operand, to a step of its own before the one that held it. */
import { bodyAround, isInPattern, mentions } from "../../analysis/contexts.js";
import { bare, placeOf } from "../../analysis/form-facts.js";
import type { FormTree } from "../../analysis/form-tree.js";
import type { Module } from "../../analysis/module.js";
import { isInert } from "../../analysis/outcomes.js";
import { operandHolder } from "../../analysis/variables.js";
import type { Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { type Fix, safeFix, unsafeFix } from "../fix.js";
import { withIdleParentheses } from "./catch-to-try.js";
import type { FreshNames } from "./fresh-names.js";
import { Margins } from "./margins.js";
import { isReadAsWritten, type Placed } from "./sites.js";

/** The variable where it is bound, and where it is used after that. */
interface Binding extends Placed {
  use: Node;
}

interface Move extends Placed {
  /** The step of a body that holds `node`. */
  step: Node;
  /** Whether something else in the step has run before it. */
  changesOrder: boolean;
}

/** `bindings` are the copies of one in `written`. The result is the fix, or why there is none. */
export function hoistingFor(
  bindings: readonly Binding[],
  written: FormTree,
  module: Module,
  names: FreshNames,
): Fix | string {
  const moves = bindings.flatMap((binding) => moveFor(binding, module) ?? []);
  if (moves.length < bindings.length) return "it cannot be bound earlier with the same effect";
  const asWritten = (copies: Placed[]) => {
    const [{ node, tree }] = copies;
    const { start } = tree.spanOf(node);
    const found = [...written.nodes].find(
      (each) => each.type === node.type && written.spanOf(each).start === start,
    );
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
  if (!moved || !step || !bodyAround(written, step.node) || !isInStep(moved.node))
    return "a macro takes part in binding it";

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
  const binding =
    prefix + margins.moved(written, own.start, own.end, margin, margin + " ".repeat(prefix.length));
  const gap = margins.startsLine(start) ? margins.newline + margin : " ";
  const [before, after] = [replaced.start - 1, replaced.end].map((at) =>
    /\w/.test(text[at]) ? " " : "",
  );
  const edit = {
    start,
    end: replaced.end,
    text: `${binding},${gap}${text.slice(start, replaced.start)}${before}${name}${after}`,
  };
  return moves.some(({ changesOrder }) => changesOrder)
    ? unsafeFix(`${name} may be computed before what stands in front of it`, edit)
    : safeFix(edit);
}

function moveFor({ node: binder, use, tree }: Binding, module: Module): Move | undefined {
  const path = [binder, ...tree.ancestorsOf(binder)];
  const [used, isShortCircuit] = [tree.ancestorsOf(use), /^(andalso|orelse)$/];
  const holder = path.findLastIndex((node, at) => {
    const keyword = operandHolder(node);
    if (keyword === undefined || isInPattern(tree, node)) return false;
    const isFirst = node.type === "BinaryOperation" && node.left === path[at - 1];
    return !used.includes(node) || (isShortCircuit.test(keyword) && isFirst);
  });
  let at = path.findIndex((node, index) => index >= holder && bodyAround(tree, node));
  if (holder < 0 || at < 0) return undefined;
  const step = path[at];
  const siblings: Node[] = [];
  let changesOrder = false;
  for (; isAlwaysRun(path[at - 1], path[at]); at--) {
    const [child, parent] = [path[at - 1], path[at]];
    // These run their parts in an order of their own.
    changesOrder ||= parent.type === "Record" || (parent.type === "Map" && !!parent.base);
    if (!operandHolder(parent) && /Match|Case/.test(parent.type)) continue;
    if (parent.type === "BinaryOperation" && isShortCircuit.test(parent.operator)) continue;
    eachChild(parent, (other) => {
      if (other === child) return;
      siblings.push(other);
      changesOrder ||= placeOf(other).start < placeOf(child).start && !isInert(other, module);
    });
  }
  const node = path[at];
  // An operand does not see what another binds, and would once that is bound before both.
  const bound = [...tree.nodes].filter(
    (each) =>
      each.type === "Variable" &&
      each.name !== "_" &&
      isInPattern(tree, each) &&
      tree.ancestorsOf(each).includes(node),
  );
  const isShared = bound.some((each) =>
    siblings.some((other) => mentions(tree, other, tree.firstWord(each).text)),
  );
  return at >= holder || isShared ? undefined : { node, tree, step, changesOrder };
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
      return child === parent.left || !/^(andalso|orelse)$/.test(parent.operator);
    default:
      return (
        operandHolder(parent) !== undefined ||
        /^(Parentheses|QualifiedName|Association|Segment|Record.*)$/.test(parent.type)
      );
  }
}
