/** Writes a `try` in the place of `catch Expr`. The expression keeps its text, and moves as a block. */
import { bare } from "../../analysis/form/form-facts.js";
import type * as Tree from "../../tree/nodes.js";
import type { Node } from "../../tree/nodes.js";
import type { Edit } from "../findings/fix.js";
import { Margins, widthOf } from "./margins.js";
import type { Placed } from "./sites.js";

export const DROPPING_HANDLERS = ["_:_ -> ok"];

/** The handlers that give just what `catch` gives. */
export function fullHandlers([thrown, reason, stack]: readonly string[]): string[] {
  return [
    `throw:${thrown} -> ${thrown}`,
    `exit:${reason} -> {'EXIT', ${reason}}`,
    `error:${reason}:${stack} -> {'EXIT', {${reason}, ${stack}}}`,
  ];
}

/** `inFun` wraps it in a fun that is called at once, which keeps its variables to itself. */
export function tryFor(
  found: Placed<Tree.Catch>,
  handlers: readonly string[],
  inFun = false,
): Edit {
  const { tree } = found;
  const { text } = tree.source.file;
  const margins = Margins.of(tree.source.file);
  const { step, newline } = margins;
  const { start, end } = tree.spanOf(inFun ? found.node : withIdleParentheses(found));
  const operand = operandOf(found);
  const [gapBefore, gapAfter] = [start - 1, end].map((at) => (/\w/.test(text[at]) ? " " : ""));
  const before = margins.before(start) + gapBefore;
  // It starts with its line, so that another fix on that line waits for the columns of the next round.
  const edit = (replacement: string) => ({
    start: margins.lineStart(start),
    end,
    text: replacement + gapAfter,
  });

  const oneLine = `${before}try ${text.slice(operand.start, operand.end)} catch ${handlers[0]} end`;
  const isShort =
    handlers.length === 1 &&
    operand.comments.length === 0 &&
    !oneLine.includes("\n") &&
    widthOf(oneLine) < margins.paper;
  if (isShort) return edit(oneLine);

  const widest = Math.max(...handlers.map((handler) => widthOf(step + handler)));
  const hanging = margins.marginAt(start) + step;
  const hasRoom =
    widthOf(before) + widest <= margins.paper || widthOf(before) <= widthOf(hanging + step);
  // Where tabs indent, no margin could match a column in the middle of a line.
  const staysOnLine = margins.startsLine(start) || (hasRoom && step !== "\t");
  const outer = staysOnLine ? margins.alignedWith(start) + gapBefore : hanging;
  const margin = inFun ? outer + step : outer;
  const lines = [
    `${margin}try`,
    ...operand.comments.map((comment) => margin + step + comment),
    margin + step + margins.moved(tree, operand.start, operand.end, margin + step),
    `${margin}catch`,
    handlers.map((handler) => margin + step + handler).join(`;${newline}`),
    `${margin}end`,
  ];
  const block = (inFun ? [`${outer}fun() ->`, ...lines, `${outer}end()`] : lines).join(newline);
  return edit(
    staysOnLine ? before + block.slice(outer.length) : before.trimEnd() + newline + block,
  );
}

/** What is caught, without parentheses of its own, and the comments between the keyword and that. */
export function operandOf({ node, tree }: Placed<Tree.Catch>): {
  start: number;
  end: number;
  comments: string[];
} {
  const { text } = tree.source.file;
  const whole = tree.spanOf(node.expression);
  const inner = tree.spanOf(bare(node.expression));
  const hasComment = (
    text.slice(whole.start, inner.start) + text.slice(inner.end, whole.end)
  ).includes("%");
  const comments =
    text.slice(tree.firstWord(node).position.end, whole.start).match(/%[^\r\n]*/g) ?? [];
  return { ...(hasComment ? whole : inner), comments };
}

/** `try` needs none of the parentheses that `catch` does. Those stay that hold a comment, or read better. */
export function withIdleParentheses({ node, tree }: Placed): Node {
  const parent = tree.parentOf(node);
  if (parent?.type !== "Parentheses") return node;
  const [inner, outer] = [tree.spanOf(node), tree.spanOf(parent)];
  const { text } = tree.source.file;
  const hasComment = (
    text.slice(outer.start, inner.start) + text.slice(inner.end, outer.end)
  ).includes("%");
  const isFollowed = /^[(#:/]$/.test(tree.wordAfter(parent).text);
  return hasComment || isFollowed ? node : withIdleParentheses({ node: parent, tree });
}
