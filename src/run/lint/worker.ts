/** The entry point of a thread that lints, or without sources of one that rewrites files. */
import { serveJobs } from "../pool.js";
import { Analyser, type Sources, type Task } from "./analyser.js";
import { doRewriteJob } from "./rewrite-jobs.js";

serveJobs((sources: Sources | undefined): ((job: never) => unknown) => {
  if (sources === undefined) return doRewriteJob;
  const analyser = new Analyser(sources);
  return (task: Task) => JSON.stringify(analyser.analyse(task));
});
