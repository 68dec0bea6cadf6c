/** Merges three versions of a file as if each had been formatted (see gitattributes(5)). */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import type { FormatOptions } from "../format/options/options.js";
import { formatFile } from "../format/pipeline/format-file.js";
import { ConfigResolver } from "../host/config/resolver.js";
import type { Scripts } from "../host/config/script-file.js";
import { describeError } from "../host/system/errors.js";
import { tryGit } from "../host/system/git.js";
import { load } from "../host/system/packaging.js";
import { isError } from "../run/result.js";
import { versionsIn } from "../run/select/revisions.js";
import { earlierVersion, sinceOf } from "../run/select/since.js";
import { isGenerated } from "../syntax/source/generated.js";
import { StoredScripts } from "./stored-scripts.js";

/** Files that git has written, and the path, from the current folder, that they are versions of. */
export interface Merge {
  base: string;
  /** The result goes here. */
  ours: string;
  theirs: string;
  markerSize: string;
  path: string;
}

/** Returns whether the merge is clean. Whatever keeps a side from being formatted, git's way stands. */
export function mergeFormatted(merge: Merge, onWarning: (message: string) => void): boolean {
  const sides = [merge.ours, merge.base, merge.theirs].map((file) => readFileSync(file));
  const folder = mkdtempSync(join(load("node:os").tmpdir(), "platen-merge-"));
  try {
    let options: FormatOptions | undefined;
    try {
      const [ours, , theirs] = sides;
      if (![ours, theirs].some(isGenerated)) options = projectOptions(merge.path, ours, folder);
    } catch (error) {
      onWarning(`${merge.path} is merged without formatting: ${describeError(error)}`);
    }
    const { text, isClean } = mergeSides(sides, options, (texts) =>
      mergeTexts(texts, merge, folder),
    );
    writeFileSync(merge.ours, text);
    return isClean;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

interface Merged {
  text: Uint8Array;
  isClean: boolean;
}

function mergeSides(
  sides: Uint8Array[],
  options: FormatOptions | undefined,
  merge: (texts: Uint8Array[]) => Merged,
): Merged {
  if (options === undefined) return merge(sides);
  const formatted = sides.map((side) => formatFile(side, options));
  if (formatted.some(({ diagnostics }) => diagnostics.some(isError))) return merge(sides);
  const merged = merge(formatted.map(({ output }) => output));
  // Formatting may have brought two edits onto one line.
  const { text, isClean } = merged.isClean ? merged : merge(sides);
  return isClean ? { text: formatFile(text, options).output, isClean } : merged;
}

function mergeTexts(texts: Uint8Array[], { markerSize }: Merge, folder: string): Merged {
  const names = ["ours", "base", "theirs"];
  for (const [at, name] of names.entries()) writeFileSync(join(folder, name), texts[at]);
  const { status, stdout } = tryGit(".", [
    ...["merge-file", "--stdout", `--marker-size=${markerSize}`],
    ...names.flatMap((name) => ["-L", name]),
    ...names.map((name) => join(folder, name)),
  ]);
  // The status counts conflicts up to 127. Above that, as for a binary file, git keeps ours.
  return { text: status !== null && status <= 127 ? stdout : texts[0], isClean: status === 0 };
}

/** Nothing for a file that the project does not format. */
function projectOptions(path: string, ours: Uint8Array, folder: string): FormatOptions | undefined {
  const scripts = new StoredScripts(process.cwd());
  const resolver = new ConfigResolver({ profile: null }, scripts);
  const project = resolver.projectOf(dirname(path));
  const isAdopted = project !== undefined && project.borrowed === undefined;
  const configured = (!isAdopted && amongIncomingConfiguration(path, folder, scripts)) || path;
  const config = resolver.resolve(configured);
  if (config.isIgnored || resolver.isOutsideFiles(configured)) return undefined;
  return {
    ...config.options,
    filepath: path,
    earlier: earlierVersion(path, sinceOf(config), ours),
  };
}

/** Those that are not scripts. */
const CONFIGURATION_FILES = ["", ".json", ".yaml", ".yml"]
  .map((extension) => `.platenrc${extension}`)
  .concat("rebar.config", "package.json");

/**
 * A branch from before the project's configuration gets it from the commit that `git merge` brings
 * in. Copies it under `folder`, and returns the file's place there.
 */
function amongIncomingConfiguration(
  path: string,
  folder: string,
  scripts: Scripts,
): string | undefined {
  const commit = Object.keys(process.env)
    .map((name) => /^GITHEAD_([0-9a-f]+)$/.exec(name)?.[1])
    .find((hash) => hash !== undefined);
  if (commit === undefined) return undefined;
  const steps = path.split("/");
  const names = steps.flatMap((_, depth) =>
    CONFIGURATION_FILES.map((name) => posix.join(...steps.slice(0, depth), name)),
  );
  const root = join(folder, "incoming");
  for (const [at, [content]] of versionsIn(".", names, commit).entries()) {
    mkdirSync(dirname(join(root, names[at])), { recursive: true });
    if (content !== undefined) writeFileSync(join(root, names[at]), content);
  }
  const place = join(root, path);
  return new ConfigResolver({ profile: null }, scripts).projectOf(dirname(place)) && place;
}
