import { mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { ConfigError } from "../../src/host/config/config-file.js";
import { namesIn, readText } from "../../src/host/project/term-files.js";
import { isFile } from "../../src/host/system/paths.js";
import { stampOf } from "../../src/host/system/stamps.js";
import { KeptProjects } from "../../src/run/lint/kept-projects.js";
import { fixText } from "../../src/run/lint/lint-text.js";
import type { ProjectRun } from "../../src/run/lint/project-run.js";
import { Tape } from "../../tools/judge/properties/tape.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";

const CHOICE = { config: {} };
const SEEDS = Number(process.env.SEEDS ?? 4);
const STEPS = 60;

const MODULES = ["src/a.erl", "src/b.erl", "src/more/c.erl", "test/d.erl", "apps/x/src/e.erl"];
const HEADERS = ["src/h.hrl", "include/h.hrl", "include/i.hrl", "extra/i.hrl", "src/more/j.hrl"];
const OF_DEPENDENCY = ["_build/default/lib/dep/src/f.erl", "_build/default/lib/dep/include/k.hrl"];
const SETTINGS: Record<string, string[]> = {
  "rebar.config": ["", "{erl_opts, [{d, 'ON'}]}.", '{erl_opts, [{i, "extra"}]}.', "{deps, [dep]}."],
  "apps/x/rebar.config": ["", "{erl_opts, [nowarn_unused_function]}."],
  Makefile: ["include flags.mk\nall:\n\terlc $(ERLC_OPTS) src/*.erl\n"],
  "flags.mk": ["ERLC_OPTS = -I extra\n", "ERLC_OPTS = -DON\n"],
  "src/app.app.src": ["{application, app, []}.", "{application, app, [{applications, [dep]}]}."],
  ".platenrc": [
    "{}",
    '{"lint": {"select": ["all"]}}',
    '{"lint": {"ignore": ["test"]}}',
    '{"lint": 1}',
  ],
  ".gitignore": ["more\n", "b.erl\n", "*.hrl\n", "extra\n"],
  "priv/other.ex": ["M", "h.hrl"],
};

function contentFor(name: string, random: Tape): string {
  if (name in SETTINGS) return random.pick(SETTINGS[name]);
  const some = (...lines: string[]) => lines.filter(() => random.below(3) === 0);
  if (name.endsWith(".hrl"))
    return [
      ...some("-define(M, 1).", "-define(QUIETLY(X), (catch X)).", "-export([g/0])."),
      random.pick(["-record(r, {x}).", "-record(r, {y}).", ""]),
      ...some("% platen:ignore-lint unused_function\nin_header() -> ok."),
    ].join("\n");
  const call = `${random.pick([..."abcdef"])}:${random.pick(["f", "g"])}()`;
  return [
    `-module(${name.at(-5)}).`,
    "-export([f/0]).",
    ...some("-export([g/0]).", "-deprecated([{f, 0}]).", "-define(OWN, 1)."),
    ...some(...["h", "i", "j"].map((each) => `-include("${each}.hrl").`)),
    ...some('-include_lib("dep/include/k.hrl").', "% platen:ignore-lint undefined_function_calls"),
    `f() -> ${[call, ...some("?M", "#r{x = 1}", "?QUIETLY(g())"), "ok"].join(", ")}.`,
    "g() -> ok.",
    ...some("-ifdef(ON).\nh() -> nowhere:f().\n-endif."),
  ].join("\n");
}

/** All that is found in the file, with the fixes. */
function findingsOf(text: string, isFocused: boolean) {
  return async (run: ProjectRun, path: string) => {
    run.edited.set(path, Buffer.from(text));
    const { findings } = await run.lint(isFocused ? path : undefined);
    return findings
      .filter((each) => each.path === path)
      .map((each) => ({ ...each, rule: each.rule.name }));
  };
}

function messageOf(error: unknown): string {
  if (error instanceof ConfigError) return error.message;
  throw error;
}

test.for(Array.from({ length: SEEDS }, (_, seed) => seed + 1))(
  "after random edits and changes on disk, the findings are those of a fresh run (seed %i)",
  async (seed) => {
    const random = new Tape(fc.sample(fc.noBias(fc.nat(5039)), { seed, numRuns: 100 * STEPS }));
    const sources = [...MODULES, ...HEADERS, ...OF_DEPENDENCY];
    const names = [...sources, ...Object.keys(SETTINGS)];
    const box = sandbox({ "rebar.config": "" });
    const write = (name: string) => box.write(name, `${contentFor(name, random)}\n`);
    for (const name of sources) write(name);
    const isRepository = seed % 2 === 0;
    if (isRepository) box.git("init");
    // With the clock ahead, every file counts as settled, and only its stamp can show a change.
    const isAhead = seed % 4 < 2;
    const clock = vi.spyOn(Date, "now");
    onTestFinished(() => clock.mockRestore());
    if (isAhead) clock.mockReturnValue(Date.now() + 3_600_000);
    const projects = new KeptProjects(CHOICE);
    const changes = [
      () => {},
      () => write(random.pick(sources)),
      () => write(random.pick(names)),
      () => write(random.pick(names)),
      () => rmSync(box.path(random.pick(names)), { force: true }),
      () => {
        const [from, to] = [1, 2].map(() => box.path(random.pick(sources)));
        mkdirSync(dirname(to), { recursive: true });
        if (isFile(from)) renameSync(from, to);
      },
      () =>
        isRepository &&
        box.git(
          ...random.pick([
            ["add", "."],
            ["read-tree", "--empty"],
          ]),
        ),
      () => projects.release(box.path(random.pick(sources))),
      () =>
        fixText(box.path(MODULES[0]), contentFor(MODULES[0], random), projects).catch(messageOf),
    ];
    let found = 0;
    for (let step = 0; step < STEPS; step++) {
      // The file system's own clock must have moved on.
      if (isAhead) await sleep(12);
      await random.pick(changes)();
      const name = random.pick(random.below(2) === 0 ? sources : [MODULES[0], HEADERS[0]]);
      const [file, text] = [box.path(name), `${contentFor(name, random)}\n`];
      const kept = await projects.withRun(file, findingsOf(text, true)).catch(messageOf);
      const fresh = await projects.withFreshRun(file, findingsOf(text, false)).catch(messageOf);
      expect(kept, `step ${step}, in ${name}`).toEqual(fresh);
      if (Array.isArray(fresh)) found += fresh.length;
    }
    expect(found).toBeGreaterThan(0);
  },
);

test("a project is kept through edits and saves, shared by its files, and goes with the last", async () => {
  const box = sandbox({ "rebar.config": "", "src/a.erl": "", "src/b.erl": "" });
  box.git("init");
  const projects = new KeptProjects(CHOICE);
  const [a, b] = [box.path("src/a.erl"), box.path("src/b.erl")];
  const runFor = (file: string) =>
    projects.withRun(file, async (run, path) => {
      await findingsOf("f() -> ok.\n", true)(run, path);
      return run;
    });
  const first = await runFor(a);
  box.write("src/b.new", "-module(b).\n");
  renameSync(box.path("src/b.new"), b);
  box.write("rebar.config", "");
  expect(await runFor(b)).toBe(first);
  await projects.release(a);
  expect(await runFor(b)).toBe(first);
  await projects.release(b);
  expect(await runFor(b)).not.toBe(first);
});

test("what finds a project or its configuration reads the disk only where the server hears it", () => {
  const direct = ["config", "project"].flatMap((part) => {
    const folder = join(PROJECT_ROOT, "src", "host", part);
    return namesIn(folder, true).filter((name) =>
      readText(join(folder, name)).includes('from "node:fs"'),
    );
  });
  // The linter takes no profile, the second asks through `asking`, and sizes only share out work.
  expect(direct).toEqual(["installed-profile.ts", "other-languages.ts", "project-files.ts"]);
});

test("a file has no stamp while another write could get the same time", () => {
  const before = Date.now();
  const path = sandbox({ "a.erl": "" }).path("a.erl");
  const clock = vi.spyOn(Date, "now").mockReturnValue(before);
  onTestFinished(() => clock.mockRestore());
  expect(stampOf(path)).toBeUndefined();
  clock.mockReturnValue(before + 60_000);
  expect(stampOf(path)).toBeTruthy();
});
