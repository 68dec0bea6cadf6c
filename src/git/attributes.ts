/** The lines of `.git/info/attributes` that send Erlang files through the filter. */

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ERLANG_EXTENSIONS, ERLANG_FILE_NAMES } from "../source/kind.js";

export const FILTER_NAME = "platen";

const PATTERNS = [...ERLANG_EXTENSIONS.map((extension) => `*${extension}`), ...ERLANG_FILE_NAMES];
const BLOCK = /^# platen: begin\r?\n.*?^# platen: end\r?\n/ms;

/** The block goes first, so that the user's own lines overrule it. */
export function addAttributes(gitDirectory: string): void {
  const lines = PATTERNS.map((pattern) => `${pattern} filter=${FILTER_NAME}\n`);
  replaceBlock(gitDirectory, `# platen: begin\n${lines.join("")}# platen: end\n`);
}

export function removeAttributes(gitDirectory: string): void {
  replaceBlock(gitDirectory, "");
}

function replaceBlock(gitDirectory: string, block: string): void {
  const path = join(gitDirectory, "info", "attributes");
  const text = block + (existsSync(path) ? readFileSync(path, "latin1").replace(BLOCK, "") : "");
  mkdirSync(dirname(path), { recursive: true });
  if (text === "") rmSync(path, { force: true });
  else writeFileSync(path, text, "latin1");
}
