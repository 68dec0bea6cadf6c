/** One form, and the same form ten times as large. Linear work takes ten times as long. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { many as joined, LARGE_MODULES } from "../../large-modules.js";
import { PLATEN } from "../../project.js";
import type { Bench } from "./bench.js";
import { OURS } from "./formatters.js";
import { compare, timeProcess } from "./measure.js";

/** The numbers start again after 999, so that the items keep their width. */
const many = (count: number, item: (index: number) => string, separator: string): string =>
  joined(count, (index) => item(index % 1000), separator);

const nested = (size: number): string => `f() -> ${"g(a,[".repeat(size)}${"])".repeat(size)}.`;
const WIDE = "-format(#{paper => 100000}).\n";

const SHAPES: [name: string, size: number, source: (size: number) => string][] = [
  ["a list", 30_000, (size) => `f() -> [${many(size, (n) => `{item,${n}}`, ",")}].`],
  ["a binary", 30_000, (size) => `f() -> <<${many(size, (n) => `${n}:16`, ",")}>>.`],
  ["an operator chain", 30_000, (size) => `f() -> ${many(size, (n) => `g(${n})`, "+")}.`],
  ["clauses", 30_000, (size) => `${many(size, (n) => `f(${n})->{ok,${n}}`, ";\n")}.`],
  ["comments", 30_000, (size) => `f() -> [${many(size, (n) => `${n}, % after\n% own\n`, "")}0].`],
  // Each level is indented further, so the output itself grows with the square of the depth.
  ["nested last arguments", 24, nested],
  ["nested last arguments, on paper that has room for them", 24, (size) => WIDE + nested(size)],
];

export function benchGrowth(bench: Bench): void {
  for (const [name, size, source] of SHAPES) {
    const processes = [size, 10 * size].map((count) => ({
      name: String(count),
      sample() {
        writeFileSync(join(bench.scratch, "grown.erl"), source(count));
        return timeProcess([...OURS.write, "grown.erl"], bench.scratch);
      },
    }));
    compare(`One form grown tenfold, the whole process: ${name}`, bench.runs(3), processes);
  }
}

export function benchLintGrowth(bench: Bench): void {
  for (const { name, command, size, forms } of LARGE_MODULES) {
    const processes = [size, 10 * size].map((count) => ({
      name: String(count),
      sample() {
        writeFileSync(join(bench.scratch, "large.erl"), `-module(large).\n${forms(count)}\n`);
        return timeProcess([...PLATEN, ...command, "--no-cache"], bench.scratch, [0, 1]);
      },
    }));
    compare(`One module grown tenfold, by ${command.join(" ")}: ${name}`, bench.runs(3), processes);
  }
}
