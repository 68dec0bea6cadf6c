import { spawnSync } from "node:child_process";
import { PLATEN } from "../project.js";

export interface Formatter {
  name: string;
  /** Followed by file names, rewrites those files in place. */
  command: string[];
  /** The exit codes of a run that did its work. */
  exitCodes: number[];
}

/** The others exit with an error on OTP, where there are forms that they cannot parse. */
const RIVALS: Formatter[] = [
  { name: "erlfmt", command: ["erlfmt", "--write"], exitCodes: [0, 1, 4] },
  { name: "efmt", command: ["efmt", "--write", "--parallel"], exitCodes: [0, 1] },
];

/** Platen first, then each other formatter that is on PATH. */
export function availableFormatters(): Formatter[] {
  const installed = RIVALS.filter(({ command }) => !spawnSync(command[0], ["--version"]).error);
  return [{ name: "platen", command: [...PLATEN, "fmt"], exitCodes: [0] }, ...installed];
}
