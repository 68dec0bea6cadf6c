/** Usage: npm run bench -- [--runs N] [--no-rivals] [SCENARIO...] */

import { mkdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { memoized } from "../../../src/common/memoized.js";
import { buildRelease, buildReleaseExecutable } from "../../last-release.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import type { Bench } from "./bench.js";
import { benchCache, benchStore } from "./cache.js";
import { rivalsOnPath } from "./formatters.js";
import {
  benchAgainstRelease,
  benchCopies,
  benchCorpus,
  benchLibrary,
  benchOneFile,
  benchProject,
  benchStyles,
} from "./formatting.js";
import { benchGrowth, benchLintGrowth } from "./growth.js";
import { benchLint, benchLintAgainstRelease, benchLintCopies } from "./lint.js";
import { canMeasureMemory } from "./measure.js";
import { benchParse } from "./parse.js";
import { benchServer } from "./server.js";
import { benchXref } from "./xref.js";

const SCENARIOS: Record<string, (bench: Bench) => void | Promise<void>> = {
  corpus: benchCorpus,
  file: benchOneFile,
  release: benchAgainstRelease,
  project: benchProject,
  styles: benchStyles,
  copies: benchCopies,
  cache: benchCache,
  library: benchLibrary,
  parse: benchParse,
  lint: benchLint,
  "lint-release": benchLintAgainstRelease,
  "lint-growth": benchLintGrowth,
  "lint-copies": benchLintCopies,
  server: benchServer,
  xref: benchXref,
  growth: benchGrowth,
  store: benchStore,
};

const { values, positionals } = parseArgs({
  options: { runs: { type: "string" }, "no-rivals": { type: "boolean" } },
  allowPositionals: true,
});
if (values.runs !== undefined && !/^[1-9]\d*$/.test(values.runs)) {
  throw new Error("--runs takes a whole number above 0");
}
const known = Object.keys(SCENARIOS);
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) throw new Error(`"${unknown}" is not one of ${known.join(", ")}`);

const folder = scratchFolder();
const pristine = join(folder, "pristine");
const released = join(folder, "release");
const releasedPackage = memoized<void, string[]>(() => buildRelease(released));
const releasedExecutable = memoized<void, string[]>(() => {
  releasedPackage();
  return buildReleaseExecutable(released);
});
const bench: Bench = {
  scratch: join(folder, "scratch"),
  pristine,
  corpus: copyOtpSources(pristine),
  rivals: values["no-rivals"] ? [] : rivalsOnPath(),
  hasRivals: !values["no-rivals"],
  release: { package: releasedPackage, executable: releasedExecutable },
  runs: (usual) => Number(values.runs ?? usual),
};

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node.js ${process.version}`);
if (!canMeasureMemory) console.log("Install GNU time to see peak memory.");
for (const name of positionals.length > 0 ? positionals : known) {
  mkdirSync(bench.scratch);
  await SCENARIOS[name](bench);
  rmSync(bench.scratch, { recursive: true });
}
