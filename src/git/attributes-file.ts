/** Our block in `.git/info/attributes`, which sends Erlang files to the filter and the driver. */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ERLANG_EXTENSIONS, ERLANG_FILE_NAMES } from "../syntax/source/kind.js";

const PATTERNS = [...ERLANG_EXTENSIONS.map((extension) => `*${extension}`), ...ERLANG_FILE_NAMES];
const BLOCK = /^# platen: begin\r?\n.*?^# platen: end\r?\n/ms;

const fileIn = (gitDirectory: string) => join(gitDirectory, "info", "attributes");

/** The file without our block, a character for each byte. */
export function attributesOfUser(gitDirectory: string): string {
  const path = fileIn(gitDirectory);
  return existsSync(path) ? readFileSync(path, "latin1").replace(BLOCK, "") : "";
}

/** Each of `attributes` is such as `merge=platen`. The block goes first, so that the user's own lines overrule it. */
export function writeOwnAttributes(gitDirectory: string, attributes: readonly string[]): void {
  const lines = PATTERNS.map((pattern) => `${[pattern, ...attributes].join(" ")}\n`);
  const block = attributes.length > 0 ? `# platen: begin\n${lines.join("")}# platen: end\n` : "";
  const [path, text] = [fileIn(gitDirectory), block + attributesOfUser(gitDirectory)];
  mkdirSync(dirname(path), { recursive: true });
  if (text === "") rmSync(path, { force: true });
  else writeFileSync(path, text, "latin1");
}
