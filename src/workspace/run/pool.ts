/** Shares jobs between threads. */
import type { MessagePort } from "node:worker_threads";
import { describeError } from "../../system/errors.js";
import { load, packaging, type WorkerName } from "../../system/packaging.js";
import { heedSignals, holdSignals, releaseSignals } from "../../system/signals.js";
import { removeTemporaryFiles } from "../../system/write-file.js";

/** With less source than this to do, a worker costs more to start and warm up than it saves. */
const BYTES_PER_WORKER = 512 * 1024;

/** Ample for the deepest nesting that the parser takes. Pages that are not used cost nothing. */
const WORKER_STACK_MB = 16;

/** One file in so many is done first, if it has less than `ORDINARY_BYTES`. */
const SAMPLE_STEP = 8;
const ORDINARY_BYTES = 64 * 1024;

export interface WorkerData<Job> {
  workerName: WorkerName;
  queue: JobQueue<Job>;
  shared: unknown;
  port: MessagePort;
}

export interface PoolOptions {
  /** The most threads to use, this one included. By default, one for each core. */
  threads?: number;
  onProgress?(started: number): void;
}

/** A kind of job, and how each thread does one. */
export interface Work<Job, Result> {
  /** The bundle that a worker runs. It calls `serveJobs`. */
  workerName: WorkerName;
  /** Plain data that the workers get. */
  shared?: unknown;
  run(job: Job): Result;
  /** The result of a job whose thread died. */
  lost(job: Job, message: string): Result;
  /** The file that a job may write. */
  target?(job: Job): string | undefined;
}

interface Sized {
  size: number;
}

/** The whole life of a worker. `start` gets the `shared` data, and returns what does a job. */
export function serveJobs<Shared, Job>(start: (shared: Shared) => (job: Job) => unknown): void {
  const { queue, port, shared }: WorkerData<Job> = load("node:worker_threads").workerData;
  const run = start(shared as Shared);
  for (const index of claimJobs(queue)) port.postMessage([index, run(queue.jobs[index])]);
}

/** Results are in job order. Without `ownShare`, this thread leaves all the jobs to the workers. */
export async function runOnThreads<Job extends Sized, Result>(
  work: Work<Job, Result>,
  jobs: readonly Job[],
  workerCount: number,
  ownShare?: Pick<PoolOptions, "onProgress">,
): Promise<Result[]> {
  const queue = createQueue(jobs);
  const results = new Map<number, Result>();
  // A worker that is stopped, or dies, in the middle of a write cannot tidy up itself.
  const cleanUp = () => {
    const claimed = queue.order.slice(0, Atomics.load(queue.claimed, 0));
    const unfinished = claimed.filter((index) => !results.has(index));
    removeTemporaryFiles(unfinished.flatMap((index) => work.target?.(jobs[index]) ?? []));
  };
  if (workerCount > 0 && jobs.some((job) => work.target?.(job) !== undefined)) {
    holdSignals(async () => {
      await Promise.all(workers.map(({ stop }) => stop()));
      cleanUp();
    });
  }
  const workers = Array.from({ length: workerCount }, () => startWorker(work, queue));
  for (const index of ownShare ? claimJobs(queue) : []) {
    results.set(index, work.run(jobs[index]));
    for (const { port } of workers) receiveResults(port, results);
    ownShare?.onProgress?.(Math.min(Atomics.load(queue.claimed, 0), jobs.length));
    await heedSignals();
  }
  const causes = await Promise.all(workers.map((worker) => finish(worker, results)));
  cleanUp();
  await releaseSignals();
  const message = `the thread that had this file stopped: ${causes.find(Boolean) ?? "no cause given"}`;
  return jobs.map((job, index) => results.get(index) ?? work.lost(job, message));
}

export function totalSize(jobs: readonly Sized[]): number {
  return jobs.reduce((sum, job) => sum + job.size, 0);
}

export function countWorkers(jobs: readonly Sized[], threads?: number): number {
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

function startWorker<Job>(
  { workerName, shared }: Work<Job, unknown>,
  queue: JobQueue<Job>,
): RunningWorker {
  const { MessageChannel } = load("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const worker = packaging.startWorker(workerName, {
    workerData: { workerName, queue, shared, port: port2 } satisfies WorkerData<Job>,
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

function receiveResults<Result>(port: MessagePort, results: Map<number, Result>): void {
  const { receiveMessageOnPort } = load("node:worker_threads");
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
    const [index, result]: [number, Result] = next.message;
    results.set(index, result);
  }
}

/** Takes the worker's last results, and returns the cause if it died. */
async function finish<Result>(
  { port, exit }: RunningWorker,
  results: Map<number, Result>,
): Promise<string | undefined> {
  port.on("message", ([index, result]: [number, Result]) => results.set(index, result));
  const cause = await exit;
  receiveResults(port, results);
  port.close();
  return cause;
}

/** Work shared between threads. Each has a copy of the jobs, and all have the same counter. */
interface JobQueue<Job> {
  jobs: readonly Job[];
  /** Indexes into `jobs`, as `orderOf` gives them. */
  order: number[];
  /** One number: how many jobs have been claimed. */
  claimed: Int32Array;
}

function createQueue<Job extends Sized>(jobs: readonly Job[]): JobQueue<Job> {
  return { jobs, order: orderOf(jobs), claimed: new Int32Array(new SharedArrayBuffer(4)) };
}

/**
 * Largest file first, so that no thread ends on a long one alone. But a sample of ordinary files
 * leads: the largest are often generated, and code that V8 optimises for those is soon thrown away.
 */
function orderOf(jobs: readonly Sized[]): number[] {
  const isSample = (index: number) =>
    index % SAMPLE_STEP === 0 && jobs[index].size < ORDINARY_BYTES;
  const indexes = [...jobs.keys()];
  const rest = indexes.filter((index) => !isSample(index));
  return [...indexes.filter(isSample), ...rest.sort((a, b) => jobs[b].size - jobs[a].size)];
}

/** Claims jobs one by one until none is left, and yields their indexes. */
function* claimJobs({ order, claimed }: JobQueue<unknown>): Generator<number> {
  for (;;) {
    const turn = Atomics.add(claimed, 0, 1);
    if (turn >= order.length) return;
    yield order[turn];
  }
}
