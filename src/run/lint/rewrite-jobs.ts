/** Formatting a mended file, and making its diff, cost as much as linting it. So threads share them too. */
import type { FormatOptions } from "../../format/options/options.js";
import { editedFile } from "../../lint/findings/edit-file.js";
import type { Edit } from "../../lint/findings/fix.js";
import { unifiedDiff } from "../diff.js";
import { countWorkers, runOnThreads } from "../pool.js";

interface FileJob {
  path: string;
  before: Uint8Array;
}

export interface EditJob extends FileJob {
  edits: Edit[];
  options: FormatOptions;
}

/** Its `path` is the one that the diff shows. */
export interface DiffJob extends FileJob {
  after: Uint8Array;
}

/** The new bytes or the diff, or else why there are none. */
export function doRewriteJob(job: EditJob | DiffJob): Uint8Array | string {
  const result =
    "after" in job
      ? unifiedDiff(job.path, job.before, job.after)
      : editedFile(job.before, job.path, job.edits, job.options);
  // A view would take all of its buffer to the other thread.
  return typeof result === "string" ? result : new Uint8Array(result);
}

/** The results are in the order of the jobs. */
export function runRewriteJobs(
  jobs: readonly (EditJob | DiffJob)[],
  threads: number | undefined,
): Promise<(Uint8Array | string)[]> {
  const sized = jobs.map((job) => ({ ...job, size: job.before.length }));
  return runOnThreads<(typeof sized)[number], Uint8Array | string>(
    { workerName: "lint-worker", run: doRewriteJob, lost: (_, message) => message },
    sized,
    countWorkers(sized, threads),
    {},
  );
}
