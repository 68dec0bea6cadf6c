/** Shares jobs between threads. */
import { join } from "node:path";
import type { MessagePort } from "node:worker_threads";
import { describeError } from "../../system/errors.js";
import { load } from "../../system/lazy-modules.js";
import { FileReader } from "../../system/read-file.js";
import { heedSignals, holdSignals, releaseSignals } from "../../system/signals.js";
import { removeTemporaryFiles } from "../../system/write-file.js";
import type { Job } from "./job.js";
import { runJob } from "./job.js";
import type { FileResult } from "./result.js";
import { failure } from "./result.js";

/** With less source than this to do, a worker costs more to start and warm up than it saves. */
const BYTES_PER_WORKER = 512 * 1024;

/** Ample for the deepest nesting that the parser takes. Pages that are not used cost nothing. */
const WORKER_STACK_MB = 16;

export interface WorkerData {
  queue: JobQueue;
  port: MessagePort;
}

export interface PoolOptions {
  /** The most threads to use, this one included. By default, one for each core. */
  threads?: number;
  onProgress?(started: number): void;
}

/** Runs the jobs on this thread and, if they are worth it, on workers. Results are in job order. */
export async function runJobs(jobs: readonly Job[], options: PoolOptions): Promise<FileResult[]> {
  const results = await runOnThreads(jobs, countWorkers(jobs, options.threads), options);
  const tooDeep = jobs.filter((_, index) => results[index].ranOutOfStack);
  if (tooDeep.length === 0) return results;
  const retried = await runOnThreads(tooDeep, 1);
  let next = 0;
  return results.map((result) => (result.ranOutOfStack ? retried[next++] : result));
}

/** Without `ownShare`, this thread leaves all the jobs to the workers. */
async function runOnThreads(
  jobs: readonly Job[],
  workerCount: number,
  ownShare?: Pick<PoolOptions, "onProgress">,
): Promise<FileResult[]> {
  const queue = createQueue(jobs);
  const results = new Map<number, FileResult>();
  if (workerCount > 0 && jobs.some(({ action }) => action === "write")) {
    holdSignals(async () => {
      await Promise.all(workers.map(({ stop }) => stop()));
      cleanUpUnfinished(queue, results);
    });
  }
  const workers = Array.from({ length: workerCount }, () => startWorker(queue));
  const reader = new FileReader();
  for (const index of ownShare ? claimJobs(queue) : []) {
    results.set(index, runJob(jobs[index], reader));
    for (const { port } of workers) receiveResults(port, results);
    ownShare?.onProgress?.(Math.min(Atomics.load(queue.claimed, 0), jobs.length));
    await heedSignals();
  }
  const causes = await Promise.all(workers.map((worker) => finish(worker, results)));
  cleanUpUnfinished(queue, results);
  await releaseSignals();
  const message = `the thread that had this file stopped: ${causes.find(Boolean) ?? "no cause given"}`;
  return jobs.map((job, index) => results.get(index) ?? failure(job.path, "internal", message));
}

/** A worker that is stopped, or dies, in the middle of a write cannot tidy up itself. */
function cleanUpUnfinished(
  { jobs, order, claimed }: JobQueue,
  results: Map<number, FileResult>,
): void {
  const unfinished = order
    .slice(0, Atomics.load(claimed, 0))
    .filter((index) => !results.has(index));
  removeTemporaryFiles(unfinished.map((index) => jobs[index].destination ?? jobs[index].path));
}

export function totalSize(jobs: readonly Job[]): number {
  return jobs.reduce((sum, job) => sum + job.size, 0);
}

export function countWorkers(jobs: readonly Job[], threads?: number): number {
  const useful = Math.min(jobs.length - 1, Math.floor(totalSize(jobs) / BYTES_PER_WORKER));
  if (useful <= 0) return 0;
  return Math.min(useful, (threads ?? load("node:os").availableParallelism()) - 1);
}

interface RunningWorker {
  /** Has its results. This thread is too busy to take events, so it asks for them. */
  port: MessagePort;
  /** Settles when the worker is gone, with the cause if it died. */
  exit: Promise<string | undefined>;
  stop(): Promise<unknown>;
}

function startWorker(queue: JobQueue): RunningWorker {
  const { MessageChannel, Worker } = load("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(join(import.meta.dirname, "worker.cjs"), {
    workerData: { queue, port: port2 } satisfies WorkerData,
    transferList: [port2],
    resourceLimits: { maxYoungGenerationSizeMb: 24, stackSizeMb: WORKER_STACK_MB },
  });
  const exit = new Promise<string | undefined>((resolve) => {
    let cause: string | undefined;
    worker.on("error", (error) => {
      cause = describeError(error);
    });
    worker.on("exit", () => resolve(cause));
  });
  return { port: port1, exit, stop: () => worker.terminate() };
}

function receiveResults(port: MessagePort, results: Map<number, FileResult>): void {
  const { receiveMessageOnPort } = load("node:worker_threads");
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
    const [index, result]: [number, FileResult] = next.message;
    results.set(index, result);
  }
}

/** Takes the worker's last results, and returns the cause if it died. */
async function finish(
  { port, exit }: RunningWorker,
  results: Map<number, FileResult>,
): Promise<string | undefined> {
  port.on("message", ([index, result]: [number, FileResult]) => results.set(index, result));
  const cause = await exit;
  receiveResults(port, results);
  port.close();
  return cause;
}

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
