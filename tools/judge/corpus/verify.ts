/** Usage: npm run corpus:verify -- [--every N] [--style STYLE]. Has `--verify erlc` judge OTP's sources. */
import { spawnSync } from "node:child_process";
import { parseArgs } from "node:util";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import { PLATEN } from "../../project.js";

/** The others include a header that is not installed, or use a macro that only their build defines. */
const LEAST_VERIFIED_SHARE = 0.9;

interface ReportedFile {
  path: string;
  verdicts?: { erlc: string };
  diagnostics: { message: string }[];
}

const { values } = parseArgs({
  options: {
    every: { type: "string", default: "1" },
    style: { type: "string", default: "default" },
  },
});
const cwd = scratchFolder();
const names = copyOtpSources(cwd).filter((_, at) => at % Number(values.every) === 0);
const [program, ...args] = PLATEN;
const flags = `--check --no-cache --no-config --reporter=json --verify=erlc --style=${values.style}`;
const { stdout } = spawnSync(program, [...args, "fmt", ...flags.split(" "), "--", ...names], {
  cwd,
  encoding: "utf8",
  maxBuffer: Infinity,
});
const files: ReportedFile[] = JSON.parse(stdout).files;
const verdicts = files.flatMap(({ path, verdicts, diagnostics }) =>
  verdicts ? { path, verdict: verdicts.erlc, reason: diagnostics.at(-1)?.message } : [],
);
const count = (wanted: string) => verdicts.filter(({ verdict }) => verdict === wanted).length;
for (const { path, verdict, reason } of verdicts)
  if (verdict !== "verified") console.log(`${verdict}: ${path}: ${reason}`);
const passed =
  count("different") === 0 && count("verified") > LEAST_VERIFIED_SHARE * verdicts.length;
console.log(
  `${passed ? "ok  " : "FAIL"} of ${verdicts.length} files that change, ${count("verified")} are verified and ${count("different")} different`,
);
if (!passed) process.exitCode = 1;
