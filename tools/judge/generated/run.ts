/** Generates forms until enough of them are Erlang, and judges those. */
import type { Read } from "./compiler.js";
import { type Fault, judge, PRODUCT, type Verdict } from "./judge.js";
import { type Sample, sampleOf, textOf } from "./sample.js";
import { shrink } from "./shrink.js";

const BATCH = 500;

export interface Plan {
  seed: number;
  /** The number of the first form. Each depends only on its number and the seed. */
  from: number;
  /** How many forms the compiler must take. */
  forms: number;
  /** Called after each batch, with what is found so far. */
  watch?: (findings: Findings) => void;
}

export interface Failure {
  index: number;
  fault: Fault;
}

export interface Findings {
  /** The texts of the forms that the compiler took. */
  accepted: string[];
  refusals: { index: number; refusal: string }[];
  /** The first fault of each form that has any. */
  failures: Failure[];
}

export async function run(
  { seed, from, forms, watch }: Plan,
  read: Read,
  product = PRODUCT,
): Promise<Findings> {
  const { accepted, refusals, failures }: Findings = { accepted: [], refusals: [], failures: [] };
  while (accepted.length < forms) {
    const first = from + accepted.length + refusals.length;
    const length = Math.min(BATCH, forms - accepted.length);
    const samples = Array.from({ length }, (_, at) => sampleOf(seed, first + at));
    (await judge(samples, read, product)).forEach((verdict, at) => {
      const index = first + at;
      if ("refusal" in verdict) refusals.push({ index, ...verdict });
      else accepted.push(textOf(samples[at]));
      if ("faults" in verdict && verdict.faults.length > 0)
        failures.push({ index, fault: verdict.faults[0] });
    });
    watch?.({ accepted, refusals, failures });
    if (refusals.length > forms + BATCH)
      throw new Error(`most forms are refused: ${refusals[0].refusal}`);
  }
  return { accepted, refusals, failures };
}

/** A small form with the same fault, what became of it, and the flags that find it again. */
export async function describe(
  seed: number,
  { index, fault }: Failure,
  read: Read,
  product = PRODUCT,
): Promise<string> {
  const { route, problem } = fault;
  let { evidence } = fault;
  const sameFault = (verdict: Verdict) =>
    "faults" in verdict
      ? verdict.faults.find((each) => each.route === route && each.problem === problem)
      : undefined;
  const small = await shrink(sampleOf(seed, index), async (samples: Sample[]) => {
    const faults = (await judge(samples, read, product)).map(sameFault);
    evidence = faults.find(Boolean)?.evidence ?? evidence;
    return faults.findIndex(Boolean);
  });
  const heading = `${route}: ${problem} (--seed ${seed} --from ${index} --forms 1)`;
  return [heading, textOf(small).trimEnd(), "--------", evidence.trimEnd()].join("\n");
}
