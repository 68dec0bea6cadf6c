/** Usage: npm run corpus:beam -- [--every N] [FMT_OPTION...]. Compiles OTP before and after formatting. */
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import { NODE_COMMAND, PROJECT_ROOT } from "../../project.js";

const args = process.argv.slice(2);
const [, every = "1"] = args[0] === "--every" ? args.splice(0, 2) : [];
const scratch = scratchFolder();
const [before, after, ebin] = ["before", "after", "ebin"].map((name) => join(scratch, name));
copyOtpSources(before);
copyOtpSources(after);
const [node, platen] = NODE_COMMAND;
execFileSync(node, [platen, "fmt", "--no-cache", ...args, after], {
  stdio: "inherit",
});
const script = join(PROJECT_ROOT, "tools/judge/beam/compare.escript");
process.exitCode =
  spawnSync("escript", [script, before, after, ebin, every], { stdio: "inherit" }).status ?? 1;
