/** A seeded share of `npm run fixes`: no safe fix may break a build or change a result. */
import { expect, test } from "vitest";
import { describe, run, unexercisedRules } from "../../tools/judge/fixes/run.js";
import { PLATEN } from "../../tools/project.js";
import { needsOtp } from "../hosts.js";

const seed = Number(process.env.PLATEN_SEED ?? 1);
const projects = Number(process.env.PLATEN_RUNS ?? 400);

test("generated projects build and run the same after their safe fixes", async (context) => {
  const { PATH } = needsOtp(context, 29);
  const findings = await run({ platen: PLATEN, PATH, seed, from: 0, projects, jobs: 1 });
  expect(unexercisedRules(findings)).toEqual([]);
  expect(findings.changed).toBeGreaterThan(projects / 3);
  expect(findings.failures.map(describe)).toEqual([]);
});
