/** Runs JavaScript configurations for `platen git install`, and finds those that are waiting for it. */
import { join, resolve } from "node:path";
import { ConfigError } from "../host/config/config-file.js";
import { isObject } from "../host/config/entry.js";
import { ConfigResolver } from "../host/config/resolver.js";
import { RUN_SCRIPTS, type Scripts } from "../host/config/script-file.js";
import { scriptDigest } from "./script-digest.js";
import { type StoredExport, storedExports, storedPath } from "./script-store.js";
import { StandIn } from "./stand-in.js";
import { StoredScripts, UnknownScript } from "./stored-scripts.js";
import type { WorkTree } from "./work-tree.js";

/** Runs each script once, and keeps what it exports. */
export class ScriptRecorder implements Scripts {
  private readonly byFile = new Map<string, StoredExport>();

  /** `root` is the top of the work tree. */
  constructor(private readonly root: string) {}

  get exports(): StoredExport[] {
    return [...this.byFile.values()];
  }

  exportOf(file: string, text: string, importers: readonly string[]): unknown {
    const recorded = this.byFile.get(file) ?? {
      path: storedPath(this.root, file),
      digest: scriptDigest(file),
      value: asData(RUN_SCRIPTS.exportOf(file, text, importers), file),
    };
    this.byFile.set(file, recorded);
    return recorded.value;
  }

  isPassedOver(): boolean {
    return false;
  }
}

/** JSON would drop a function and empty a `Map`, and so make a bad configuration a good one. */
function asData(exported: unknown, file: string): unknown {
  const text = JSON.stringify(exported ?? {}, (key, value: unknown) => {
    const isScalar = ["undefined", "boolean", "number", "string"].includes(typeof value);
    if (isScalar || value === null || Array.isArray(value) || isObject(value)) return value;
    throw new ConfigError(`${key || "the configuration"} must be plain data`, file);
  });
  return JSON.parse(text);
}

/** Reads every configuration that the filter would in this work tree, and returns their faults. */
export function readConfigurations(
  tree: WorkTree,
  profile: string | undefined,
  scripts: Scripts,
): ConfigError[] {
  const resolver = new ConfigResolver({ profile: profile ?? null }, scripts);
  const paths = ["rebar.config", ...tree.possibleSources()].map((path) => join(tree.root, path));
  const faults = new Map<string, ConfigError>();
  for (const path of [resolve("rebar.config"), ...paths]) {
    try {
      resolver.resolve(path);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      faults.set(error.message, error);
    }
  }
  return [...faults.values()];
}

/** The files that the filter takes now, and would leave out once `added` is stored. */
export function filesDroppedBy(
  added: StoredExport[],
  tree: WorkTree,
  keepsToFiles: boolean,
): Set<string> {
  const { root } = tree;
  if (added.length === 0) return new Set();
  const before = new StandIn(new StoredScripts(root), keepsToFiles);
  const scripts = new StoredScripts(root, [...(storedExports(root) ?? []), ...added]);
  const after = new ConfigResolver({ profile: null }, scripts);
  function isDropped(filepath: string): boolean {
    if (before.configFor(filepath) === undefined) return false;
    try {
      return after.resolve(filepath).isIgnored || (keepsToFiles && after.isOutsideFiles(filepath));
    } catch (error) {
      if (error instanceof ConfigError) return false;
      throw error;
    }
  }
  return new Set(tree.possibleSources().filter((path) => isDropped(join(root, path))));
}

/** Runs none of them. */
export function unknownScripts(tree: WorkTree, profile: string | undefined): UnknownScript[] {
  const faults = readConfigurations(tree, profile, new StoredScripts(tree.root));
  return faults.filter((fault) => fault instanceof UnknownScript);
}
