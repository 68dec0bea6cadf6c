import { spawnSync } from "node:child_process";
import type { TestContext } from "vitest";
import { pathWithRelease } from "../tools/erlang-releases.js";

/** Skips the test if one of these programs is not installed. Under CI, that fails it. */
export function needs(context: TestContext, ...programs: string[]) {
  const missing = programs.find(
    (name) => spawnSync("sh", ["-c", `command -v ${name}`]).status !== 0,
  );
  if (missing !== undefined) skip(context, `${missing} is not installed`);
}

/**
 * The variables that make this release of OTP the one that programs find. Skips the test as
 * `needs` does if no `erl` on the PATH is of that release.
 */
export function needsOtp(context: TestContext, release: number) {
  const PATH = pathWithRelease(release);
  return PATH === undefined ? skip(context, `OTP ${release} is not on the PATH`) : { PATH };
}

function skip(context: TestContext, reason: string): never {
  if (process.env.CI) throw new Error(reason);
  console.warn(`Skipping "${context.task.name}": ${reason}`);
  return context.skip(reason);
}
