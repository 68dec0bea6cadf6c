import { resolve } from "node:path";
import { load } from "./packaging.js";
import { slashedRelative } from "./paths.js";

export interface Glob {
  /** The part before the first wildcard. */
  base: string;
  matches(path: string): boolean;
  /** Whether the glob matches a folder that `path` lies below. */
  matchesFolderOf(path: string): boolean;
}

export function isGlob(pattern: string): boolean {
  return load("picomatch").scan(portable(pattern)).isGlob;
}

/** Patterns and paths may each be absolute or relative: patterns to `folder`, paths to the current one. */
export function compileGlob(pattern: string, folder?: string): Glob {
  const picomatch = load("picomatch");
  const parts = picomatch.scan(portable(pattern).replace(/(?<=.)\/+$/, ""), { nonegate: true });
  const base = folder === undefined ? parts.base || "." : resolve(folder, parts.base);
  const matcher = (glob: string) => {
    const isMatch = picomatch(glob, { dot: true, nonegate: true });
    return (path: string) => {
      const way = slashedRelative(base, path);
      return way !== "" && !way.startsWith("../") && isMatch(way);
    };
  };
  if (parts.glob === "") {
    const matches = (path: string) => resolve(path) === resolve(base);
    return { base, matches, matchesFolderOf: matcher("**") };
  }
  return { base, matches: matcher(parts.glob), matchesFolderOf: matcher(`${parts.glob}/**/*`) };
}

/** A test for paths that any of the patterns names, itself or through a folder above it. */
export function matchesAny(
  patterns: readonly string[],
  folder?: string,
): (path: string) => boolean {
  const globs = patterns.map((pattern) => compileGlob(pattern, folder));
  return (path) => globs.some((glob) => glob.matches(path) || glob.matchesFolderOf(path));
}

/** A backslash separates folders, unless it escapes brackets or the pattern has slashes for that. */
export function withSlashes(pattern: string): string {
  const hasEscapes = process.platform !== "win32" && /\/|\\[\]})]/.test(pattern);
  return hasEscapes ? pattern : pattern.replaceAll("\\", "/");
}

/** To Erlang's tools, braces round a single choice offer it. To picomatch they are plain text. */
function portable(pattern: string): string {
  return withSlashes(pattern).replace(/(?<![\\{])\{((?:(?!\.\.)[^{},\\])+)\}/g, "{$1,\\{$1\\}}");
}
