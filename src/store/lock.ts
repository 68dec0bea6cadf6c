/**
 * A lock between processes: a folder that holds one file, named after its holder.
 * A rename onto the folder succeeds only while it is empty or absent. To break the lock of a dead
 * holder is to delete that holder's file, which can never remove the lock of a later one.
 */
import {
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode } from "../host/system/errors.js";
import { load } from "../host/system/packaging.js";
import { StoreError } from "./backend.js";

/** A holder on another host cannot be asked, and a process number may be in use again. */
const ABANDONED_AFTER_MS = 5 * 60_000;
const RETRY_MS = 5;
const IS_HELD = new Set(["ENOTEMPTY", "EEXIST", "EPERM"]);

export function withLock<Result>(path: string, patienceMs: number, work: () => Result): Result {
  const holder = `${process.pid}-${Math.random().toString(36).slice(2)}-${hostTag()}`;
  acquire(path, holder, performance.now() + patienceMs);
  try {
    sweepClaims(path);
    return work();
  } finally {
    release(path, holder);
  }
}

function acquire(path: string, holder: string, deadline: number): void {
  const claim = `${path}-${holder}`;
  mkdirSync(claim);
  try {
    writeFileSync(join(claim, holder), "");
    while (!tryRename(claim, path)) {
      if (breakIfAbandoned(path)) continue;
      if (performance.now() >= deadline)
        throw new StoreError("locked", `another process holds ${path}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
      utimesSync(join(claim, holder), new Date(), new Date());
    }
  } catch (error) {
    rmSync(claim, { recursive: true, force: true });
    throw error;
  }
}

function tryRename(claim: string, path: string): boolean {
  try {
    renameSync(claim, path);
    return true;
  } catch (error) {
    if (IS_HELD.has(errorCode(error))) return false;
    throw error;
  }
}

function release(path: string, holder: string): void {
  rmSync(join(path, holder), { force: true });
  removeIfEmpty(path);
}

function removeIfEmpty(path: string): boolean {
  try {
    rmdirSync(path);
    return true;
  } catch {
    // The next holder has moved in already.
    return false;
  }
}

/** A process that is killed while it waits leaves its claim behind. */
function sweepClaims(path: string): void {
  const prefix = `${basename(path)}-`;
  try {
    for (const name of readdirSync(dirname(path))) {
      if (!name.startsWith(prefix) || !isDead(name.slice(prefix.length))) continue;
      rmSync(join(dirname(path), name), { recursive: true, force: true });
    }
  } catch {
    // A claim that stays blocks nobody.
  }
}

function breakIfAbandoned(path: string): boolean {
  try {
    const holder = readdirSync(path).at(0);
    // Windows renames onto no folder, not even an empty one.
    if (holder === undefined) return removeIfEmpty(path);
    const age = Math.abs(Date.now() - statSync(join(path, holder)).mtimeMs);
    if (age < ABANDONED_AFTER_MS && !isDead(holder)) return false;
    release(path, holder);
    return true;
  } catch (error) {
    if (errorCode(error) === "ENOENT") return false;
    throw error;
  }
}

function isDead(holder: string): boolean {
  if (!holder.endsWith(`-${hostTag()}`)) return false;
  try {
    process.kill(Number.parseInt(holder, 10), 0);
    return false;
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}

/** Where a process number has its meaning: containers may share a host name and not their numbers. */
function hostTag(): string {
  return `${load("node:os").hostname()}${pidNamespace()}`.replace(/\W/g, "_");
}

function pidNamespace(): string {
  try {
    return readlinkSync("/proc/self/ns/pid");
  } catch {
    return "";
  }
}
