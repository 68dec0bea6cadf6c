/** The entry point of a thread that formats. */
import { FileReader } from "../../system/read-file.js";
import { type Job, runJob } from "./job.js";
import { serveJobs } from "./pool.js";

const reader = new FileReader();
serveJobs(() => (job: Job) => runJob(job, reader));
