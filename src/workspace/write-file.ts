import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

/**
 * Gives `path` this content in one step, so that it is at every moment wholly old or wholly new.
 * A link is written through. The file gets the mode of `model`, which is by default its old self.
 */
export function writeAtomically(path: string, content: Uint8Array, model = path): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing ? realpathSync.native(path) : path;
  if (existing && !existing.isFile()) throw new Error("not a regular file");
  // A rename asks only for the folder's permission, and would overrule the file's.
  if (existing && model === path) accessSync(target, constants.W_OK);
  const { mode } = statSync(model);

  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = join(dirname(target), `.platen-${unique}.tmp`);
  const descriptor = openSync(temporary, "wx", 0o600);
  try {
    try {
      writeFileSync(descriptor, content);
      if (existing) keepOwner(descriptor, existing);
      fchmodSync(descriptor, mode & 0o7777);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function keepOwner(descriptor: number, { uid, gid }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away. Anyone else who may write it becomes its owner.
  }
}
