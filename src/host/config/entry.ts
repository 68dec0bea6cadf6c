/** One view of JSON data and of Erlang terms, so that one validator reads both. */

import { snakeCase } from "../../format/options/option-keys.js";
import { Locator } from "../../syntax/positions.js";
import { isKind } from "../../syntax/terms/term.js";
import type { WrittenTerm } from "../../syntax/terms/written-term.js";
import { ConfigError } from "./config-file.js";

/** A key and its value in a configuration file. */
export interface Entry {
  file: string;
  /** As written. */
  key: string;
  value: unknown;
  /** The entries within the value. Throws a `ConfigError` if it is not made of entries. */
  children(): Entry[];
  /** The members of the value. Throws a `ConfigError` if it is no list. */
  items(): Entry[];
  /** How this kind of file spells one of our keys. */
  spell(key: string): string;
  error(reason: string): ConfigError;
}

/** Not a list, a `Map` or the like. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function dataEntry(file: string, key: string, value: unknown): Entry {
  const error = (reason: string) => new ConfigError(reason, file);
  function children(): Entry[] {
    if (!isObject(value)) {
      throw error(`${key} must be an object of keys and values, not ${JSON.stringify(value)}`);
    }
    return Object.entries(value)
      .filter(([, inner]) => inner !== undefined)
      .map(([name, inner]) => dataEntry(file, name, inner));
  }
  function items(): Entry[] {
    if (!Array.isArray(value)) throw error(`${key} must be a list, not ${JSON.stringify(value)}`);
    return value.map((item) => dataEntry(file, `each of ${key}`, item));
  }
  return { file, key, value, children, items, error, spell: (ours) => ours };
}

export function termEntry(
  file: string,
  key: string,
  written: WrittenTerm,
  start = written.start,
): Entry {
  const errorAt = (offset: number, reason: string) =>
    new ConfigError(reason, file, new Locator(written.source).locate(offset));
  function children(): Entry[] {
    if (!Array.isArray(written.term) && !isKind(written.term, "map")) {
      throw errorAt(written.start, `${key} must be a list of {Key, Value}, not ${written.text}`);
    }
    return written.parts.map((item) => {
      const { property } = item;
      if (property) return termEntry(file, property.key, property.value, property.start);
      throw errorAt(item.start, `expected {Key, Value} in ${key}, not ${item.text}`);
    });
  }
  function items(): Entry[] {
    if (!Array.isArray(written.term))
      throw errorAt(written.start, `${key} must be a list, not ${written.text}`);
    return written.parts.map((item) => termEntry(file, `each of ${key}`, item));
  }
  const error = (reason: string) => errorAt(start, reason);
  return { file, key, value: written.plainValue, children, items, error, spell: snakeCase };
}
