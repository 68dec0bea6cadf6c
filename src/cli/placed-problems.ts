/** Problems as a code host wants them: placed in the repository, and known again in a later run. */
import { resolve } from "node:path";
import { workTreeOf } from "../host/system/git.js";
import { load } from "../host/system/packaging.js";
import { slashedRelative } from "../host/system/paths.js";
import type { ShownProblem } from "./report.js";

export interface PlacedProblem extends ShownProblem {
  /** From the top of the repository. */
  path: string;
  /** Unique in a report. It stays the same when lines move or are indented otherwise. */
  fingerprint: string;
}

/** A host looks for a file from the top of the repository, wherever the command runs. */
export function repositoryPath(path: string): string {
  return slashedRelative(workTreeOf(resolve(".")) ?? ".", path);
}

export function placeProblems(
  files: { path: string; problems: ShownProblem[] }[],
): PlacedProblem[] {
  const counts = new Map<string, number>();
  return files.flatMap((file) => {
    if (file.problems.length === 0) return [];
    const path = repositoryPath(file.path) || ".";
    return file.problems.map((problem) => {
      const identity = identityOf(path, problem);
      const count = (counts.get(identity) ?? 0) + 1;
      counts.set(identity, count);
      const fingerprint = load("node:crypto").hash("sha256", identity + count, "hex");
      return { ...problem, path, fingerprint };
    });
  });
}

function identityOf(path: string, { code, message, sourceLine = "" }: ShownProblem): string {
  // A message may point to another place, which moves too.
  const statement = message.replace(/(line |column |:)\d+/g, "$1");
  return JSON.stringify([path, code, statement, sourceLine.replace(/\s+/g, "")]);
}
