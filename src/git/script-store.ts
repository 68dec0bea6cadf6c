/** The file in which `platen git install` keeps what JavaScript configurations exported. */
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isObject } from "../host/config/entry.js";
import { UserError } from "../host/system/errors.js";
import { isWithin, slashedRelative } from "../host/system/paths.js";
import { gitDirectoryOf } from "./branch-reach.js";

export const SCRIPTS_FILE = "platen-scripts.json";
const FORMAT_VERSION = 1;

export interface StoredExport {
  /** From `storedPath`. */
  path: string;
  /** From `scriptDigest`. */
  digest: string;
  value: unknown;
}

/** Relative within the work tree, so that linked ones share what is stored. */
export function storedPath(root: string, file: string): string {
  return isWithin(root, file) ? slashedRelative(root, file) : file;
}

/** The oldest first. Nothing if the file is missing, damaged, or of a newer release. */
export function storedExports(root: string): StoredExport[] | undefined {
  const { version, scripts } = contentOf(root);
  const isWhole = version === FORMAT_VERSION && Array.isArray(scripts) && scripts.every(isExport);
  return isWhole ? scripts : undefined;
}

/** Keeps the other versions of each script, which other branches may have. */
export function storeExports(root: string, added: StoredExport[]): void {
  const file = join(gitDirectoryOf(root), SCRIPTS_FILE);
  const { version } = contentOf(root);
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new UserError(`${file} was written by a newer Platen: use that one, or delete the file`);
  }
  const kept = (storedExports(root) ?? []).filter(
    (old) => !added.some(({ path, digest }) => path === old.path && digest === old.digest),
  );
  const content = { version: FORMAT_VERSION, scripts: [...kept, ...added] };
  // A filter may be reading it.
  const temporary = `${file}.${process.pid}`;
  writeFileSync(temporary, `${JSON.stringify(content, undefined, 2)}\n`);
  renameSync(temporary, file);
}

function contentOf(root: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(readFileSync(join(gitDirectoryOf(root), SCRIPTS_FILE), "utf8")));
  } catch {
    return {};
  }
}

function isExport(entry: unknown): entry is StoredExport {
  return isObject(entry) && typeof entry.path === "string" && typeof entry.digest === "string";
}
