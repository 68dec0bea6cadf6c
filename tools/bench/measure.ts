import { spawnSync } from "node:child_process";
import type { Formatter } from "./formatters.js";

export interface Sample {
  milliseconds: number;
  /** Peak resident memory. Known only where GNU time is installed. */
  mebibytes?: number;
}

const GNU_TIME = ["time", "--quiet", "--format", "\n%M"];
export const canMeasureMemory = spawnSync(GNU_TIME[0], [...GNU_TIME.slice(1), "true"]).status === 0;

/** Times one whole process. */
export function measure(
  { name, command, exitCodes }: Formatter,
  cwd: string,
  files: string[],
): Sample {
  const [program, ...args] = [...(canMeasureMemory ? GNU_TIME : []), ...command, ...files];
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const milliseconds = performance.now() - start;
  if (status === null || !exitCodes.includes(status)) {
    throw new Error(`${name} exited with ${status}:\n${stderr?.slice(-2000)}`);
  }
  if (!canMeasureMemory) return { milliseconds };
  return { milliseconds, mebibytes: Number(stderr.trimEnd().split("\n").pop()) / 1024 };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
