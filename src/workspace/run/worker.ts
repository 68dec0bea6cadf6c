/** The entry point of a worker thread. */

import { workerData } from "node:worker_threads";
import { FileReader } from "../../system/read-file.js";
import { runJob } from "./job.js";
import type { WorkerData } from "./pool.js";
import { claimJobs } from "./pool.js";

const { queue, port }: WorkerData = workerData;
const reader = new FileReader();
for (const index of claimJobs(queue)) port.postMessage([index, runJob(queue.jobs[index], reader)]);
