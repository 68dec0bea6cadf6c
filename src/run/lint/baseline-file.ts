/** Reads and writes a project's `.platen-baseline.json`. docs/baseline.md has the format. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { firstOfEach } from "../../common/collections.js";
import { ConfigError } from "../../host/config/config-file.js";
import { isObject } from "../../host/config/entry.js";
import { exists, textIn } from "../../host/system/disk.js";
import { describeError } from "../../host/system/errors.js";
import { slashedRelative } from "../../host/system/paths.js";
import { writeAtomically } from "../../host/system/write-file.js";
import { type Baseline, type Entry, keyOf } from "../../lint/baseline.js";

const VERSION = 1;
const WAY_OUT = 'mend it, or write it anew with "platen lint --update-baseline"';

export function baselinePathIn(root: string): string {
  return join(root, ".platen-baseline.json");
}

/** A fault in its content, which a whole new baseline may replace. */
export class DamagedBaseline extends ConfigError {}

/** With absolute paths. Nothing if the project has none. Throws a `ConfigError`. */
export function readBaseline(root: string): Baseline | undefined {
  const file = baselinePathIn(root);
  if (!exists(file)) return undefined;
  const damaged = (what: string, line?: number) =>
    new DamagedBaseline(`${what}; ${WAY_OUT}`, file, line ? { line, column: 1 } : undefined);
  let text: string;
  try {
    text = textIn(file).replace(/^\uFEFF/, "");
  } catch (error) {
    throw new ConfigError(`cannot read: ${describeError(error)}`, file);
  }
  const conflict = text.split("\n").findIndex((line) => /^(<{7}|={7}|>{7})/.test(line));
  if (conflict >= 0) throw damaged("it has a conflict from a merge", conflict + 1);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw damaged("it is not JSON");
  }
  if (isObject(data) && typeof data.version === "number" && data.version > VERSION)
    throw new ConfigError(
      `it has format version ${data.version}, which needs a newer Platen`,
      file,
    );
  if (!isObject(data) || data.version !== VERSION || !isObject(data.files))
    throw damaged(`it must have "version": ${VERSION} and "files"`);
  return new Map(
    Object.entries(data.files).map(([name, list]) => {
      const entries = Array.isArray(list) ? list.map(entryOf) : [undefined];
      if (!entries.every((entry) => entry !== undefined))
        throw damaged(`each entry of ${name} must have "in", "rule" and "finding"`);
      return [resolve(root, name), entries];
    }),
  );
}

function entryOf(data: unknown): Entry | undefined {
  if (!isObject(data)) return undefined;
  const { in: form, rule, finding, count = 1 } = data;
  const isSound =
    typeof form === "string" &&
    typeof rule === "string" &&
    typeof finding === "string" &&
    typeof count === "number" &&
    Number.isInteger(count) &&
    count > 0;
  return isSound ? { in: form, rule, finding, count } : undefined;
}

/** Throws a `ConfigError`. */
export function writeBaseline(root: string, baseline: Baseline): void {
  const file = baselinePathIn(root);
  const content = Buffer.from(textOf(root, baseline));
  try {
    if (!existsSync(file)) writeFileSync(file, content, { flag: "wx" });
    else if (!content.equals(readFileSync(file)))
      writeAtomically(file, content, file, readFileSync(file));
  } catch (error) {
    throw new ConfigError(`cannot write: ${describeError(error)}`, file);
  }
}

/** One line for each entry, and a blank one between files, so that git merges changes to different files. */
function textOf(root: string, baseline: Baseline): string {
  const inOrder = <Item>(items: Item[], key: (item: Item) => string) =>
    items.sort((a, b) => (key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0));
  const lineOf = ({ count, ...names }: Entry) => {
    const fields = Object.entries(count === 1 ? names : { ...names, count });
    return `      { ${fields.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(", ")} }`;
  };
  const files = [...baseline].flatMap(([path, entries]) =>
    entries.length > 0 ? { name: slashedRelative(root, path), entries } : [],
  );
  const blocks = inOrder(files, ({ name }) => name).map(({ name, entries }) => {
    const lines = inOrder(firstOfEach(entries, keyOf), keyOf).map(lineOf);
    return `    ${JSON.stringify(name)}: [\n${lines.join(",\n")}\n    ]`;
  });
  const body = blocks.length > 0 ? `{\n${blocks.join(",\n\n")}\n  }` : "{}";
  return `{\n  "version": ${VERSION},\n  "files": ${body}\n}\n`;
}
