/** Applies the configuration to the choice of files, and says where their results go. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, posix, relative, resolve } from "node:path";
import { ConfigError } from "../../config/config-file.js";
import type { ConfigResolver } from "../../config/resolver.js";
import type { FormatOptions } from "../../options/options.js";
import { UserError } from "../../system/errors.js";
import { withSlashes } from "../../system/globs.js";
import { isWithin, shownPath, slashedRelative } from "../../system/paths.js";
import type { FileResult } from "../run/result.js";
import { failure } from "../run/result.js";
import type { FoundFile, FoundFiles } from "./find-files.js";
import { findFiles } from "./find-files.js";
import { sinceOf } from "./since.js";

/** Whether these paths ask for the project's files: there are none, or just its root. */
export function namesProject(paths: readonly string[], resolver: ConfigResolver): boolean {
  if (paths.length !== 1 || resolve(paths[0]) !== resolve(".")) return paths.length === 0;
  try {
    const project = resolver.projectOf(".");
    return project !== undefined && dirname(project.file) === resolve(".");
  } catch (error) {
    // It is reported with the files that it holds up.
    if (error instanceof ConfigError) return false;
    throw error;
  }
}

/** The `files` of the current folder's project or, without any, the current folder. */
export function findProjectFiles(
  resolver: ConfigResolver,
  isExcluded: (path: string) => boolean,
): FoundFiles {
  const project = resolver.projectOf(".");
  if (project?.files === undefined) return findFiles(["."], isExcluded);
  const way = slashedRelative(".", dirname(project.file));
  const patterns = project.files.map((each) =>
    isAbsolute(each) ? each : posix.join(way, withSlashes(each)),
  );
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

export interface Configured {
  options: FormatOptions;
  since?: string;
}

export interface ConfiguredFiles<File> {
  /** Without those that are ignored, or whose configuration is bad. */
  files: (File & Configured)[];
  /** One for each fault, however many files it holds up. */
  failures: FileResult[];
  /** What the summary should say about the configurations that were used. */
  notes: string[];
}

export function configureFiles<File extends { path: string }>(
  candidates: readonly File[],
  resolver: ConfigResolver,
): ConfiguredFiles<File> {
  const files: ConfiguredFiles<File>["files"] = [];
  const failures = new Map<string, FileResult>();
  const notes = new Set<string>();
  for (const file of candidates) {
    try {
      const config = resolver.resolve(file.path);
      const { options, origins, project, isIgnored } = config;
      if (isIgnored) continue;
      files.push({ ...file, options, since: sinceOf(config) });
      if (project?.borrowed?.note && origins.style === "project") notes.add(project.borrowed.note);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      if (!failures.has(error.message))
        failures.set(error.message, configFailure(error, file.path));
    }
  }
  return { files, failures: [...failures.values()], notes: [...notes] };
}

function configFailure({ file, reason, position }: ConfigError, source: string): FileResult {
  const result = failure(file === undefined ? source : shownPath(file), "config", reason);
  Object.assign(result.problems[0], position);
  return result;
}

/**
 * Where each file goes under `out`: it keeps its path from the current folder or, if it lies
 * elsewhere, from the folder in which it was found. No result may replace another result, or
 * another source.
 */
export function destinationsUnder(out: string, files: readonly FoundFile[]): string[] {
  const owners = new Map(files.map(({ path, realPath }) => [realPath, path]));
  return files.map(({ path, root }) => {
    const destination = join(out, relative(isWithin(".", root) ? "." : root, path));
    const place = existsSync(destination) ? realpathSync.native(destination) : destination;
    const owner = owners.get(place) ?? path;
    if (owner !== path) {
      throw new UserError(`--out: both ${owner} and ${path} would end up as ${destination}`);
    }
    owners.set(place, path);
    return destination;
  });
}
