import { type Job, runJob } from "./job.js";
import type { FileResult } from "./result.js";

/** Work shared between threads. Each has a copy of the jobs, and all have the same counter. */
export interface JobQueue {
  jobs: readonly Job[];
  /** Indexes into `jobs`, largest file first, so that no thread ends on a long one alone. */
  order: number[];
  /** One number: how many jobs have been claimed. */
  claimed: Int32Array;
}

export function createQueue(jobs: readonly Job[]): JobQueue {
  const order = [...jobs.keys()].sort((a, b) => jobs[b].size - jobs[a].size);
  return { jobs, order, claimed: new Int32Array(new SharedArrayBuffer(4)) };
}

/** Claims and runs jobs until none is left. */
export function drainQueue(
  { jobs, order, claimed }: JobQueue,
  onResult: (index: number, result: FileResult) => void,
): void {
  for (
    let turn = Atomics.add(claimed, 0, 1);
    turn < order.length;
    turn = Atomics.add(claimed, 0, 1)
  ) {
    onResult(order[turn], runJob(jobs[order[turn]]));
  }
}
