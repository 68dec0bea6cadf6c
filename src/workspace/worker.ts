/** The entry point of a worker thread. */

import { parentPort, workerData } from "node:worker_threads";
import { drainQueue } from "./job-queue.js";

drainQueue(workerData, (index, result) => parentPort?.postMessage([index, result]));
