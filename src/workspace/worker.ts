/** The entry point of a worker thread. */

import { workerData } from "node:worker_threads";
import { drainQueue } from "./job-queue.js";
import type { WorkerData } from "./pool.js";

const { queue, port }: WorkerData = workerData;
drainQueue(queue, (index, result) => port.postMessage([index, result]));
