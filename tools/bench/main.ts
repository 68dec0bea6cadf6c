/** Usage: npm run bench -- [--runs N] [--only FORMATTER]... [SCENARIO...] */

import { cpSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { copyOtpSources, scratchFolder } from "../otp.js";
import { availableFormatters, type Formatter } from "./formatters.js";
import { canMeasureMemory, measure, median, type Sample } from "./measure.js";
import { SCENARIOS, type Scenario } from "./scenarios.js";

const { values, positionals } = parseArgs({
  options: { runs: { type: "string" }, only: { type: "string", multiple: true } },
  allowPositionals: true,
});
if (values.runs !== undefined && !/^[1-9]\d*$/.test(values.runs)) {
  throw new Error("--runs takes a whole number above 0");
}
const scenarios = pick(SCENARIOS, positionals);
const formatters = pick(availableFormatters(), values.only ?? []);

const scratch = scratchFolder();
const [pristine, work] = [join(scratch, "pristine"), join(scratch, "work")];
const corpus = copyOtpSources(pristine);

/** The items with these names, or all of them when none is named. */
function pick<Item extends { name: string }>(items: Item[], names: string[]): Item[] {
  const known = items.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`"${unknown}" is not one of ${known.join(", ")}`);
  return items.filter(({ name }) => names.length === 0 || names.includes(name));
}

function sample(formatter: Formatter, files: string[]): Sample {
  rmSync(work, { recursive: true, force: true });
  for (const file of files) cpSync(join(pristine, file), join(work, file));
  return measure(formatter, work, files);
}

function countLines(files: string[]): number {
  const linesIn = (file: string) => readFileSync(join(pristine, file), "latin1").split("\n");
  return files.reduce((sum, file) => sum + linesIn(file).length - 1, 0);
}

function runScenario(scenario: Scenario): void {
  const files = scenario.select(corpus);
  const runs = Number(values.runs ?? scenario.runs);
  console.log(
    `\n${scenario.name}: ${files.length} file(s), ${countLines(files)} lines, ${runs} run(s)`,
  );

  // The formatters take turns, so that a busy spell on the machine falls on them all.
  const rounds = Array.from({ length: runs }, () => formatters.map((each) => sample(each, files)));
  const times = formatters.map((_, at) => median(rounds.map((round) => round[at].milliseconds)));
  const rows = formatters.map(({ name }, at) => [
    name,
    {
      "median ms": Math.round(times[at]),
      [`time / ${formatters[0].name}'s`]: Number((times[at] / times[0]).toFixed(2)),
      ...(canMeasureMemory && {
        "peak MiB": Math.round(median(rounds.map((round) => round[at].mebibytes ?? Number.NaN))),
      }),
    },
  ]);
  console.table(Object.fromEntries(rows));
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node.js ${process.version}`);
if (!canMeasureMemory) console.log("Install GNU time to see peak memory.");
for (const scenario of scenarios) runScenario(scenario);
