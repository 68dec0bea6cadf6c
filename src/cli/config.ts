import { LAYOUT_KEYS } from "../format/options/option-keys.js";
import { type FormatOptions, resolveStyle } from "../format/options/options.js";
import type { FileOptions } from "../format/pipeline/file-options.js";
import { ownOptions } from "../format/pipeline/format-source.js";
import { ConfigResolver, type FolderConfig } from "../host/config/resolver.js";
import type { Project } from "../host/config/settings.js";
import { UserError } from "../host/system/errors.js";
import { isFile, isFolder, shownPath } from "../host/system/paths.js";
import { isError } from "../run/result.js";
import { decodeFile } from "../syntax/source/encoding.js";
import { Preamble } from "../syntax/source/preamble.js";
import { configChoice, ExitCode, parseArguments, printHelp, readSource } from "./command.js";
import { configCommand } from "./commands/setup.js";
import { printProblems } from "./report.js";
import { printable, stdout } from "./streams.js";

type Row = [option: string, value: string, origin: string];

/** One long list of patterns must not push every origin off the screen. */
const WIDEST_COLUMN = 24;

export function runConfig(args: string[]): ExitCode {
  const command = configCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  if (positionals.length > 1) throw new UserError("config takes one file or folder");

  const [path = "."] = positionals;
  const resolver = new ConfigResolver(configChoice(values));
  const config = isFolder(path)
    ? { ...resolver.resolveFolder(path), isIgnored: false }
    : resolver.resolve(path);
  const own = optionsIn(path);
  const lines = table([...optionRows(config, own.options, path), ...patternRows(config.project)]);
  const notes = projectNotes(config.project, config.isIgnored ? path : undefined);
  if (notes.length > 0) lines.push("", ...notes);
  stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
  printProblems(path, own.diagnostics);
  return own.diagnostics.some(isError) ? ExitCode.Error : ExitCode.Done;
}

function optionsIn(path: string): FileOptions {
  const file = decodeFile(isFile(path) ? readSource(path) : new Uint8Array(), path);
  if ("refusal" in file) return { options: {}, diagnostics: [file.refusal] };
  return ownOptions(new Preamble(file.source, file.kind));
}

function optionRows(config: FolderConfig, own: FormatOptions, path: string): Row[] {
  const { project, profile, origins } = config;
  const options = { ...config.options, ...own };
  const { style = "default", requirePragma = false } = options;
  const values = { ...resolveStyle(options), style, requirePragma };

  function origin(key: keyof FormatOptions): string {
    if (key in own) return path;
    if (profile && origins[key] === "profile") {
      return `profile ${profile.name} in ${shownPath(profile.file)}`;
    }
    if (project && origins[key] === "project") return projectName(project);
    return key === "style" || key === "requirePragma" ? "default" : `the ${style} style`;
  }

  const keys = [...LAYOUT_KEYS, "requirePragma"] as const;
  return keys.map((key) => [key, String(values[key] ?? "unset"), origin(key)]);
}

function patternRows(project: Project | undefined): Row[] {
  return (["files", "ignore", "since"] as const).map((key) =>
    project?.[key]
      ? [key, JSON.stringify(project[key]), projectName(project)]
      : [key, "unset", "default"],
  );
}

function projectNotes(project: Project | undefined, ignoredPath: string | undefined): string[] {
  if (project === undefined) return [];
  const unused = project.borrowed?.keysWithoutEquivalent.join(", ");
  return [
    unused && `No equivalent in Platen, from ${projectName(project)}: ${unused}`,
    ignoredPath && `${ignoredPath} is not formatted: ${projectName(project)} ignores it`,
  ].flatMap((note) => note || []);
}

function projectName({ file, borrowed }: Project): string {
  return borrowed ? `the ${borrowed.section} section of ${shownPath(file)}` : shownPath(file);
}

function table(rows: Row[]): string[] {
  const [optionWidth, valueWidth] = [0, 1].map((column) =>
    Math.min(WIDEST_COLUMN, Math.max(...rows.map((row) => row[column].length))),
  );
  return rows.map(([option, value, origin]) =>
    [option.padEnd(optionWidth), value.padEnd(valueWidth), origin].join("  "),
  );
}
