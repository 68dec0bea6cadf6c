/** The names in a project's files that are not Erlang. Each may be a use of something that is. */
import { statSync } from "node:fs";
import { asking } from "../system/disk.js";
import { readText } from "./term-files.js";

const CONFIGURATION =
  /\.(config|app|app\.src|config\.src|schema|spec|script|conf|cfg|ya?ml|exs?|lfe|yaws)$/;
const SOURCE_CODE =
  /\.(exs?|h?eex|lfe|gleam|alp|clje|fn|hm|purs|yaws|[eh]rl\.(src|in)|c|cc|cpp|h|hpp|rs|zig|go|java|kt|cs|py|rb|lua|[jt]s)$/;

/** A larger source is generated or minified, and its names say nothing. */
const MOST_BYTES = 512 * 1024;

const isSmall = asking({
  answer: (path) => (statSync(path, { throwIfNoEntry: false })?.size ?? 0) < MOST_BYTES,
  describe: String,
});

export function atomsInConfiguration(paths: readonly string[]): Set<string> {
  return namesInFiles(paths.filter((path) => CONFIGURATION.test(path)));
}

/** With the names of the headers that they mention, such as "shop.hrl". */
export function namesInOtherLanguages(paths: readonly string[]): Set<string> {
  return namesInFiles(paths.filter((path) => SOURCE_CODE.test(path) && isSmall(path)));
}

function namesInFiles(paths: readonly string[]): Set<string> {
  const names = new Set<string>();
  for (const text of paths.map(readText)) {
    for (const name of text.match(/[\w@]+/g) ?? []) names.add(name);
    // Records and headers often have a hyphen or a dot in their names.
    if (text.includes(".hrl")) for (const name of text.match(/[\w@.-]+/g) ?? []) names.add(name);
  }
  return names;
}
