import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { LAST_RELEASE } from "../../last-release.js";
import { ALL_OURS, type Formatter, ours } from "./formatters.js";

/** What every scenario is given. */
export interface Bench {
  /** A folder for the scenario's own files. */
  scratch: string;
  /** The folder of the corpus, which no scenario changes, and its files. */
  pristine: string;
  corpus: string[];
  rivals: Formatter[];
  hasRivals: boolean;
  /** The commands of the last release, each built at its first use. */
  release: { package(): string[]; executable(): string[] };
  /** The number of runs: the scenario's own, unless the user chose one. */
  runs(usual: number): number;
}

/** A rival needs over half a minute for the corpus. */
export const RIVAL_CORPUS_RUNS = 3;

/** For the package, and for the executable if it has been built: the last release's, then today's. */
export function releasePairs({ release }: Bench): Formatter[][] {
  const commands = [release.package, release.executable];
  return ALL_OURS.map((today, at) => [
    ours(`${today.name}, ${LAST_RELEASE}`, commands[at]()),
    today,
  ]);
}

/** Makes `folder` hold these files of the corpus as they were written, and nothing else. */
export function freshCopy({ pristine }: Bench, files: string[], folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  for (const each of new Set(files.map(dirname)))
    mkdirSync(join(folder, each), { recursive: true });
  for (const file of files) copyFileSync(join(pristine, file), join(folder, file));
}
