/** Writes a `try` in the place of `catch Expr`. The expression keeps its text, and moves as a block. */

import type { Placed } from "../../analysis/code/form-tree.js";
import type { Span } from "../../analysis/locations.js";
import type * as Tree from "../../tree/nodes.js";
import type { Edit } from "../findings/fix.js";
import { Margins, widthOf } from "./margins.js";
import {
  blanksRound,
  commentsBefore,
  unenclosed,
  withIdleParentheses,
} from "./place-expression.js";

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
  const [gapBefore, gapAfter] = blanksRound(tree, { start, end }, "try … end");
  const before = margins.before(start) + gapBefore;
  const restsOn = margins.lineStart(start);
  const edit = (from: number, text: string) => ({
    start: from,
    end,
    text: text + gapAfter,
    restsOn,
  });

  const oneLine = `try ${text.slice(operand.start, operand.end)} catch ${handlers[0]} end`;
  const isShort =
    handlers.length === 1 &&
    operand.comments.length === 0 &&
    !oneLine.includes("\n") &&
    widthOf(before + oneLine) < margins.paper;
  if (isShort) return edit(start, gapBefore + oneLine);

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
  return staysOnLine
    ? edit(start, gapBefore + block.slice(outer.length))
    : edit(restsOn + before.trimEnd().length, newline + block);
}

/** What is caught, without parentheses of its own, and the comments between the keyword and that. */
export function operandOf({ node, tree }: Placed<Tree.Catch>): Span & { comments: string[] } {
  const comments = commentsBefore(tree, node.expression);
  return { ...tree.spanOf(unenclosed(tree, node.expression)), comments };
}
