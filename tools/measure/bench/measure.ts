import { spawnSync } from "node:child_process";
import { PLAIN_ENVIRONMENT } from "../../project.js";

export interface Sample {
  milliseconds: number;
  /** Peak resident memory of a process. Known only where GNU time is installed. */
  mebibytes?: number;
}

export interface Contestant {
  name: string;
  /** Prepares, untimed, and then takes one sample. */
  sample(): Sample;
  /** For one so slow that it need not run in every round. */
  mostRuns?: number;
}

const GNU_TIME = ["time", "--quiet", "--format", "\n%M"];
export const canMeasureMemory = spawnSync(GNU_TIME[0], [...GNU_TIME.slice(1), "true"]).status === 0;

export function timeCall(work: () => void): Sample {
  const start = performance.now();
  work();
  return { milliseconds: performance.now() - start };
}

export function timeProcess(command: string[], cwd: string, exitCodes = [0]): Sample {
  const [program, ...args] = [...(canMeasureMemory ? GNU_TIME : []), ...command];
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, {
    cwd,
    env: PLAIN_ENVIRONMENT,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const milliseconds = performance.now() - start;
  if (status === null || !exitCodes.includes(status)) {
    throw new Error(`${command[0]} exited with ${status}:\n${stderr?.slice(-2000)}`);
  }
  if (!canMeasureMemory) return { milliseconds };
  return { milliseconds, mebibytes: Number(stderr.trimEnd().split("\n").pop()) / 1024 };
}

/** Prints medians, and their ratios to the first contestant's. */
export function compare(title: string, runs: number, contestants: Contestant[]): void {
  console.log(`\n${title}`);
  const samples = contestants.map((): Sample[] => []);
  // They take turns, so that a busy spell on the machine falls on them all.
  for (let round = 0; round < runs; round++) {
    contestants.forEach(({ sample, mostRuns = runs }, at) => {
      if (round < mostRuns) samples[at].push(sample());
    });
  }
  const times = samples.map((each) => median(each.map(({ milliseconds }) => milliseconds)));
  const sizes = samples.map((each) => median(each.map(({ mebibytes }) => mebibytes ?? Number.NaN)));
  const rows = contestants.map(({ name }, at) => [
    name,
    {
      runs: samples[at].length,
      "median ms": Number(times[at].toPrecision(4)),
      "time ratio": Number((times[at] / times[0]).toFixed(2)),
      ...(sizes[at] > 0 && {
        "peak MiB": Math.round(sizes[at]),
        "memory ratio": Number((sizes[at] / sizes[0]).toFixed(2)),
      }),
    },
  ]);
  console.table(Object.fromEntries(rows));
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
