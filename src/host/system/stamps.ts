/** Tells without reading a file or a folder that it has not changed. */
import { lstatSync, type Stats, statSync } from "node:fs";

/**
 * Differs after any change to a file, or to the list of a folder's entries. Nothing for what has
 * changed so lately that another change could get the same time.
 */
export type Stamp = string | undefined;

/** Also for what lies behind a folder that is closed to us. */
export const MISSING = "";

/** How long a file system's clock may stand still. Where it counts whole seconds, FAT's counts two. */
const TICK_MS = { fine: 100, coarse: 2100 };

/** Take it before reading, so that a change in between shows later. */
export function stampOf(path: string): Stamp {
  const now = Date.now();
  const own = statsOf(lstatSync, path);
  if (own === undefined) return MISSING;
  const target = own.isSymbolicLink() ? statsOf(statSync, path) : undefined;
  const stamp = stampFrom(own, now);
  const ofTarget = target ? stampFrom(target, now) : MISSING;
  return stamp === undefined || ofTarget === undefined ? undefined : stamp + ofTarget;
}

export function isUnchanged(earlier: Stamp, now: Stamp): boolean {
  return earlier !== undefined && earlier !== MISSING && earlier === now;
}

/** A program can set the time of modification back, but that sets the time of change. */
function stampFrom({ ino, size, mtimeMs, ctimeMs }: Stats, now: number): Stamp {
  const tick = mtimeMs % 1000 === 0 ? TICK_MS.coarse : TICK_MS.fine;
  const isRecent = Math.abs(now - mtimeMs) < tick || now - ctimeMs < tick;
  return isRecent ? undefined : `${ino} ${size} ${mtimeMs} ${ctimeMs};`;
}

function statsOf(stat: typeof statSync, path: string): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
