/** Makes a run see its project as the next commit has it. */
import { baseVersions, INDEX, unstagedFiles } from "../select/revisions.js";
import type { ProjectRun } from "./project-run.js";

/** A use that is not staged must not keep a finding back. A source that git does not track counts as empty. */
export function takeStagedTexts(run: ProjectRun): void {
  const unstaged = unstagedFiles();
  const paths = run.projectFiles.units.flatMap(({ path }) => (unstaged.has(path) ? path : []));
  for (const [at, versions] of baseVersions(paths, INDEX).entries())
    run.edited.set(paths[at], versions.at(-1) ?? new Uint8Array());
}
