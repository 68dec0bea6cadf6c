/** Applies the configuration to the choice of files, and says where their results go. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, posix, relative, resolve } from "node:path";
import type { FormatOptions } from "../../format/options/options.js";
import { ConfigError, readBytes } from "../../host/config/config-file.js";
import type { ConfigResolver } from "../../host/config/resolver.js";
import { UserError } from "../../host/system/errors.js";
import { withSlashes } from "../../host/system/globs.js";
import { isWithin, shownPath, slashedRelative } from "../../host/system/paths.js";
import { isGenerated } from "../../syntax/source/generated.js";
import type { FileResult } from "../result.js";
import { failure } from "../result.js";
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
  const { patterns, isBorrowed, passesOver } = projectSearch(resolver, ".");
  const { files, failures } = findFiles(patterns, (path) => passesOver(path) || isExcluded(path));
  if (!isBorrowed) return { files, failures };

  // Other formatters pass over what matches nothing.
  const isAbsent = ({ path, problems }: FileResult) =>
    problems[0].code === "no-match" || !existsSync(path);
  return { files, failures: failures.filter((each) => !isAbsent(each)) };
}

interface ProjectSearch {
  patterns: string[];
  /** Whether they are another formatter's. */
  isBorrowed: boolean;
  passesOver(path: string): boolean;
}

/** What a run in `folder` without paths looks for, as spelled from the current folder. */
export function projectSearch(resolver: ConfigResolver, folder: string): ProjectSearch {
  const project = resolver.projectOf(folder);
  if (project?.files === undefined)
    return { patterns: [folder], isBorrowed: false, passesOver: () => false };
  const way = slashedRelative(".", dirname(project.file));
  const patterns = project.files.map((each) =>
    isAbsolute(each) ? each : posix.join(way, withSlashes(each)),
  );
  const isBorrowed = project.borrowed !== undefined;
  // The usual `*.?rl` of other formatters catches grammars.
  return { patterns, isBorrowed, passesOver: (path) => isBorrowed && /\.[xy]rl$/.test(path) };
}

export interface Configured {
  options: FormatOptions;
  since?: string;
}

interface Candidate {
  path: string;
  isNamed?: boolean;
  /** By default, what is on disk. */
  content?: Uint8Array;
}

export interface ConfiguredFiles<File> {
  /** Without those that are ignored, or whose configuration is bad. */
  files: (File & Configured)[];
  /** One for each fault, however many files it holds up. */
  failures: FileResult[];
  /** What the summary should say about the configurations that were used. */
  notes: string[];
}

export function configureFiles<File extends Candidate>(
  candidates: readonly File[],
  resolver: ConfigResolver,
): ConfiguredFiles<File> {
  const files: ConfiguredFiles<File>["files"] = [];
  const failures = new Map<string, FileResult>();
  const notes = new Set<string>();
  for (const file of candidates) {
    try {
      const config = resolver.resolve(file.path, () => isNamedAndGenerated(file));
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

/** Any other generated file is left out, so its options do not matter. */
function isNamedAndGenerated({ path, isNamed, content }: Candidate): boolean {
  return !!isNamed && isGenerated(content ?? readBytes(path));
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
