/** JSON, YAML and JavaScript files. cosmiconfig is slow to start, so it is loaded only if it is needed. */

import type { LoaderSync } from "cosmiconfig";
import { Locator } from "../syntax/positions.js";
import { describeError } from "../system/errors.js";
import { load } from "../system/packaging.js";
import { ConfigError, readBytes, readText } from "./config-file.js";
import { dataEntry, type Entry } from "./entry.js";
import { loadScript } from "./script-file.js";

export const SCRIPT_EXTENSIONS = [".js", ".cjs", ".mjs"];
export const DATA_EXTENSIONS = ["", ".json", ".yaml", ".yml", ...SCRIPT_EXTENSIONS];

/** An empty file is an empty configuration. */
export function readDataFile(file: string): Entry {
  try {
    const plain = plainJson(file);
    if (plain !== undefined) return dataEntry(file, "the configuration", plain);
    const explorer = load("cosmiconfig").cosmiconfigSync("platen", {
      searchPlaces: [],
      loaders: loaders(),
    });
    return dataEntry(file, "the configuration", explorer.load(file)?.config ?? {});
  } catch (error) {
    throw error instanceof ConfigError ? error : asConfigError(error, file);
  }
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

function loaders(): Record<string, LoaderSync> {
  const stock = load("cosmiconfig").defaultLoadersSync;
  const yaml: LoaderSync = (file) => {
    const text = readText(file);
    return stock[".yaml"](file, /^\s*(\{|\/[/*])/.test(text) ? withoutComments(text) : text);
  };
  return {
    ...Object.fromEntries(SCRIPT_EXTENSIONS.map((extension) => [extension, loadScript])),
    ".json": loadJson,
    ".yaml": yaml,
    ".yml": yaml,
    noExt: yaml,
    default: yaml,
  };
}

/** Blanks JavaScript's comments, so that positions stay. In YAML, `a//b` and `src/*.erl` are words. */
function withoutComments(text: string): string {
  return text.replace(
    /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<![^\s,{}[\]"])(\/\/.*|\/\*[\s\S]*?\*\/)/g,
    (found, comment?: string) => comment?.replace(/\S/g, " ") ?? found,
  );
}

/** The stock loader loses the cause of an error when it adds an excerpt. */
function loadJson(file: string): unknown {
  const text = withoutComments(readText(file));
  try {
    return JSON.parse(text);
  } catch (error) {
    const [reason, index] = describeError(error).replace(/\s+/g, " ").split(" at position ");
    if (index === undefined) throw new ConfigError(reason, file);
    const before = new TextEncoder().encode(text.slice(0, Number.parseInt(index, 10)));
    throw new ConfigError(reason, file, new Locator(before).locate(before.length));
  }
}

/** What cosmiconfig and its YAML parser add to an error. */
interface LoadFailure {
  filepath?: string;
  reason?: string;
  mark?: { line: number; column: number };
}

function asConfigError(error: unknown, file: string): ConfigError {
  const { filepath = file, reason, mark }: LoadFailure = Object(error);
  if (reason && mark) {
    return new ConfigError(reason, filepath, { line: mark.line + 1, column: mark.column + 1 });
  }
  const [firstLine] = describeError(error)
    .replace(/^YAML Error in .*\n/, "")
    .split("\n");
  return new ConfigError(`cannot load: ${firstLine}`, filepath);
}
