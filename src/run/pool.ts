/** Shares jobs between threads. */
import { load, packaging } from "../host/system/packaging.js";
import { heedSignals, holdSignals, releaseSignals } from "../host/system/signals.js";
import { serveParent, startThread, type WorkerName } from "../host/system/threads.js";
import { removeTemporaryFiles } from "../host/system/write-file.js";

/** With less source than this to do, a worker costs more to start than it saves. On V8 it must warm up too. */
const BYTES_PER_WORKER = { onV8: 512 * 1024, precompiled: 192 * 1024 };

/** One file in so many is done first, if it has less than `ORDINARY_BYTES`. */
const SAMPLE_STEP = 8;
const ORDINARY_BYTES = 64 * 1024;

interface WorkerData<Job> {
  queue: JobQueue<Job>;
  shared: unknown;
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
  serveParent((data, post) => {
    const { queue, shared } = data as WorkerData<Job>;
    const run = start(shared as Shared);
    for (const index of claimJobs(queue)) post([index, run(queue.jobs[index])]);
  });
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
  let onLastResult = () => {};
  const onResult = (message: unknown) => {
    results.set(...(message as [number, Result]));
    if (results.size === jobs.length) onLastResult();
  };
  const data: WorkerData<Job> = { queue, shared: work.shared };
  const workers = Array.from({ length: workerCount }, () =>
    startThread(work.workerName, data, onResult),
  );
  for (const index of ownShare ? claimJobs(queue) : []) {
    results.set(index, work.run(jobs[index]));
    for (const worker of workers) worker.poll();
    ownShare?.onProgress?.(Math.min(Atomics.load(queue.claimed, 0), jobs.length));
    await heedSignals();
  }
  // A worker that has nothing left to do takes milliseconds to end.
  const causes = await new Promise<(string | undefined)[]>((resolve) => {
    onLastResult = () => resolve([]);
    if (results.size === jobs.length) resolve([]);
    Promise.all(workers.map(({ exit }) => exit)).then(resolve);
  });
  for (const worker of workers) worker.abandon();
  cleanUp();
  await releaseSignals();
  const message = `the thread that had this file stopped: ${causes.find(Boolean) ?? "no cause given"}`;
  return jobs.map((job, index) => results.get(index) ?? work.lost(job, message));
}

export function totalSize(jobs: readonly Sized[]): number {
  return jobs.reduce((sum, job) => sum + job.size, 0);
}

export function countWorkers(jobs: readonly Sized[], threads?: number): number {
  const share = BYTES_PER_WORKER[packaging.runsOnV8 ? "onV8" : "precompiled"];
  const useful = Math.min(jobs.length - 1, Math.floor(totalSize(jobs) / share));
  if (useful <= 0) return 0;
  return Math.min(useful, (threads ?? load("node:os").availableParallelism()) - 1);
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
    packaging.runsOnV8 && index % SAMPLE_STEP === 0 && jobs[index].size < ORDINARY_BYTES;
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
