/** Formatting OTP as it is written, without the cache. */
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { STYLE_NAMES } from "../../judge/styles/mixes.js";
import { type Bench, freshCopy, RIVAL_CORPUS_RUNS, releasePairs } from "./bench.js";
import { ALL_OURS, type Formatter, OURS } from "./formatters.js";
import { builtLibrary } from "./library.js";
import { type Contestant, compare, timeCall, timeProcess } from "./measure.js";

const WARM_UP_CALLS = 200;

function rewriting(bench: Bench, formatter: Formatter, files: string[]): Contestant {
  return {
    name: formatter.name,
    sample() {
      freshCopy(bench, files, bench.scratch);
      return timeProcess([...formatter.write, ...files], bench.scratch, formatter.exitCodes);
    },
  };
}

function genServer({ corpus }: Bench): string[] {
  return corpus.filter((path) => basename(path) === "gen_server.erl");
}

function checking(
  bench: Bench,
  { name, check, exitCodes }: Formatter,
  files: string[],
): Contestant {
  return { name, sample: () => timeProcess([...check, ...files], bench.pristine, exitCodes) };
}

export function benchCorpus(bench: Bench): void {
  for (const [verb, contestant] of [
    ["rewritten", rewriting],
    ["checked", checking],
  ] as const) {
    const ours = ALL_OURS.map((each) => contestant(bench, each, bench.corpus));
    const rivals = bench.rivals.map((rival) => ({
      ...contestant(bench, rival, bench.corpus),
      mostRuns: RIVAL_CORPUS_RUNS,
    }));
    compare(`The corpus, ${bench.corpus.length} files ${verb}`, bench.runs(5), [
      ...ours,
      ...rivals,
    ]);
  }
}

function benchSmallRun(bench: Bench, title: string, files: string[]): void {
  const formatters = [...ALL_OURS, ...bench.rivals].map((each) => checking(bench, each, files));
  const bareNode = {
    name: "node, doing nothing",
    sample: () => timeProcess([process.execPath, "-e", ""], bench.pristine),
  };
  compare(`${title} checked, the whole process`, bench.runs(21), [...formatters, bareNode]);
}

export function benchOneFile(bench: Bench): void {
  benchSmallRun(bench, "gen_server.erl", genServer(bench));
}

/** Each ratio is to the same packaging of the last release. */
export function benchAgainstRelease(bench: Bench): void {
  const works = [
    ["The corpus", bench.corpus, 9],
    ["A small project", smallProject(bench), 101],
    ["gen_server.erl", genServer(bench), 101],
  ] as const;
  for (const pair of releasePairs(bench)) {
    for (const [title, files, runs] of works) {
      const contestants = pair.map((each) => checking(bench, each, files));
      compare(`${title} checked, against the last release`, bench.runs(runs), contestants);
    }
  }
}

/** Three small applications of OTP, as a project of the usual size. */
function smallProject({ corpus }: Bench): string[] {
  return corpus.filter((path) => /^(eunit|parsetools|os_mon)-[^/]*.(src|include)/.test(path));
}

/** Each ratio is to the `default` style. */
export function benchStyles(bench: Bench): void {
  for (const formatter of ALL_OURS) {
    const contestants = STYLE_NAMES.map((name) =>
      checking(
        bench,
        { ...formatter, name, check: [...formatter.check, "--style", name] },
        bench.corpus,
      ),
    );
    compare(`The corpus checked by ${formatter.name}, in each style`, bench.runs(9), contestants);
  }
}

export function benchProject(bench: Bench): void {
  const files = smallProject(bench);
  const lines = files
    .map((path) => readFileSync(join(bench.pristine, path), "utf8"))
    .join("")
    .split("\n").length;
  benchSmallRun(bench, `${files.length} files of ${lines} lines`, files);
}

export async function benchLibrary(bench: Bench): Promise<void> {
  const { format } = await builtLibrary();
  const text = readFileSync(join(bench.pristine, genServer(bench)[0]), "utf8");
  for (let call = 0; call < WARM_UP_CALLS; call++) format(text);
  const contestant = { name: "format", sample: () => timeCall(() => format(text)) };
  compare("gen_server.erl through the library, warm", bench.runs(201), [contestant]);
}

export function benchCopies(bench: Bench): void {
  const copies = (count: number): Contestant => ({
    name: `${count} ×`,
    sample() {
      const folders = Array.from({ length: count }, (_, at) => join(bench.scratch, String(at)));
      for (const folder of folders) freshCopy(bench, bench.corpus, folder);
      return timeProcess([...OURS.write, ...folders], bench.scratch);
    },
  });
  compare("Copies of the corpus", bench.runs(3), [copies(1), copies(10)]);
}
