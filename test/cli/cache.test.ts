import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { describe, expect, test } from "vitest";
import { withLock } from "../../src/store/lock.js";
import { PLATEN } from "../../tools/project.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

function project(files: Record<string, string> = { "a.erl": TIDY, "b.erl": MESSY }) {
  const box = sandbox(files);
  const file = join(box.cache, "formatted.store");
  const entries = (...args: string[]) =>
    Number(/entries: (\d+)/.exec(box.run(["cache", "stats", ...args]).stdout)?.[1]);
  return { ...box, file, entries };
}

test("records only what is formatted and has nothing to report", () => {
  const { fmt, entries } = project({
    "tidy.erl": TIDY,
    "messy.erl": MESSY,
    "error.erl": "f(.\n",
    "warning.erl": "f() -> ?OPEN a}.\n",
  });
  fmt("--check");
  expect(entries()).toBe(1);
});

test("a warm run reports what a run without the cache does, and writes nothing", () => {
  const { fmt, file } = project({
    "a.erl": TIDY,
    "b.erl": MESSY,
    "kept.hrl": "-define(OPEN, {a,).\n",
  });
  const check = ["--check", "--reporter", "json"];
  const expected = fmt(...check, "--no-cache");
  expect(existsSync(file)).toBe(false);
  expect(fmt(...check)).toEqual(expected);
  const before = { bytes: readFileSync(file), time: statSync(file).mtimeMs };
  expect(fmt(...check)).toEqual(expected);
  expect({ bytes: readFileSync(file), time: statSync(file).mtimeMs }).toEqual(before);
});

test("an edit that keeps the size and the time is seen", () => {
  const { listed, write, path } = project({ "a.erl": TIDY });
  utimesSync(path("a.erl"), 1000, 1000);
  expect(listed()).toEqual([]);
  write("a.erl", TIDY.replace(" + ", "+  "));
  utimesSync(path("a.erl"), 1000, 1000);
  expect(listed()).toEqual(["a.erl"]);
});

test("other options, from flags or configuration, are another question", () => {
  const { listed, write } = project({ "a.erl": TIDY });
  expect(listed()).toEqual([]);
  expect(listed("--paper", "10")).toEqual(["a.erl"]);
  write(".platenrc", '{"paper": 10}');
  expect(listed()).toEqual(["a.erl"]);
});

test("a file that is known is still copied under --out", () => {
  const { fmt, read } = project({ "a.erl": TIDY });
  fmt();
  fmt("a.erl", "--out", "out");
  expect(read("out/a.erl")).toBe(TIDY);
});

test("its folder comes from the flag, the variable, XDG or the home folder", () => {
  const { run, path } = project();
  const has = (folder: string) => existsSync(path(`${folder}/formatted.store`));
  run(["fmt", "-c", "--cache-dir", "flag"]);
  run(["fmt", "-c"], { variables: { PLATEN_CACHE_DIR: undefined, XDG_CACHE_HOME: path("xdg") } });
  run(["fmt", "-c"], { variables: { PLATEN_CACHE_DIR: undefined } });
  const home = process.platform === "darwin" ? "home/Library/Caches" : "home/.cache";
  expect(["flag", "xdg/platen", `${home}/platen`].filter(has)).toHaveLength(3);
});

describe("never changes an answer", () => {
  const answer = { status: 1, stdout: "b.erl\n" };

  test.each([
    ["its start", 3],
    ["a node", 40],
  ])("with damage to %s, which it mends", (_, offset) => {
    const { fmt, file, entries } = project();
    const { stderr } = fmt("--check");
    const bytes = readFileSync(file);
    bytes[offset] ^= 1;
    writeFileSync(file, bytes);
    expect(fmt("--check")).toMatchObject({ ...answer, stderr });
    expect(readFileSync(file)).not.toEqual(bytes);
    expect(entries()).toBe(1);
  });

  test("with a newer store, which it leaves alone", () => {
    const { fmt, run, file } = project();
    fmt("--check");
    const bytes = readFileSync(file);
    bytes.writeUInt32BE(2, 8);
    bytes.writeUInt32BE(crc32(bytes.subarray(0, 16)), 16);
    writeFileSync(file, bytes);
    expect(fmt("--check")).toMatchObject(answer);
    expect(run(["cache", "clear"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("version 2"),
    });
    expect(readFileSync(file)).toEqual(bytes);
  });

  test("while another process holds the lock", () => {
    const { fmt, cache, file } = project();
    mkdirSync(cache);
    expect(withLock(`${file}.lock`, 0, () => fmt("--check"))).toMatchObject(answer);
    expect(readdirSync(cache)).toEqual([]);
  });

  test("when its folder cannot be made", () => {
    expect(project().fmt("--check", "--cache-dir", "a.erl/cache")).toMatchObject(answer);
  });

  test("when the disk takes no more", () => {
    const { path, cache } = project();
    const limited = [
      "-c",
      'trap "" XFSZ; ulimit -f 0; exec "$@"',
      "sh",
      ...PLATEN,
      "fmt",
      "--check",
    ];
    const run = spawnSync("sh", [...limited, "--cache-dir", cache], {
      cwd: path("."),
      encoding: "utf8",
    });
    expect(run).toMatchObject(answer);
    expect(readdirSync(cache)).toEqual([]);
  });
});

test("platen cache compacts and clears", () => {
  const { fmt, run, write, entries, file } = project();
  expect(entries()).toBe(0);
  fmt("--check");
  write("c.erl", "c.\n");
  fmt("--check");
  const { size } = statSync(file);
  expect(run(["cache", "compact"]).stdout).toContain("entries: 2");
  expect(statSync(file).size).toBeLessThan(size);
  expect(run(["cache", "clear"]).stdout).toContain("entries: 0");
  expect(run(["cache", "wipe"]).status).toBe(2);
});
