import { copyFileSync } from "node:fs";
import { test } from "vitest";
import { isExecutable, PLATEN } from "../../tools/project.js";
import { expectEveryCommandToRun } from "../package/every-command.js";
import { sandbox } from "../sandbox.js";

test("every command runs, and the executable's far from the checkout", async () => {
  const copy = sandbox().path("platen");
  if (isExecutable) copyFileSync(PLATEN[0], copy);
  await expectEveryCommandToRun(isExecutable ? [copy] : PLATEN);
});
