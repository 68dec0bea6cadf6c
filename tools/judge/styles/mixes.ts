import fc from "fast-check";
import type { FormatOptions } from "../../../src/format/options/options.js";
import {
  BRACKETS,
  COMMENT_RULES,
  STYLES,
  type StyleName,
} from "../../../src/format/options/style.js";

export const STYLE_NAMES = Object.keys(STYLES) as StyleName[];

/** Any style with any of the other options over it. */
export const anyOptions: fc.Arbitrary<FormatOptions> = fc.record(
  {
    style: fc.constantFrom(...STYLE_NAMES),
    paper: fc.integer({ min: 40, max: 160 }),
    ribbon: fc.integer({ min: 30, max: 160 }),
    indent: fc.integer({ min: 1, max: 8 }),
    comments: fc.constantFrom(...COMMENT_RULES),
    brackets: fc.constantFrom(...BRACKETS),
    commaFirst: fc.boolean(),
    inlineItems: fc.oneof(fc.constantFrom("all" as const, "none" as const), fc.nat(8)),
    inlineClauseBodies: fc.boolean(),
    spacesInsideBrackets: fc.boolean(),
    alignComments: fc.boolean(),
  },
  { requiredKeys: ["style", "paper"] },
);

export function sampleOptions(count: number, seed: number): FormatOptions[] {
  // fast-check leaves an optional key out only one time in six. Most people set few.
  const sparse = fc.tuple(anyOptions, fc.infiniteStream(fc.boolean())).map(([options, keeps]) => {
    const kept = Object.entries(options).filter(
      ([key]) => key === "style" || key === "paper" || keeps.next().value,
    );
    return Object.fromEntries(kept) as FormatOptions;
  });
  return fc.sample(sparse, { numRuns: count, seed, unbiased: true });
}
