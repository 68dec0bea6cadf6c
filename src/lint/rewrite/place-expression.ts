/** Puts one expression in the place of another. Here alone are parentheses, blanks and comments decided. */
import { bodyAround } from "../../analysis/code/contexts.js";
import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import { bare, isShortCircuit } from "../../analysis/form/expressions.js";
import type { Span } from "../../analysis/locations.js";
import { Binding, bindingOf } from "../../tree/binding.js";
import type { Expression, Node } from "../../tree/nodes.js";

export const LOSES_COMMENT = "a comment in it would be lost";

/** Whether one stands between the words of `node`. This and the rest are for a tree as it is written. */
export function hasComment(tree: FormTree, node: Node): boolean {
  return !tree.hasOnlyBlanksBetween(tree.firstOf(node), tree.lastOf(node));
}

/** Whether one stands in `outer`, and outside `inner`. */
export function hasCommentRound(tree: FormTree, outer: Node, inner: Node): boolean {
  return !(
    tree.hasOnlyBlanksBetween(tree.firstOf(outer), tree.firstOf(inner)) &&
    tree.hasOnlyBlanksBetween(tree.lastOf(inner), tree.lastOf(outer))
  );
}

/** Those between a node and the word before it. */
export function commentsBefore(tree: FormTree, node: Node): string[] {
  const gap = tree.source.file.text.slice(tree.wordBefore(node).end, tree.firstWord(node).start);
  return gap.match(/%[^\r\n]*/g) ?? [];
}

/** For a place that takes any expression: `node` without its parentheses, unless they hold a comment. */
export function unenclosed(tree: FormTree, node: Expression): Expression {
  return hasCommentRound(tree, node, bare(node)) ? node : bare(node);
}

/**
 * What a variable or a block replaces if it takes the place of `node`: also the parentheses, which it
 * does not need. Those stay that hold a comment, or read better.
 */
export function withIdleParentheses({ node, tree }: Placed): Node {
  const parent = tree.parentOf(node);
  if (parent?.type !== "Parentheses") return node;
  const isKept =
    hasCommentRound(tree, parent, node) || /^[(#:/]$/.test(tree.wordAfter(parent).text);
  return isKept ? node : withIdleParentheses({ node: parent, tree });
}

/** The same for a call, which needs them where only a variable or a block could do without. */
export function replacedByCall(found: Placed): Node {
  const { node, tree } = found;
  const whole = { node: withIdleParentheses(found), tree };
  const parent = tree.parentOf(whole.node);
  const mayBeSegment =
    parent?.type === "Segment" ||
    parent?.type === "QualifiedName" ||
    (parent?.type === "Comprehension" && parent.kind === "bitstring") ||
    (parent?.type === "Macro" && !/^_?assert/.test(parent.name.value)) ||
    endsMacroBody(whole);
  return mayBeSegment ? node : whole.node;
}

/**
 * Whether a block reads well in the place of `node`: as a step of a body, as what is bound or collected,
 * or as all of a macro. In the head of a `case`, in data or as an argument it does not.
 */
export function takesBlock({ node, tree }: Placed): boolean {
  const whole = tree.outermost(node);
  const parent = tree.parentOf(whole);
  if (parent === undefined || bodyAround(tree, whole)) return true;
  if (parent.type === "Comprehension") return tree.isAmong(whole, parent.templates);
  if (parent.type === "MacroDefinition" || parent.type === "Sequence") return true;
  const isLast = tree.lastOf(whole) === tree.lastOf(parent);
  const passesOn = /Match$/.test(parent.type) || isShortCircuit(parent);
  return isLast && passesOn && takesBlock({ node: parent, tree });
}

/**
 * What goes before and after an expression like `replacement` in the place of a written node. Inside
 * another operation it gets parentheses even where precedence would do, but for `andalso` and `orelse`.
 * So it does at an end of a macro's body, since anything may stand beside that.
 */
export function parenthesesAt(
  written: Placed & { copies: readonly Placed[] },
  replacement: Node,
): [open: string, close: string] {
  const binding = bindingOf(replacement);
  const isTooLoose = ({ node, tree }: Placed) => {
    const parent = tree.parentOf(node);
    if (parent?.type !== "BinaryOperation" && parent?.type !== "UnaryOperation") return false;
    return !isShortCircuit(parent) || bindingOf(parent) > binding;
  };
  const needsThem =
    binding < Binding.Suffix &&
    (endsMacroBody(written) || [written, ...written.copies].some(isTooLoose));
  return needsThem ? ["(", ")"] : ["", ""];
}

function endsMacroBody({ node, tree }: Placed): boolean {
  const body = tree.root.type === "MacroDefinition" ? tree.root.body : undefined;
  if (body === undefined) return false;
  return tree.firstOf(node) === tree.firstOf(body) || tree.lastOf(node) === tree.lastOf(body);
}

/** Its text, for a place beside an operator. A macro, or a macro's parameter, may stand for anything. */
export function asOperand({ node, tree }: Placed): string {
  const isParameter =
    node.type === "Variable" && tree.source.macro?.parameters?.includes(node.name);
  const isOpen = bindingOf(node) < Binding.Suffix || node.type === "Macro" || isParameter;
  return isOpen ? `(${tree.textOf(node)})` : tree.textOf(node);
}

/** The blanks that keep `replacement` from joining the tokens on either side of `span`. */
export function blanksRound(
  tree: FormTree,
  { start, end }: Span,
  replacement: string,
): [before: string, after: string] {
  const { text } = tree.source.file;
  const blank = (pair: string) => (/^(\w\w|\+\+|--)$/.test(pair) ? " " : "");
  return [blank(text[start - 1] + replacement[0]), blank(replacement.slice(-1) + text[end])];
}
