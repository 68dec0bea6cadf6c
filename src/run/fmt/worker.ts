/** The entry point of a thread that formats. */
import { FileReader } from "../../host/system/read-file.js";
import { serveJobs } from "../pool.js";
import { type Job, runJob } from "./job.js";

const reader = new FileReader();
serveJobs(() => (job: Job) => runJob(job, reader));
