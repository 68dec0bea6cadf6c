import type { Job } from "./job.js";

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

/** Claims jobs one by one until none is left, and yields their indexes. */
export function* claimJobs({ order, claimed }: JobQueue): Generator<number> {
  for (;;) {
    const turn = Atomics.add(claimed, 0, 1);
    if (turn >= order.length) return;
    yield order[turn];
  }
}
