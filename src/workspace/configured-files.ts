/** Applies the configuration to the choice of files. */

import { existsSync } from "node:fs";
import { dirname, isAbsolute, posix } from "node:path";
import { ConfigError, shownPath } from "../config/config-error.js";
import type { ConfigResolver } from "../config/resolver.js";
import type { FormatOptions } from "../format/options.js";
import { type FoundFiles, findFiles } from "./find-files.js";
import { slashedRelative } from "./paths.js";
import { type FileResult, failure } from "./result.js";

/** The `files` of the current folder's project or, without any, the current folder. */
export function findProjectFiles(
  resolver: ConfigResolver,
  isExcluded: (path: string) => boolean,
): FoundFiles {
  const project = resolver.projectOf(".");
  if (project?.files === undefined) return findFiles(["."], isExcluded);
  const way = slashedRelative(".", dirname(project.file));
  const patterns = project.files.map((each) => (isAbsolute(each) ? each : posix.join(way, each)));
  if (project.borrowed === undefined) return findFiles(patterns, isExcluded);

  // Other formatters pass over what matches nothing, and their usual `*.?rl` catches grammars.
  const { files, failures } = findFiles(
    patterns,
    (path) => /\.[xy]rl$/.test(path) || isExcluded(path),
  );
  const isAbsent = ({ path, problems }: FileResult) =>
    problems[0].code === "no-match" || !existsSync(path);
  return { files, failures: failures.filter((each) => !isAbsent(each)) };
}

export interface ConfiguredFiles<File> {
  /** Without those that are ignored, or whose configuration is bad. */
  files: (File & { options: FormatOptions })[];
  /** One for each fault, however many files it holds up. */
  failures: FileResult[];
}

export function configureFiles<File extends { path: string }>(
  candidates: readonly File[],
  resolver: ConfigResolver,
): ConfiguredFiles<File> {
  const files: ConfiguredFiles<File>["files"] = [];
  const failures = new Map<string, FileResult>();
  for (const file of candidates) {
    try {
      const { options, isIgnored } = resolver.resolve(file.path);
      if (!isIgnored) files.push({ ...file, options });
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      if (!failures.has(error.message))
        failures.set(error.message, configFailure(error, file.path));
    }
  }
  return { files, failures: [...failures.values()] };
}

function configFailure({ file, reason, position }: ConfigError, source: string): FileResult {
  const result = failure(file === undefined ? source : shownPath(file), "config", reason);
  Object.assign(result.problems[0], position);
  return result;
}
