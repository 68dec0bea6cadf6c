/** The entry point of a thread that lints. */
import { serveJobs } from "../pool.js";
import { Analyser, type Sources, type Task } from "./analyser.js";

serveJobs((sources: Sources) => {
  const analyser = new Analyser(sources);
  return (task: Task) => JSON.stringify(analyser.analyse(task));
});
