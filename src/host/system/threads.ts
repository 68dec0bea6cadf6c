/** Starting a thread and hearing from it, in Node.js and in the executable. */
import { join } from "node:path";
import type { MessagePort } from "node:worker_threads";
import { describeError } from "./errors.js";
import { load, packaging } from "./packaging.js";

/** The bundle that a thread runs. */
export type WorkerName = "worker" | "lint-worker";

type Listener = (message: unknown) => void;

export interface Thread {
  /** Settles when the thread is gone and all its messages are heard, with the cause if it died. */
  exit: Promise<string | undefined>;
  /** Hears the messages that wait, if the runtime can without a turn of the event loop. */
  poll(): void;
  stop(): Promise<unknown>;
  /** Lets the process end without waiting for it. */
  abandon(): void;
}

/** Ample for the deepest nesting that the parser takes. Pages that are not used cost nothing. */
const STACK_MB = 16;

/** `data` is copied, but for shared memory. The bundle gets it from `serveParent`. */
export function startThread(name: WorkerName, data: unknown, listener: Listener): Thread {
  const { webWorkerEntry } = packaging;
  return webWorkerEntry === undefined
    ? startNodeThread(name, data, listener)
    : startWebThread(webWorkerEntry, name, data, listener);
}

/** The whole life of a thread. */
export function serveParent(work: (data: unknown, post: Listener) => void): void {
  if (packaging.webWorkerEntry !== undefined) {
    const post: Listener = (message) => web.postMessage(message);
    web.addEventListener("message", ({ data }) => work(data, post), { once: true });
  } else {
    const { data, port }: { data: unknown; port: MessagePort } =
      load("node:worker_threads").workerData;
    work(data, (message) => port.postMessage(message));
  }
}

function startNodeThread(name: WorkerName, data: unknown, listener: Listener): Thread {
  const { MessageChannel, Worker, receiveMessageOnPort } = load("node:worker_threads");
  const { port1: port, port2 } = new MessageChannel();
  const worker = new Worker(join(import.meta.dirname, `${name}.cjs`), {
    workerData: { data, port: port2 },
    transferList: [port2],
    resourceLimits: { maxYoungGenerationSizeMb: 24, stackSizeMb: STACK_MB },
  });
  const poll = () => {
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
      listener(next.message);
  };
  port.on("message", listener);
  const exit = new Promise<string | undefined>((resolve) => {
    let cause: string | undefined;
    worker.on("error", (error) => {
      cause = describeError(error);
    });
    worker.on("exit", () => {
      poll();
      port.close();
      resolve(cause);
    });
  });
  const abandon = () => {
    port.unref();
    worker.unref();
  };
  return { exit, poll, stop: () => worker.terminate(), abandon };
}

// The executable's runtime starts the web's kind of worker in a third of the time that it needs
// for that of Node.js. Such a worker gets two messages: the name of its bundle, and then its data.

interface WebEvent {
  data: unknown;
  message: string;
}

/** Either end of a web worker. */
interface WebPort {
  postMessage(message: unknown): void;
  addEventListener(
    type: string,
    listener: (event: WebEvent) => void,
    options?: { once: true },
  ): void;
}

interface WebWorker extends WebPort {
  terminate(): void;
  unref(): void;
}

const web = globalThis as unknown as WebPort & { Worker: new (entry: string) => WebWorker };

/** For a web worker, which starts at the executable's entry point. */
export function runNamedBundle(run: (name: WorkerName) => void): void {
  web.addEventListener("message", ({ data }) => run(data as WorkerName), { once: true });
}

function startWebThread(
  entry: string,
  name: WorkerName,
  data: unknown,
  listener: Listener,
): Thread {
  const worker = new web.Worker(entry);
  worker.postMessage(name);
  worker.postMessage(data);
  worker.addEventListener("message", (event) => listener(event.data));
  const exit = new Promise<string | undefined>((resolve) => {
    let cause: string | undefined;
    worker.addEventListener("error", ({ message }) => {
      cause = message;
      worker.terminate();
    });
    worker.addEventListener("close", () => resolve(cause));
  });
  const stop = () => {
    worker.terminate();
    return exit;
  };
  return { exit, poll() {}, stop, abandon: () => worker.unref() };
}
