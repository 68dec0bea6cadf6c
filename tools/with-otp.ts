/** Usage: npx tsx tools/with-otp.ts RELEASE COMMAND... Runs the command with that OTP first on the PATH. */
import { spawnSync } from "node:child_process";
import { pathWithRelease } from "./erlang-releases.js";

const [release, program, ...args] = process.argv.slice(2);
const PATH = pathWithRelease(Number(release));
if (PATH === undefined) throw new Error(`OTP ${release} is not on the PATH`);
process.exitCode =
  spawnSync(program, args, { env: { ...process.env, PATH }, stdio: "inherit" }).status ?? 1;
