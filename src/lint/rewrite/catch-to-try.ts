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

export const HANDLERS_VARIABLES = ["Thrown", "Reason", "Stack"];
/** Code that is pasted into other clauses cannot pick its names for each, so it takes unlikely ones. */
export const NAMES_IN_PASTED_CODE = HANDLERS_VARIABLES.map((name) => `__${name}`);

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
  const margins = Margins.of(tree.source.file);
  const { step, newline } = margins;
  const { start, end } = tree.spanOf(inFun ? found.node : withIdleParentheses(found));
  const [gapBefore, gapAfter] = blanksRound(tree, { start, end }, "try … end");
  const before = margins.before(start) + gapBefore;
  const restsOn = margins.lineStart(start);
  const edit = (from: number, text: string) => ({
    start: from,
    end,
    text: text + gapAfter,
    restsOn,
  });

  const oneLine = oneLineTry(found, handlers, before);
  if (oneLine) return edit(start, gapBefore + oneLine);

  const widest = Math.max(...handlers.map((handler) => widthOf(step + handler)));
  const hanging = margins.marginAt(start) + step;
  const hasRoom =
    widthOf(before) + widest <= margins.paper || widthOf(before) <= widthOf(hanging + step);
  // Where tabs indent, no margin could match a column in the middle of a line.
  const staysOnLine = margins.startsLine(start) || (hasRoom && step !== "\t");
  const outer = staysOnLine ? margins.alignedWith(start) + gapBefore : hanging;
  const margin = inFun ? outer + step : outer;
  const lines = tryLines(found, handlers, margin);
  const block = (inFun ? [`${outer}fun() ->`, ...lines, `${outer}end()`] : lines).join(newline);
  return staysOnLine
    ? edit(start, gapBefore + block.slice(outer.length))
    : edit(restsOn + before.trimEnd().length, newline + block);
}

/** Nothing unless it fits on a line that has `before`. */
export function oneLineTry(
  found: Placed<Tree.Catch>,
  handlers: readonly string[],
  before: string,
): string | undefined {
  const { file } = found.tree.source;
  const { start, end, comments } = operandOf(found);
  const line = `try ${file.text.slice(start, end)} catch ${handlers[0]} end`;
  const fits = !line.includes("\n") && widthOf(before + line) < Margins.of(file).paper;
  return fits && handlers.length === 1 && comments.length === 0 ? line : undefined;
}

export function tryLines(
  found: Placed<Tree.Catch>,
  handlers: readonly string[],
  margin: string,
): string[] {
  const margins = Margins.of(found.tree.source.file);
  const inner = margin + margins.step;
  return [
    `${margin}try`,
    ...operandLines(found, inner),
    `${margin}catch`,
    handlers.map((handler) => inner + handler).join(`;${margins.newline}`),
    `${margin}end`,
  ];
}

/** What is caught, with its comments, at `margin`. */
export function operandLines(
  found: Placed<Tree.Catch>,
  margin: string,
  takesBody = true,
): string[] {
  const { tree } = found;
  const { start, end, comments } = operandOf(found, takesBody);
  const code = Margins.of(tree.source.file).moved(tree, start, end, margin);
  return [...comments, code].map((line) => margin + line);
}

/**
 * What is caught, and the comments between the keyword and that. It has no parentheses of its own, and for a
 * place that takes a body no `begin` and `end`.
 */
export function operandOf(
  { node, tree }: Placed<Tree.Catch>,
  takesBody = true,
): Span & { comments: string[] } {
  const comments = commentsBefore(tree, node.expression);
  const inner = unenclosed(tree, node.expression);
  const [first, last] = [tree.firstOf(inner), tree.lastOf(inner)];
  const isOpened =
    takesBody &&
    inner.type === "Block" &&
    tree.hasOnlyBlanksBetween(first, first + 1) &&
    tree.hasOnlyBlanksBetween(last - 1, last);
  if (!isOpened) return { ...tree.spanOf(inner), comments };
  return { start: tree.words[first + 1].start, end: tree.words[last - 1].end, comments };
}
