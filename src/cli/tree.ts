/** `platen parse` and `platen print`. */

import { utf8ToLatin1 } from "../common/utf8.js";
import { readTree } from "../host/beam/read-tree.js";
import { ConfigResolver } from "../host/config/resolver.js";
import { UserError } from "../host/system/errors.js";
import { isError, withSourceLines } from "../run/result.js";
import { decodeFile } from "../syntax/source/encoding.js";
import { declaredEncoding } from "../syntax/source/header.js";
import { identify } from "../syntax/source/kind.js";
import { BadInput } from "../syntax/terms/term.js";
import { TreeError } from "../tree/check.js";
import { parseSource } from "../tree/parse.js";
import { print } from "../tree/print.js";
import { configChoice, ExitCode, parseArguments, printHelp, readSource } from "./command.js";
import { parseCommand, printCommand } from "./commands/syntax.js";
import { layoutOptions } from "./fmt-arguments.js";
import { printProblems } from "./report.js";
import { escapeControls } from "./reporters.js";
import { readStandardInput, stdout } from "./streams.js";

export function runParse(args: string[]): ExitCode {
  const command = parseCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  const { name, bytes } = readInput("parse", positionals);
  const path = positionals[0] === "-" ? values["stdin-filepath"] : name;
  const file = decodeFile(bytes, path);
  if ("refusal" in file) throw new UserError(`${name}: ${file.refusal.message}`);
  if (file.kind === "archive")
    throw new UserError(`${name}: the escript holds an archive, not source`);
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(file.source);
  const { tree, diagnostics } = parseSource(file, text);
  const problems = withSourceLines([...file.warnings, ...diagnostics], file.source);
  printProblems(path ?? name, problems);
  const json = JSON.stringify(tree, undefined, stdout.isTerminal ? 2 : undefined);
  stdout.write(`${escapeControls(json)}\n`);
  return problems.some(isError) ? ExitCode.Error : ExitCode.Done;
}

export function runPrint(args: string[]): ExitCode {
  const command = printCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  const resolver = new ConfigResolver({
    ...configChoice(values),
    overrides: layoutOptions(values),
  });
  const { name, bytes } = readInput("print", positionals);
  try {
    const tree = readTree(bytes);
    const text = print(tree, { ...resolver.resolve("stdin").options, filepath: undefined });
    stdout.write(encoded(tree.type === "File" ? text : `${text}\n`));
    return ExitCode.Done;
  } catch (error) {
    if (!(error instanceof BadInput || error instanceof TreeError)) throw error;
    throw new UserError(`${name}: ${error.message}`);
  }
}

function readInput(command: string, paths: string[]): { name: string; bytes: Uint8Array } {
  if (paths.length !== 1) throw new UserError(`${command} takes one file, or - for standard input`);
  const [path] = paths;
  return path === "-"
    ? { name: "stdin", bytes: readStandardInput() }
    : { name: path, bytes: readSource(path) };
}

/** In the encoding that the text declares. */
function encoded(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  if (declaredEncoding(bytes, identify(bytes, undefined).kind) !== "latin-1") return bytes;
  if (/[^\0-ÿ]/.test(text)) throw new BadInput("it declares Latin-1, and holds other characters");
  return utf8ToLatin1(bytes);
}
