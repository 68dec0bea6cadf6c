/**
 * Usage: npm run emacs -- [--style otp|classic] [--every N] [--show N] [FOLDER]
 *
 * Formats OTP's sources, or the `.erl` and `.hrl` files under FOLDER, in that style, and has
 * Emacs's Erlang mode indent the result. Needs Debian's emacs-nox and erlang-mode.
 */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { StyleName } from "../../../src/format/options/style.js";
import { formatFile } from "../../../src/format/pipeline/format-file.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";

const LEAST_SHARE = 0.995;
const INDENT_FILES = `(progn
  (require 'erlang)
  (dolist (file command-line-args-left)
    (with-temp-buffer
      (insert-file-contents file)
      (erlang-mode)
      (setq indent-tabs-mode nil)
      (ignore-errors (indent-region (point-min) (point-max)))
      (write-region nil nil file)))
  (setq command-line-args-left nil))`;

const { values, positionals } = parseArgs({
  options: {
    style: { type: "string", default: "otp" },
    every: { type: "string", default: "1" },
    show: { type: "string", default: "0" },
  },
  allowPositionals: true,
});
const folder = positionals[0] ?? scratchFolder();
const all = positionals[0]
  ? readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      /\.[eh]rl$/.test(name),
    )
  : copyOtpSources(folder);
const names = all.filter((_, at) => at % Number(values.every) === 0);

const cwd = scratchFolder();
const ours = names.map((name, at) => {
  const { output } = formatFile(readFileSync(join(folder, name)), {
    style: values.style as StyleName,
  });
  writeFileSync(join(cwd, `${at}.erl`), output);
  return Buffer.from(output).toString("latin1").split("\n");
});
const flags = ["-Q", "--batch", "-L", "/usr/share/emacs/site-lisp/erlang", "--eval", INDENT_FILES];
execFileSync("emacs", [...flags, ...names.map((_, at) => `${at}.erl`)], { cwd, stdio: "ignore" });

let [total, moved] = [0, 0];
for (const [at, lines] of ours.entries()) {
  const theirs = readFileSync(join(cwd, `${at}.erl`), "latin1").split("\n");
  for (const [index, line] of lines.entries()) {
    if (/^\s*(%|$)/.test(line)) continue;
    total++;
    if (line === theirs[index] || ++moved > Number(values.show)) continue;
    console.log(`${names[at]}:${index + 1}\n  ours  |${line}\n  Emacs |${theirs[index]}`);
  }
}
const share = 1 - moved / total;
console.log(
  `${share >= LEAST_SHARE ? "ok  " : "FAIL"} Emacs leaves ${(100 * share).toFixed(2)}% of ${total} code lines`,
);
if (!(share >= LEAST_SHARE)) process.exitCode = 1;
