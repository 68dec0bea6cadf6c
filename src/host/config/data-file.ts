/**
 * JSON, YAML and JavaScript files. cosmiconfig is slow to start, so it is loaded only if it is needed.
 * Only its loaders are used: to make one of its explorers runs the current folder's `.config/config.js`.
 */

import { basename, extname } from "node:path";
import { Locator } from "../../syntax/positions.js";
import { describeError } from "../system/errors.js";
import { load } from "../system/packaging.js";
import { ConfigError, readBytes, readText } from "./config-file.js";
import { dataEntry, type Entry, isObject } from "./entry.js";
import { type ReadData, readWithImports } from "./imports.js";
import type { Scripts } from "./script-file.js";

export const SCRIPT_EXTENSIONS = [".js", ".cjs", ".mjs"];
export const DATA_EXTENSIONS = ["", ".json", ".yaml", ".yml", ...SCRIPT_EXTENSIONS];

/** No search finds TypeScript, but a file that is imported or named outright may be. */
export function isScript(file: string): boolean {
  return [...SCRIPT_EXTENSIONS, ".ts"].includes(extname(file));
}

/** An empty file is an empty configuration. */
export function readDataFile(file: string, scripts: Scripts): Entry {
  const read: ReadData = (each, importers) => {
    try {
      const data = dataIn(each, importers, scripts);
      if (basename(each, extname(each)) !== "package") return data;
      return isObject(data) ? data.platen : undefined;
    } catch (error) {
      throw error instanceof ConfigError ? error : asConfigError(error, each);
    }
  };
  return dataEntry(file, "the configuration", plainJson(file) ?? readWithImports(file, read) ?? {});
}

function dataIn(file: string, importers: readonly string[], scripts: Scripts): unknown {
  const text = isScript(file) ? new TextDecoder().decode(readBytes(file)) : readText(file);
  if (text.trim() === "") return undefined;
  if (isScript(file)) return scripts.exportOf(file, text, importers);
  if (extname(file) === ".json") return parseJson(file, withoutComments(text));
  const yaml = /^\s*(\{|\/[/*])/.test(text) ? withoutComments(text) : text;
  return load("cosmiconfig").defaultLoadersSync[".yaml"](file, yaml);
}

/** A `.platenrc` as `platen init` writes it: one object, with nothing nested, repeated or imported. */
function plainJson(file: string): unknown {
  const text = /\.platenrc(\.json)?$/.test(file) ? readText(file) : "";
  if (!/^\s*\{[^{]*$/.test(text) || text.includes("$import")) return undefined;
  try {
    const value = JSON.parse(text);
    return Object.keys(value).length === text.match(/"\s*:/g)?.length ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The name also occurs among dependencies and scripts, so only parsing can tell. */
export function hasPlatenKey(packageJson: string): boolean {
  const text = new TextDecoder().decode(readBytes(packageJson));
  if (!text.includes('"platen"')) return false;
  try {
    return Object.hasOwn(JSON.parse(text), "platen");
  } catch {
    return /"platen"\s*:\s*\{/.test(text);
  }
}

/** Blanks JavaScript's comments, so that positions stay. In YAML, `a//b` and `src/*.erl` are words. */
function withoutComments(text: string): string {
  return text.replace(
    /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<![^\s,{}[\]"])(\/\/.*|\/\*[\s\S]*?\*\/)/g,
    (found, comment?: string) => comment?.replace(/\S/g, " ") ?? found,
  );
}

/** The stock loader loses the cause of an error when it adds an excerpt. */
function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [reason, index] = describeError(error).replace(/\s+/g, " ").split(" at position ");
    if (index === undefined) throw new ConfigError(reason, file);
    const before = new TextEncoder().encode(text.slice(0, Number.parseInt(index, 10)));
    throw new ConfigError(reason, file, new Locator(before).locate(before.length));
  }
}

/** What the YAML parser adds to an error. */
interface LoadFailure {
  reason?: string;
  mark?: { line: number; column: number };
}

function asConfigError(error: unknown, file: string): ConfigError {
  const { reason, mark }: LoadFailure = Object(error);
  if (reason && mark) {
    return new ConfigError(reason, file, { line: mark.line + 1, column: mark.column + 1 });
  }
  const [firstLine] = describeError(error)
    .replace(/^YAML Error in .*\n/, "")
    .split("\n");
  return new ConfigError(`cannot load: ${firstLine}`, file);
}
