/** The entry point of a worker thread. */

import { workerData } from "node:worker_threads";
import { runJob } from "./job.js";
import { claimJobs } from "./job-queue.js";
import type { WorkerData } from "./pool.js";

const { queue, port }: WorkerData = workerData;
for (const index of claimJobs(queue)) port.postMessage([index, runJob(queue.jobs[index])]);
