import { expect, test } from "vitest";
import { countWorkers } from "../../src/run/pool.js";
import { sandbox } from "../sandbox.js";

const jobs = (count: number, size: number) => Array.from({ length: count }, () => ({ size }));

test("workers start only where there is work for them, and the main thread is one of the jobs", () => {
  expect(countWorkers(jobs(20, 10_000), 8)).toBe(0);
  expect(countWorkers(jobs(1, 50_000_000), 8)).toBe(0);
  expect(countWorkers(jobs(1000, 50_000), 8)).toBe(7);
  expect(countWorkers(jobs(1000, 50_000), 1)).toBe(0);
});

test("threads give the same files and the same report as one thread", () => {
  const files = Object.fromEntries(
    Array.from({ length: 60 }, (_, n) => [
      `m${n}.erl`,
      `${"f( X )->[X,{X+1}].\n".repeat(2000 + ((n * 37) % 60) * 20)}broken${n}( .\n`,
    ]),
  );
  const [serial, parallel] = [sandbox(files), sandbox(files)];
  const expected = serial.fmt("--verbose", "-j", "1");
  expect(expected.stderr).toContain("60 files formatted, 60 forms kept as written, 60 errors");
  expect(parallel.fmt("--verbose", "-j", "3")).toEqual(expected);
  for (const name of Object.keys(files)) expect(parallel.read(name)).toBe(serial.read(name));
}, 60_000);
