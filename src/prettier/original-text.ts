/** Prettier decodes a file and turns its line endings into LF before a plugin sees it. */
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { equivalent } from "../format/equivalence/equivalent.js";
import { isFile } from "../host/system/paths.js";
import type { Position } from "../syntax/positions.js";
import { tokenize } from "../syntax/tokenize.js";
import type { HostOptions } from "./options.js";

const LINE_ENDING = /\r\n?/g;

/**
 * What Prettier was given, as far as the saved file shows it: an edited buffer is taken to have the
 * file's line endings, and text without a file to have LF. Throws if decoding has damaged the text.
 */
export function originalText(text: string, path: string | undefined): string {
  if (!path || !isFile(path)) return text;
  const bytes = readFileSync(path);
  if (text.includes("\uFFFD") && !isUtf8(bytes)) {
    throw new Error('the file is not UTF-8, which is all that Prettier reads; use "platen fmt"');
  }
  const saved = new TextDecoder().decode(bytes);
  if (saved.replace(LINE_ENDING, "\n") === text) return saved;
  return saved.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
}

/** Throws if giving `original` these line endings makes it another program. */
export function checkLineEndings(original: string, { endOfLine, filepath }: HostOptions): void {
  if (endOfLine === "cr") {
    throw new Error('endOfLine "cr" cannot be used: CR alone does not end an Erlang comment');
  }
  const convert = (text: string) => text.replace(/\r\n?|\n/g, endOfLine === "crlf" ? "\r\n" : "\n");
  const converted = convert(original);
  if (converted === original || equivalent(original, converted, { filepath })) return;

  const literal = tokenize(original).find(
    ({ text }) => convert(text) !== text && !equivalent(text, convert(text)),
  );
  const subject = literal ? "the value of this literal" : "the meaning of the file";
  const message =
    `converting line endings to ${endOfLine} would change ${subject}; ` +
    'write line breaks in literals as escapes, keep the line endings, or use "platen fmt"';
  throw literal ? locatedError(message, literal, original) : new Error(message);
}

/** An error from which Prettier draws a code frame. Its columns are UTF-16 units, counted from 1. */
export function locatedError(message: string, position: Position, text: string): SyntaxError {
  const { line } = position;
  const characters = [...(text.split("\n", line).at(-1) ?? "")];
  const column = characters.slice(0, position.column - 1).join("").length + 1;
  return Object.assign(new SyntaxError(`${message} (${line}:${column})`), {
    loc: { start: { line, column } },
  });
}
