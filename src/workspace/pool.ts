import { join } from "node:path";
import { describeError } from "./errors.js";
import type { Job } from "./job.js";
import { createQueue, drainQueue, type JobQueue } from "./job-queue.js";
import { load } from "./lazy-modules.js";
import { type FileResult, failure } from "./result.js";

/** With less source than this to do, a worker costs more to start and warm up than it saves. */
const BYTES_PER_WORKER = 512 * 1024;

export interface PoolOptions {
  /** The most threads to use, this one included. By default, one for each core. */
  threads?: number;
  onProgress?(started: number): void;
}

/** Runs the jobs on this thread and, if they are worth it, on workers. Results are in job order. */
export async function runJobs(jobs: readonly Job[], options: PoolOptions): Promise<FileResult[]> {
  const queue = createQueue(jobs);
  const results = new Map<number, FileResult>();
  const workers = Array.from({ length: countWorkers(jobs, options.threads) }, () =>
    runWorker(queue, results),
  );
  drainQueue(queue, (index, result) => {
    results.set(index, result);
    options.onProgress?.(Math.min(Atomics.load(queue.claimed, 0), jobs.length));
  });
  const cause = results.size < jobs.length ? (await Promise.all(workers)).find(Boolean) : undefined;
  const message = `the thread that had this file stopped: ${cause ?? "no cause given"}`;
  return jobs.map((job, index) => results.get(index) ?? failure(job.path, "internal", message));
}

export function totalSize(jobs: readonly Job[]): number {
  return jobs.reduce((sum, job) => sum + job.size, 0);
}

export function countWorkers(jobs: readonly Job[], threads?: number): number {
  const useful = Math.min(jobs.length - 1, Math.floor(totalSize(jobs) / BYTES_PER_WORKER));
  if (useful <= 0) return 0;
  return Math.min(useful, (threads ?? load("node:os").availableParallelism()) - 1);
}

/** Settles when the worker is gone and all its results are in, with the cause if it died. */
function runWorker(queue: JobQueue, results: Map<number, FileResult>): Promise<string | undefined> {
  const { Worker } = load("node:worker_threads");
  return new Promise((resolve) => {
    let cause: string | undefined;
    new Worker(join(import.meta.dirname, "worker.cjs"), {
      workerData: queue,
      resourceLimits: { maxYoungGenerationSizeMb: 24 },
    })
      .on("message", ([index, result]: [number, FileResult]) => results.set(index, result))
      .on("error", (error) => {
        cause = describeError(error);
      })
      .on("exit", () => resolve(cause));
  });
}
