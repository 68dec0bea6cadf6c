import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { EXECUTABLE, PLATEN } from "../../project.js";

export interface Formatter {
  name: string;
  /** Followed by file names, these rewrite or check those files. */
  write: string[];
  check: string[];
  /** The exit codes of a run that did its work. */
  exitCodes: number[];
}

export function ours(name: string, command: string[]): Formatter {
  const write = [...command, "fmt", "--no-cache"];
  return { name, write, check: [...write, "--check"], exitCodes: [0, 1] };
}

export const OURS = ours("platen", PLATEN);

/** With the executable, if it has been built. */
export const ALL_OURS = [
  OURS,
  ...(existsSync(EXECUTABLE) ? [ours("platen, executable", [EXECUTABLE])] : []),
];

/** The others exit with an error on OTP, where there are forms that they cannot parse. */
const RIVALS: Formatter[] = [
  {
    name: "erlfmt",
    write: ["erlfmt", "--write"],
    check: ["erlfmt", "--check"],
    exitCodes: [0, 1, 4],
  },
  {
    name: "efmt",
    write: ["efmt", "--write", "--parallel"],
    check: ["efmt", "--check", "--parallel"],
    exitCodes: [0, 1],
  },
];

export function rivalsOnPath(): Formatter[] {
  return RIVALS.filter(({ name }) => !spawnSync(name, ["--version"]).error);
}
