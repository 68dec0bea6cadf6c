/** Usage: npm run corpus:print -- [--every N]. Compiles OTP, prints the modules and compiles them again. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { copyOtpSources, scratchFolder } from "../otp.js";
import { PLATEN, PROJECT_ROOT } from "../project.js";

const { values } = parseArgs({ options: { every: { type: "string", default: "1" } } });
const [sources, printed] = [scratchFolder(), scratchFolder()];
copyOtpSources(sources);
const script = join(PROJECT_ROOT, "tools/beam/compare.escript");
const args = [script, "print", sources, printed, values.every, ...PLATEN];
process.exitCode = spawnSync("escript", args, { stdio: "inherit" }).status ?? 1;
