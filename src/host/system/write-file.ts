import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { FileReader } from "./read-file.js";
import { holdSignals } from "./signals.js";

const TEMPORARY_PREFIX = `.platen-${process.pid}-`;

/**
 * Gives `path` this content in one step, so that it is at every moment wholly old or wholly new.
 * A link is written through. The file gets the mode of `source`, which may be `path` itself. In that
 * case it throws unless the file still holds `original`, so that an edit made meanwhile survives.
 * Signals are held from here on: the caller ends with `releaseSignals`.
 */
export function writeAtomically(
  path: string,
  content: Uint8Array,
  source: string,
  original: Uint8Array,
  reader = new FileReader(),
): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing ? realpathSync.native(path) : path;
  if (existing && !existing.isFile()) throw new Error("not a regular file");
  const { mode } = path === source && existing ? existing : statSync(source);
  const isInPlace = path === source || target === realpathSync.native(source);
  // A rename asks only for the folder's permission, and would overrule the file's.
  if (isInPlace) accessSync(target, constants.W_OK);

  holdSignals();
  const name = `${TEMPORARY_PREFIX}${Math.random().toString(36).slice(2)}.tmp`;
  const temporary = join(dirname(target), name);
  const descriptor = openSync(temporary, "wx", 0o600);
  try {
    try {
      writeFileSync(descriptor, content);
      if (existing) keepOwner(descriptor, existing);
      fchmodSync(descriptor, mode & 0o7777);
    } finally {
      closeSync(descriptor);
    }
    // By content, since a file's times are too coarse to show a quick edit.
    if (isInPlace && !reader.holds(target, original))
      throw new Error("it was edited during the run");
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Removes what threads that were stopped while writing these paths left. None may still run. */
export function removeTemporaryFiles(paths: readonly string[]): void {
  const targets = paths.map((path) => (existsSync(path) ? realpathSync.native(path) : path));
  for (const folder of new Set(targets.map((target) => dirname(target)))) {
    try {
      for (const name of readdirSync(folder)) {
        if (name.startsWith(TEMPORARY_PREFIX)) rmSync(join(folder, name));
      }
    } catch {
      // The folder was never made, or is closed to us.
    }
  }
}

function keepOwner(descriptor: number, { uid, gid }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away. Anyone else who may write it becomes its owner.
  }
}
