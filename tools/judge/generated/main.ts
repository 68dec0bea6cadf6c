/**
 * Usage: npm run generated -- [--forms N] [--seed N] [--from N] [--show N]
 *
 * Generates forms from the grammar of OTP 29, with comments and line breaks anywhere, until its
 * parser has taken N of them. Each is formatted in every style and printed from the public tree,
 * and must then read the same to that parser. `--show N` shrinks and shows the first N failures.
 */
import { parseArgs } from "node:util";
import { pathWithRelease } from "../../erlang-releases.js";
import { withCompiler } from "./compiler.js";
import { coverageOf } from "./coverage.js";
import { describe, type Findings, run } from "./run.js";

/** Fewer forms may miss a production by chance. */
const ENOUGH_FOR_COVERAGE = 10_000;
const PROGRESS_STEP = 5000;

const { values } = parseArgs({
  options: {
    forms: { type: "string", default: "100000" },
    seed: { type: "string", default: "1" },
    from: { type: "string", default: "0" },
    show: { type: "string", default: "10" },
  },
});
const [forms, seed, from, show] = [values.forms, values.seed, values.from, values.show].map(Number);
if (![forms - 1, seed, from, show].every((each) => Number.isInteger(each) && each >= 0)) {
  throw new Error("each flag takes a whole number, and --forms at least 1");
}
const PATH = pathWithRelease(29);
if (PATH === undefined) throw new Error("OTP 29 is not on the PATH");

function report(holds: boolean, claim: string): void {
  console.log(`${holds ? "ok  " : "FAIL"} ${claim}`);
  if (!holds) process.exitCode = 1;
}

let shown = 0;
function showProgress({ accepted, failures }: Findings): void {
  if (accepted.length < shown + PROGRESS_STEP) return;
  shown += PROGRESS_STEP;
  const first = failures.slice(0, show).map(({ index }) => index);
  console.error([`${accepted.length} forms, ${failures.length} failures`, ...first].join(" "));
}

await withCompiler(PATH, async (read) => {
  const { accepted, refusals, failures } = await run(
    { seed, from, forms, watch: showProgress },
    read,
  );
  report(
    failures.length === 0,
    `${failures.length} of ${accepted.length} forms fail; OTP 29 refused ${refusals.length} more`,
  );
  for (const failure of failures.slice(0, show)) {
    console.log(`\n${await describe(seed, failure, read)}\n`);
  }
  if (forms < ENOUGH_FOR_COVERAGE) return;
  const { productions, unused } = coverageOf(accepted, PATH);
  report(
    unused.length === 0,
    `they use ${productions - unused.length} of ${productions} productions of erl_parse`,
  );
  for (const production of unused) console.log(`     unused: ${production}`);
});
