import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import fc from "fast-check";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { FileBackend } from "../../src/store/file-backend.js";
import { Store } from "../../src/store/store.js";
import { batch, contentOf, faultOf, numbered, sorted, temporaryPath } from "./support.js";

let script = "";

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-store-child-"));
  script = join(folder, "child.mjs");
  const entryPoints = [fileURLToPath(new URL("child.ts", import.meta.url))];
  await build({ entryPoints, outfile: script, bundle: true, platform: "node", format: "esm" });
  return () => rmSync(folder, { recursive: true });
});

function start(...args) {
  const child = spawn(process.execPath, [script, ...args], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (data) => {
    output += data;
  });
  return {
    child,
    ended: once(child, "close").then(([code, signal]) => ({ code, signal, output })),
  };
}

/** It does not wait, so a write succeeds only if the lock is free or is recovered at once. */
function impatient() {
  const path = temporaryPath();
  return {
    path,
    store: new Store(new FileBackend(path, 0)),
    files: () => readdirSync(dirname(path)).sort(),
  };
}

describe("real processes", { timeout: 60_000 }, () => {
  test("a writer killed between its nodes and its header changes nothing", async () => {
    const { path, store, files } = impatient();
    store.commit(batch(numbered(300)));
    const before = statSync(path).size;
    expect((await start("die-before-header", path).ended).signal).toBe("SIGKILL");
    expect(statSync(path).size).toBeGreaterThan(before);
    expect(files()).toEqual(["store", "store.lock"]);
    expect(contentOf(store)).toEqual(numbered(300));
    store.commit(batch([["next", ""]]));
    expect(contentOf(store)).toEqual([...numbered(300), ["next", ""]]);
    expect(files()).toEqual(["store"]);
  });

  test("a writer killed in a compaction changes nothing", async () => {
    const { path, store, files } = impatient();
    store.commit(batch(numbered(300)));
    expect((await start("die-compacting", path).ended).signal).toBe("SIGKILL");
    expect(files()).toEqual(["store", "store.lock", "store.new"]);
    store.compact();
    expect(contentOf(store)).toEqual(numbered(300));
    expect(files()).toEqual(["store"]);
  });

  test("a writer killed at random leaves a whole commit, and loses none that returned", async () => {
    const { path, store } = impatient();
    for (const delay of fc.sample(fc.nat(60), { seed: 7, numRuns: 8 })) {
      const { child, ended } = start("churn", path);
      await once(child.stdout, "data");
      await sleep(delay);
      child.kill("SIGKILL");
      const { signal, output } = await ended;
      expect(signal).toBe("SIGKILL");
      const returned = Number(output.trim().split("\n").at(-1));
      const values = contentOf(store).map(([, value]) => Number(value));
      expect([returned, returned + 1]).toContain(values[0]);
      expect(values).toEqual(Array(500).fill(values[0]));
      store.commit(batch([["key-0", "next"]]));
      expect(contentOf(store)[0]).toEqual(["key-0", "next"]);
    }
  });

  test("8 processes commit, read and compact at once, from a dead holder's lock", async () => {
    const { path, store, files } = impatient();
    await start("die-compacting", path).ended;
    const names = [..."01234567"];
    const results = await Promise.all(names.map((name) => start("share", path, name).ended));
    expect(results.map(({ code }) => code)).toEqual(Array(8).fill(0));
    const expected = names.flatMap((name) =>
      Array.from({ length: 40 }, (_, n) => [`${"az"[n % 2]}-${name}-${n >> 1}`, name.repeat(100)]),
    );
    expect(contentOf(store)).toEqual(sorted(expected));
    expect(files()).toEqual(["store"]);
  });

  test("another host's lock holds until it is old, and a killed waiter leaves nothing", async () => {
    const { path, store, files } = impatient();
    const holder = join(`${path}.lock`, "99999999-x-elsewhere");
    mkdirSync(dirname(holder));
    writeFileSync(holder, "");
    expect(faultOf(() => store.clear())).toBe("locked");
    const { child, ended } = start("wait", path);
    await vi.waitUntil(() => files().length === 2, { timeout: 50_000 });
    child.kill("SIGKILL");
    await ended;
    utimesSync(holder, 0, 0);
    store.clear();
    expect(files()).toEqual(["store"]);
  });
});
