/** The files that `platen init` looks at. */
import { readFileSync } from "node:fs";
import { isGenerated } from "../../syntax/source/generated.js";
import type { FoundFile } from "../select/find-files.js";

/** Enough to tell the styles apart, in a few seconds. */
export const MOST_SAMPLE_BYTES = 1 << 20;

export interface SampleFile {
  path: string;
  bytes: Uint8Array;
}

export interface Sample {
  /** Those that are not generated. */
  own: SampleFile[];
  /** The same, or an even sample of a large project's. */
  tried: SampleFile[];
  generatedCount: number;
}

export function sampleOf(found: readonly FoundFile[]): Sample {
  const own = found.flatMap(({ path }) => {
    const bytes = readOrEmpty(path);
    return isGenerated(bytes) ? [] : { path, bytes };
  });
  const step = Math.ceil(own.reduce((sum, { bytes }) => sum + bytes.length, 1) / MOST_SAMPLE_BYTES);
  const tried = own.filter((_, at) => at % step === 0);
  return { own, tried, generatedCount: found.length - own.length };
}

/** `platen fmt` will report a file that cannot be read. */
export function readOrEmpty(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch {
    return new Uint8Array();
  }
}
