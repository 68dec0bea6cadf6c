import { type Agreement, compareTrees } from "./compare.js";
import { formatWithErlfmt, formatWithPlaten } from "./formatters.js";
import { scramble } from "./scramble.js";
import type { Tree } from "./tree.js";

export interface Figure {
  label: string;
  agreement: Agreement;
  /** Whether a single miss is a failure. */
  mustBeExact?: boolean;
}

export const MEASUREMENTS = { restoring, fresh, stability };
export type MeasurementName = keyof typeof MEASUREMENTS;

/** Does code that erlfmt has formatted come back in the erlfmt style, once its layout is ruined? */
function* restoring(tree: Tree, width: number): Iterable<Figure> {
  const restored = formatWithPlaten(scramble(tree, "kept"), "erlfmt", width);
  yield { label: "restoring", agreement: compareTrees(restored, tree) };
}

/** Does the erlfmt style print what erlfmt prints? */
function* fresh(tree: Tree, width: number): Iterable<Figure> {
  for (const [shape, input] of shapes(tree)) {
    const got = formatWithPlaten(input, "erlfmt", width);
    const agreement = compareTrees(got, formatWithErlfmt(input, width));
    yield { label: `fresh, ${shape}`, agreement };
  }
}

/** Does a second run leave the result of the first alone? */
function* stability(tree: Tree, width: number): Iterable<Figure> {
  for (const [shape, input] of shapes(tree)) {
    for (const style of ["default", "erlfmt"]) {
      const once = formatWithPlaten(input, style, width);
      const agreement = compareTrees(formatWithPlaten(once, style, width), once);
      yield { label: `stability, ${style}, ${shape}`, agreement, mustBeExact: true };
    }
  }
}

function shapes(tree: Tree): [string, Tree][] {
  return [
    ["as written", tree],
    ["joined", scramble(tree, "joined")],
  ];
}
