/** Makes a failing sample small. The compiler says which of the smaller ones are still Erlang. */
import { type Derivation, wordsOf } from "./derive.js";
import { type Sample, textOf } from "./sample.js";

/** How many candidates are judged at once. */
const BATCH = 40;

/** `firstFailing` gives the index of the first sample that still has the fault, or -1. */
export async function shrink(
  sample: Sample,
  firstFailing: (samples: Sample[]) => Promise<number>,
): Promise<Sample> {
  const candidates = smallerSamples(sample);
  for (let from = 0; from < candidates.length; from += BATCH) {
    const found = await firstFailing(candidates.slice(from, from + BATCH));
    if (found >= 0) return shrink(candidates[from + found], firstFailing);
  }
  return sample;
}

/** Smallest first. */
function smallerSamples(sample: Sample): Sample[] {
  const all = [
    ...variantsOf(sample.derivation).map((derivation) => ({ ...sample, derivation })),
    { ...sample, ending: "\n" },
    { ...sample, usesCrlf: false },
  ];
  const limit = sizeOf(sample);
  return [...new Map(all.map((each) => [textOf(each), each])).values()]
    .map((each) => ({ each, size: sizeOf(each) }))
    .filter(({ size }) => size < limit)
    .sort((one, other) => one.size - other.size)
    .map(({ each }) => each);
}

/** Any other gap counts for more than a space does. */
function sizeOf(sample: Sample): number {
  return (
    textOf(sample).length + 2 * wordsOf(sample.derivation).filter(({ gap }) => gap !== " ").length
  );
}

const ATOM = { gap: " ", token: "a" };

/** Each has one part dropped, made an atom, or replaced by a part of its own, or one gap plainer. */
function variantsOf(derivation: Derivation): Derivation[] {
  if ("token" in derivation) {
    const plainer = [" ", "\n", "%\n"].map((gap) => ({ ...derivation, gap }));
    return [[], ...plainer, ...["a", "X", "1", '""'].map((token) => ({ ...derivation, token }))];
  }
  if (derivation.length === 1) return variantsOf(derivation[0]);
  const inner = derivation.flatMap((part, at) =>
    variantsOf(part).map((variant) => derivation.with(at, variant)),
  );
  return [[], ATOM, ...partsOf(derivation, 3), ...inner];
}

function partsOf(derivation: Derivation, depth: number): Derivation[] {
  if ("token" in derivation || depth === 0) return [];
  if (derivation.length === 1) return partsOf(derivation[0], depth);
  return derivation.flatMap((part) => [part, ...partsOf(part, depth - 1)]);
}
