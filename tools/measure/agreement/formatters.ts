/** Runs the real commands, on copies. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../../src/host/system/errors.js";
import { scratchFolder } from "../../otp.js";
import { PLATEN } from "../../project.js";
import { readTree, type Tree, writeTree } from "./tree.js";

/** Each formatter has an exit code for files that it cannot read in full. The rest are still done. */
const PLATEN_EXIT_CODES = [0, 2];
const ERLFMT_EXIT_CODES = [0, 4];
/** Keeps a command line within the system's limit. */
const FILES_PER_RUN = 2000;

const scratch = scratchFolder();

export function formatWithPlaten(tree: Tree, style: string, width: number): Tree {
  const flags = ["--quiet", "--style", style, "--paper", String(width)];
  return rewrite(tree, [...PLATEN, "fmt", "--no-cache", ...flags], PLATEN_EXIT_CODES);
}

export function formatWithErlfmt(tree: Tree, width: number): Tree {
  return rewrite(tree, ["erlfmt", "--write", "--print-width", String(width)], ERLFMT_EXIT_CODES);
}

export function erlfmtVersion(): string {
  const { error, stdout } = spawnSync("erlfmt", ["--version"], { encoding: "utf8" });
  if (error) throw new UserError("erlfmt is not on PATH; --measure restoring needs none");
  return stdout.trim();
}

/** Files are named outright, so that neither formatter passes over any. Complaints are passed on. */
function rewrite(tree: Tree, [program, ...args]: string[], exitCodes: number[]): Tree {
  const cwd = mkdtempSync(join(scratch, "tree-"));
  writeTree(cwd, tree);
  const paths = [...tree.keys()].map((path) => `./${path}`);
  for (let at = 0; at < paths.length; at += FILES_PER_RUN) {
    const batch = paths.slice(at, at + FILES_PER_RUN);
    const run = spawnSync(program, [...args, ...batch], { cwd, stdio: ["ignore", 2, 2] });
    if (run.status === null || !exitCodes.includes(run.status)) {
      throw new UserError(`${program} failed: ${run.error?.message ?? run.signal ?? run.status}`);
    }
  }
  const result = readTree(cwd);
  rmSync(cwd, { recursive: true });
  return result;
}
