/** The reference corpus: the sources of the installed Erlang/OTP. */

import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { unmarkGenerated } from "./unmark-generated.js";

const INSTALL = "on Debian: apt-get install erlang-nox erlang-src erlang-common-test";

/** A template for leex, not Erlang. */
const NOT_ERLANG = "leexinc.hrl";

/** Copies the `.erl` and `.hrl` files to `folder`, none marked as generated, and returns their paths within it. */
export function copyOtpSources(folder: string): string[] {
  const library = otpLibrary();
  const names = readdirSync(library, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.[eh]rl$/.test(name) && basename(name) !== NOT_ERLANG)
    .filter((name) => statSync(join(library, name)).isFile());
  if (!names.some((name) => basename(name) === "gen_server.erl")) {
    throw new Error(`OTP's sources are not in ${library} (${INSTALL})`);
  }
  for (const name of names) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    copyFileSync(join(library, name), join(folder, name));
    unmarkGenerated(join(folder, name));
  }
  return names.sort();
}

let scratchRoot: string | undefined;

/** A temporary folder that is removed when the process ends. */
export function scratchFolder(): string {
  if (scratchRoot === undefined) {
    const root = mkdtempSync(join(tmpdir(), "platen-"));
    process.on("exit", () => rmSync(root, { recursive: true, force: true }));
    scratchRoot = root;
  }
  return mkdtempSync(join(scratchRoot, "run-"));
}

export function otpLibrary(): string {
  const script = 'io:format("~ts", [code:lib_dir()]), halt().';
  const erl = spawnSync("erl", ["-noshell", "-eval", script], { encoding: "utf8" });
  if (erl.status !== 0) throw new Error(`cannot run erl (${INSTALL})`);
  return erl.stdout;
}
