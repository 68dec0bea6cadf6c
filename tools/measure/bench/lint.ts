/** Linting OTP: beside the last release, beside epp with erl_lint, and beside Hank if ERL_LIBS has it. */
import { spawnSync } from "node:child_process";
import { appendFileSync, realpathSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { RULES } from "../../../src/lint/rules.js";
import { judgeCommand, lintCommand, subjectAt } from "../../judge/lint/judge.js";
import { LAST_RELEASE } from "../../last-release.js";
import { isExecutable, PLATEN } from "../../project.js";
import { type Bench, freshCopy } from "./bench.js";
import { type Contestant, compare, timeProcess } from "./measure.js";

/** The corpus lacks some headers, and has findings. */
const EXIT_CODES = [0, 1, 2];

const HANK = `
  Files = filelib:wildcard("**/*.{erl,hrl}"),
  Folders = maps:from_list([{list_to_atom(hd(string:split(F, "-"))), filename:absname(F)} || F <- filelib:wildcard("*")]),
  hank:analyze(Files, [], [${RULES.flatMap(({ name, origin }) => (origin === "hank" ? name : []))}], parallel, hank_context:new(Folders, maps:keys(Folders))),
  halt().`;

export function benchLint(bench: Bench): void {
  const root = join(realpathSync(bench.scratch), "otp");
  freshCopy(bench, bench.corpus, root);
  const subject = subjectAt(root);
  const timed = (name: string, command: string[]): Contestant => ({
    name,
    sample: () => timeProcess(command, root, EXIT_CODES),
  });
  const edited = bench.corpus.find((path) => basename(path) === "gen_server.erl") as string;
  const hasHank =
    spawnSync("erl", ["-noshell", "-eval", "{module, _} = code:load_file(hank), halt()."], {
      cwd: root,
    }).status === 0;
  const rivals = [
    timed("epp and erl_lint", judgeCommand("bare", subject)),
    ...(hasHank
      ? [
          {
            name: "Hank",
            sample: () => timeProcess(["erl", "-noshell", "-eval", HANK], root),
            mostRuns: 1,
          },
        ]
      : []),
  ];
  const released = isExecutable ? bench.release.executable() : bench.release.package();
  const help = spawnSync(released[0], [...released.slice(1), "lint", "--help"], {
    encoding: "utf8",
  }).stdout;
  const sharedRules = RULES.map(({ name }) => name).filter((name) =>
    help.match(/\w+/g)?.includes(name),
  );
  const builds = Object.entries({ [LAST_RELEASE]: released, platen: PLATEN }).map(
    ([name, program]) => {
      const cache = join(bench.scratch, `cache-${name}`);
      const command = [
        ...program,
        "lint",
        ...subject.flags,
        `--select=${sharedRules}`,
        `--cache-dir=${cache}`,
      ];
      return { name, cache, run: () => timeProcess(command, root, EXIT_CODES) };
    },
  );
  const cold = builds.map(({ name, cache, run }) => ({
    name,
    sample() {
      rmSync(cache, { recursive: true, force: true });
      return run();
    },
  }));
  const warm = builds.map(({ name, run }) => ({
    name,
    sample() {
      appendFileSync(join(root, edited), "%% An edit.\n");
      return run();
    },
  }));
  compare(
    "Linting the corpus with all rules that the last release has, with an empty cache",
    bench.runs(3),
    [...cold, ...(bench.hasRivals ? rivals : [])],
  );
  compare("The same after one edit, with a warm cache", bench.runs(5), warm);
}

/** With the default rules, as a user runs them. */
export function benchLintAgainstRelease(bench: Bench): void {
  const root = join(realpathSync(bench.scratch), "otp");
  freshCopy(bench, bench.corpus, root);
  const released = isExecutable ? bench.release.executable() : bench.release.package();
  for (const args of [["lint"], ["upgrade", "--diff"]]) {
    const builds = Object.entries({ [LAST_RELEASE]: released, platen: PLATEN }).map(
      ([name, program]) => ({
        name,
        sample: () => timeProcess([...program, ...args, "--no-cache"], root, EXIT_CODES),
      }),
    );
    compare(`${args.join(" ")} on the corpus, without a cache`, bench.runs(5), builds);
  }
}

export function benchLintCopies(bench: Bench): void {
  const root = realpathSync(bench.scratch);
  const copies = (count: number): Contestant => ({
    name: `${count} ×`,
    sample() {
      const folder = join(root, `${count}`);
      for (let at = 0; at < count; at++) freshCopy(bench, bench.corpus, join(folder, `copy${at}`));
      return timeProcess(
        lintCommand(subjectAt(folder), "--select=all", "--no-cache"),
        folder,
        EXIT_CODES,
      );
    },
  });
  compare("Linting copies of the corpus as one project", bench.runs(1), [copies(1), copies(10)]);
}
