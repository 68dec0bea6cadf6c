/** `$import`, by which a configuration is laid over other files. */

import { dirname, resolve } from "node:path";
import { isFile, shownPath } from "../system/paths.js";
import { ConfigError } from "./config-file.js";
import { isObject } from "./entry.js";

/** The data in `file`, which was reached through `importers`, the outermost first. */
export type ReadData = (file: string, importers: readonly string[]) => unknown;

type Data = Record<string, unknown>;

/** Later files win, and the importer over them all. Objects are merged and lists are joined. */
export function readWithImports(
  file: string,
  read: ReadData,
  importers: readonly string[] = [],
): unknown {
  const data = read(file, importers);
  if (!isObject(data) || !Object.hasOwn(data, "$import")) return data;
  const { $import: names, ...own } = data;
  const chain = [...importers, file];
  const imported = [names].flat().map((name) => {
    if (typeof name !== "string") {
      throw new ConfigError("$import must be a path or a list of paths", file);
    }
    const target = resolve(dirname(file), name);
    const fault = (reason: string) =>
      new ConfigError(`cannot import ${shownPath(target)}: ${reason}`, file);
    if (chain.includes(target)) throw fault("the imports form a circle");
    if (!isFile(target)) throw fault("no such file");
    const layer = readWithImports(target, read, chain) ?? {};
    if (!isObject(layer)) throw fault("it is not an object of keys and values");
    return layer;
  });
  return [...imported, own].reduce(laidOver, {});
}

function laidOver(below: Data, above: Data): Data {
  const merged = new Map(Object.entries(below));
  for (const [key, value] of Object.entries(above)) {
    const earlier = merged.get(key);
    if (Array.isArray(earlier) && Array.isArray(value)) merged.set(key, [...earlier, ...value]);
    else merged.set(key, isObject(earlier) && isObject(value) ? laidOver(earlier, value) : value);
  }
  return Object.fromEntries(merged);
}
