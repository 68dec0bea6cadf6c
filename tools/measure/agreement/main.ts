/** Measures how closely Platen agrees with erlfmt on a checkout. docs/internals/measurements.md has the method. */

import { UserError } from "../../../src/host/system/errors.js";
import { matchesAny } from "../../../src/host/system/globs.js";
import { describeAgreement, percentage } from "./compare.js";
import { erlfmtVersion } from "./formatters.js";
import { type Figure, MEASUREMENTS } from "./measurements.js";
import { parseRequest, type Request, USAGE } from "./request.js";
import { readTree } from "./tree.js";

function measure(request: Request): void {
  const { folder, excludes, measurements, widths } = request;
  // Globs are matched from the current folder.
  process.chdir(folder);
  const tree = readTree(".", matchesAny(excludes));
  if (tree.size === 0) throw new UserError(`no .erl or .hrl files under ${folder}`);
  if (measurements.includes("fresh")) console.log(erlfmtVersion());
  for (const width of widths) {
    for (const name of measurements) {
      for (const figure of MEASUREMENTS[name](tree, width)) report(figure, width, request);
    }
  }
}

function report({ label, agreement, mustBeExact }: Figure, width: number, request: Request): void {
  for (const { path, got, want } of agreement.misses.slice(0, request.shownMisses)) {
    process.stdout.write(`=== ${path}\n--- want${want}\n--- got${got}\n\n`, "latin1");
  }
  console.log(`${label}, width ${width}: ${describeAgreement(agreement)}`);
  if (percentage(agreement) < (mustBeExact ? 100 : request.leastPercentage)) process.exitCode = 1;
}

try {
  const args = process.argv.slice(2);
  if (args.includes("--help")) console.log(USAGE);
  else measure(parseRequest(args));
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(`agreement: ${error.message}`);
  process.exitCode = 2;
}
