/** The names by which Erlang files are known. */
import { basename } from "node:path";

export const ERLANG_EXTENSIONS = [".erl", ".hrl", ".escript", ".app.src", ".appup.src"];
export const ERLANG_FILE_NAMES = [
  "rebar.config",
  "rebar.config.script",
  "sys.config",
  "elvis.config",
];

export function hasErlangName(path: string): boolean {
  return (
    ERLANG_EXTENSIONS.some((extension) => path.endsWith(extension)) ||
    ERLANG_FILE_NAMES.includes(basename(path))
  );
}
