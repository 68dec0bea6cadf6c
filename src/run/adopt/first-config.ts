/** Writes a project's first configuration into the current folder. */
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { snakeCase } from "../../format/options/option-keys.js";
import { type FormatOptions, resolveStyle } from "../../format/options/options.js";
import { format, formatFile } from "../../format/pipeline/format-file.js";
import type { Project } from "../../host/config/settings.js";
import { describeError, UserError } from "../../host/system/errors.js";
import { isFile } from "../../host/system/paths.js";
import { usesCrlf } from "../../syntax/positions.js";
import { findFiles } from "../select/find-files.js";

export interface FirstConfig extends FormatOptions {
  files?: string[];
  ignore?: string[];
  since?: string;
  lint?: { extend: string[] };
}

/** What another formatter's section means, in our own keys. */
export function translated({ options, files = [], ignore = [] }: Project): FirstConfig {
  // Other formatters pass over a pattern that matches nothing, and over grammars. Platen does not.
  const found = files.map((pattern) => findFiles([pattern]).files);
  const hasGrammars = found.flat().some(({ path }) => /\.[xy]rl$/.test(path));
  const used = files.filter((_, at) => found[at].length > 0);
  const ignored = hasGrammars ? [...ignore, "**/*.[xy]rl"] : ignore;
  return {
    ...options,
    files: used.length > 0 ? used : undefined,
    ignore: ignored.length > 0 ? ignored : undefined,
  };
}

/** Adds a section to a sound rebar.config, or else creates .platenrc. Returns the file's name. */
export function writeFirstConfig(config: FirstConfig): string {
  const section = sectionToAppend(config);
  const file = section === undefined ? ".platenrc" : "rebar.config";
  try {
    if (section !== undefined) appendFileSync(file, section);
    else writeFileSync(file, `${JSON.stringify(config, undefined, 2)}\n`, { flag: "wx" });
  } catch (error) {
    throw new UserError(`${file}: cannot write: ${describeError(error)}`);
  }
  return file;
}

/** How `file` spells one setting. */
export function settingAsWritten(file: string, key: string, value: unknown): string {
  if (file !== "rebar.config") return `"${key}": ${JSON.stringify(value)}`;
  const isAtom = key === "style" || key === "comments";
  return `{${snakeCase(key)}, ${isAtom ? value : JSON.stringify(value)}}`;
}

function sectionToAppend(config: FirstConfig): string | undefined {
  const filepath = "rebar.config";
  if (!isFile(filepath)) return undefined;
  const before = readFileSync(filepath);
  if (formatFile(before, { filepath }).diagnostics.length > 0) return undefined;
  const settings = Object.entries(config).filter(([, value]) => value !== undefined);
  const terms = settings.map(([key, value]) =>
    key === "lint"
      ? `{lint, [{extend, [${config.lint?.extend.join(", ")}]}]}`
      : settingAsWritten(filepath, key, value),
  );
  const { style, paper, ribbon, indent } = config;
  // A style that keeps line breaks has its items beside the bracket.
  const opening = resolveStyle({ style }).lineBreaks === "kept" ? "" : "\n";
  const { text } = format(`{platen, [${opening}${terms.join(",\n")}]}.`, {
    style,
    paper,
    ribbon,
    indent,
    filepath,
  });
  // The file's encoding may not be UTF-8.
  if (/\P{ASCII}/u.test(text)) return undefined;
  const end = before.toString("latin1").replaceAll("\r", "");
  const gap = end === "" || end.endsWith("\n\n") ? "" : end.endsWith("\n") ? "\n" : "\n\n";
  return (gap + text).replaceAll("\n", usesCrlf(before) ? "\r\n" : "\n");
}
