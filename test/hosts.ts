import { spawnSync } from "node:child_process";
import type { TestContext } from "vitest";

/** Skips the test if one of these programs is not installed. Under CI, that fails it. */
export function needs(context: TestContext, ...programs: string[]) {
  const missing = programs.find(
    (name) => spawnSync("sh", ["-c", `command -v ${name}`]).status !== 0,
  );
  if (missing === undefined) return;
  const reason = `${missing} is not installed`;
  if (process.env.CI) throw new Error(reason);
  console.warn(`Skipping "${context.task.name}": ${reason}`);
  context.skip(reason);
}
