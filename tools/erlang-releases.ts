/** Several releases of OTP can be on the PATH. Tools use the first, and tests ask for one by number. */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The oldest and the newest release that Platen serves. CI runs each judge on both. */
export const JUDGING_RELEASES = [25, 29];

const releases = new Map<string, number>();

/** The release of this `erl`, by default the first on the PATH. NaN if it cannot be run. */
export function releaseOf(erl = "erl"): number {
  let release = releases.get(erl);
  if (release === undefined) {
    const script = "io:put_chars(erlang:system_info(otp_release)), halt().";
    const { stdout } = spawnSync(erl, ["-noshell", "-eval", script], { encoding: "utf8" });
    release = Number.parseInt(stdout, 10);
    releases.set(erl, release);
  }
  return release;
}

/** The PATH, with the folder that holds this release's `erl` and `escript` moved to the front. */
export function pathWithRelease(release: number): string | undefined {
  const path = process.env.PATH ?? "";
  if (releaseOf() === release) return path;
  const folder = path
    .split(delimiter)
    .find((each) => existsSync(join(each, "erl")) && releaseOf(join(each, "erl")) === release);
  return folder === undefined ? undefined : `${folder}${delimiter}${path}`;
}
