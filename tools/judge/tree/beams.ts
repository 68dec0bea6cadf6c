/** Usage: npm run corpus:print -- [--every N]. Prints the installed OTP's modules, and compiles them again. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { otpLibrary, scratchFolder } from "../../otp.js";
import { PLATEN, PROJECT_ROOT } from "../../project.js";

const { values } = parseArgs({ options: { every: { type: "string", default: "1" } } });
const script = join(PROJECT_ROOT, "tools/judge/tree/reprint.escript");
const args = [script, otpLibrary(), scratchFolder(), values.every, ...PLATEN];
process.exitCode = spawnSync("escript", args, { stdio: "inherit" }).status ?? 1;
