/** However a run of `--fix` is cut short, the project compiles, and the report says what is on disk. */
import { spawnSync } from "node:child_process";
import { beforeEach, expect, test } from "vitest";
import { NODE_COMMAND } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { project } from "./project.js";

/**
 * The header's macro can go only after the module's function, and the module's `cone/0` only after
 * the header's record. So no order of whole files would do.
 */
const FILES = {
  "src/clay.hrl": "-define(HEAT, 900).\n-record(firing, {cone = cone()}).\n-define(KEPT, 1).\n",
  "src/kiln.erl": `-export([t/0]).
-include("clay.hrl").
t() -> ?KEPT.
old() -> {?HEAT, #firing{}}.
cone() -> 6.
`,
  "src/wheel.erl": "-export([t/0]).\nt() -> ok.\nspare() -> ok.\n",
};
const WRITES = ["kiln.erl", "wheel.erl", "clay.hrl", "kiln.erl"];

type Box = ReturnType<typeof project>;

/** `fault` runs before each call of `hook`, and has `count`, which starts at 1, and the `args`. */
function fixWith(box: Box, hook: string, fault: string, ...flags: string[]) {
  box.write(
    "fault.cjs",
    `const fs = require("node:fs");
     const real = fs.${hook};
     let count = 0;
     fs.${hook} = (...args) => { count++; ${fault}; return real(...args); };`,
  );
  const args = ["--require", "./fault.cjs", NODE_COMMAND[1], "lint", "--fix", "--no-cache"];
  return spawnSync(NODE_COMMAND[0], [...args, ...flags], { cwd: box.path("."), encoding: "utf8" });
}

function expectToCompile(box: Box) {
  expect(box.shell("erlc -W0 src/*.erl && echo compiled")).toBe("compiled\n");
}

beforeEach((context) => needs(context, "erlc"));

test("a file is written twice where a header's change lies between two of its own", () => {
  const box = project(FILES);
  const { stdout } = fixWith(box, "renameSync", 'console.log(args[1].split("/").pop())');
  expect(stdout.split("\n").filter(Boolean)).toEqual(WRITES);
  expect([box.read("src/clay.hrl"), box.found()]).toEqual(["-define(KEPT, 1).\n", []]);
  expectToCompile(box);
});

test.each([...WRITES.entries()])("write %i, of %s, fails", (at, name) => {
  const box = project(FILES);
  const before = Object.keys(FILES).map((path) => [path, box.read(path)]);
  const fault = `if (count === ${at + 1}) throw new Error("the disk is full")`;
  const { status, stdout } = fixWith(box, "renameSync", fault, "--reporter=json");
  expectToCompile(box);
  const { files } = JSON.parse(stdout);
  const placesIn = (list: typeof files) =>
    list.flatMap(({ path, diagnostics }) =>
      diagnostics.map(({ line, code }) => [path, line, code]),
    );
  const places = placesIn(files);
  expect(status).toBe(2);
  expect(places.filter(([, , code]) => code === "io")).toEqual([[`src/${name}`, undefined, "io"]]);
  expect(places.filter(([, , code]) => code !== "io")).toEqual(placesIn(box.report().files));
  expect(files.flatMap(({ path, fixed }) => (fixed ? path : []))).toEqual(
    before.flatMap(([path, text]) => (box.read(path) === text ? [] : path)),
  );
});

test.each([...WRITES.entries()])("the process is killed before write %i, of %s", (at) => {
  const box = project(FILES);
  const fault = `if (count === ${at + 1}) process.kill(process.pid, "SIGKILL")`;
  expect(fixWith(box, "renameSync", fault).signal).toBe("SIGKILL");
  expectToCompile(box);
});

test("the summary says what is held back, and counts only what was written", () => {
  const fault = 'if (args[1].endsWith("kiln.erl")) throw new Error("the disk is full")';
  expect(
    fixWith(project(FILES), "renameSync", fault).stderr,
  ).toBe(`src/kiln.erl: cannot write: the disk is full
src/clay.hrl: not fixed: it is held back, since src/kiln.erl could not be written
1 file fixed, 2 findings left in 3 files, 1 error
  unused_function: 1 mended, 1 left
  unused_record_fields: 1 left
Fully checked: 2 of 2 modules
`);
});

const USER =
  '-module(glaze). -export([t/0]).\n-include("clay.hrl").\nt() -> ?HEAT.\ncone() -> 1.\n';
const writing = (path: string, text: string) =>
  `fs.writeFileSync(${JSON.stringify(path)}, ${JSON.stringify(text)})`;

test.each([
  ["that included the header", '-include("clay.hrl").\n-export([cone/0]).\ncone() -> 1.\n'],
  ["that had nothing to do with the header", ""],
  ["that was not there", undefined],
])("a module %s starts to use its macro during the run", (_, text) => {
  const box = project({ ...FILES, ...(text !== undefined && { "src/glaze.erl": text }) });
  const { stderr } = fixWith(
    box,
    "renameSync",
    `if (count === 1) ${writing("src/glaze.erl", USER)}`,
  );
  expectToCompile(box);
  expect(box.read("src/clay.hrl")).toContain("HEAT");
  expect(stderr).toMatch(/clay\.hrl: not fixed: .*held back, since .* was changed during the run/);
});

test("a module that is edited as it is written keeps the edit, and all that it uses", () => {
  const box = project(FILES);
  const edited = `${box.read("src/kiln.erl")}% Still needed.\n`;
  const { stderr } = fixWith(
    box,
    "fchmodSync",
    `if (count === 1) ${writing("src/kiln.erl", edited)}`,
  );
  expect(stderr).toContain("src/kiln.erl: cannot write: it was edited during the run");
  expect([box.read("src/kiln.erl"), box.read("src/clay.hrl")]).toEqual([
    edited,
    FILES["src/clay.hrl"],
  ]);
  expect(box.read("src/wheel.erl")).not.toContain("spare");
  expectToCompile(box);
});
