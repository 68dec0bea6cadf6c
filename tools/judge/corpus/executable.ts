/** Usage: npm run corpus:executable. The executable, alone and without Node.js, must format as the package does. */
import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import { EXECUTABLE, NODE_COMMAND } from "../../project.js";

const home = scratchFolder();
copyFileSync(EXECUTABLE, join(home, "platen"));

const [expected, actual] = [NODE_COMMAND, [join(home, "platen")]].map(([program, ...args]) => {
  const cwd = scratchFolder();
  const files = copyOtpSources(cwd);
  const outputs = [["fmt"], ["lint", "--select=all"]].map((command) => {
    const run = spawnSync(program, [...args, ...command, "--no-cache"], {
      cwd,
      env: { PATH: home },
      maxBuffer: Infinity,
    });
    if (run.status === null || run.stderr.length === 0)
      throw new Error(`${program} did not finish`);
    return [command[0], Buffer.concat([run.stdout, run.stderr])] as const;
  });
  return new Map([
    ...outputs,
    ...files.map((file) => [file, readFileSync(join(cwd, file))] as const),
  ]);
});

const different = [...expected].filter(([name, bytes]) => !actual.get(name)?.equals(bytes));
for (const [name] of different) console.log(`FAIL ${name}`);
console.log(
  `${different.length} of ${expected.size} files and reports differ between the package and the executable`,
);
process.exitCode = different.length > 0 ? 1 : 0;
