/** What happens to a whole source round the layout of its forms: refusals, options and the pragma. */

import { equalBytes } from "../../common/byte-buffer.js";
import { atTop, stopsFormatting } from "../../syntax/diagnostic.js";
import {
  ESCRIPT_HEADER_LINES,
  HEADER_LINES,
  hasSameHeader,
  lineAt,
} from "../../syntax/source/header.js";
import type { Source } from "../../syntax/source/kind.js";
import { Preamble } from "../../syntax/source/preamble.js";
import { hasSameTags } from "../../syntax/source/template.js";
import type { FormatOptions } from "../options/options.js";
import { rangesOf, resolvePragmaMode, resolveStyle } from "../options/options.js";
import { isFileIgnored } from "./chunk-reader.js";
import type { FileOptions } from "./file-options.js";
import { readFileOptions } from "./file-options.js";
import { OldForms } from "./old-forms.js";
import type { Formatted } from "./pass.js";
import { formatChunks, untouched } from "./pass.js";
import { deletePragma, hasPragma, insertPragma } from "./pragma.js";
import { reasonToLeave } from "./refusal.js";

/**
 * Each form that changes is checked against the original; if one fails, or a limit is passed, the
 * output is the source. The pragma is edited last, so that the check sees every comment and the
 * diagnostics keep their lines.
 */
export function formatSource(file: Source, options: FormatOptions): Formatted {
  // A bad option throws whether or not the source is formatted.
  resolveStyle(options);
  const mode = resolvePragmaMode(options);
  const { source, kind } = file;
  if (kind === "archive") return untouched(source);
  const preamble = new Preamble(source, kind);
  const needsPragma = mode === "requirePragma" || mode === "deletePragma";
  if (needsPragma && !isOptedIn(source, preamble)) return untouched(source);
  const refusal = reasonToLeave(file, preamble);
  if (refusal !== undefined) return untouched(source, refusal);
  if (preamble.bytes.length > 0 && isFileIgnored(preamble.bytes)) return untouched(source);

  const own = ownOptions(preamble);
  if (own.diagnostics.some(({ severity }) => severity === "error")) {
    return untouched(source, ...own.diagnostics);
  }
  const result = formatCode(file, preamble, { ...options, ...own.options });
  result.diagnostics.unshift(...own.diagnostics);
  if (mode === undefined || mode === "requirePragma" || rangesOf(options)) return result;
  const mustStay =
    !result.changed && (result.diagnostics.some(stopsFormatting) || isFileIgnored(preamble.code));
  return mustStay ? result : withPragmaEdited(file, result, mode);
}

/** In a grammar, the pragma may stand at the top of the file or of its code. */
export function isOptedIn(source: Uint8Array, { code }: Preamble): boolean {
  return hasPragma(code) || (code !== source && hasPragma(source));
}

export function ownOptions(preamble: Preamble): FileOptions {
  const [above, inCode] = [preamble.bytes, preamble.code].map(readFileOptions);
  return {
    options: { ...above.options, ...inCode.options },
    diagnostics: [...above.diagnostics, ...inCode.diagnostics.map((each) => preamble.place(each))],
  };
}

function formatCode(
  { source, kind }: Source,
  preamble: Preamble,
  options: FormatOptions,
): Formatted {
  const style = resolveStyle(options);
  const { code, hiddenLines } = preamble;
  const ranges = rangesOf(options)?.map(({ from, to }) => ({
    from: Math.max(1, from - hiddenLines),
    to: to - hiddenLines,
  }));
  const oldForms = options.earlier === undefined ? undefined : new OldForms(options.earlier, kind);
  // If a comment moves into or out of the lines where it has a meaning, those lines are left alone.
  for (const keptLines of [0, HEADER_LINES, ESCRIPT_HEADER_LINES]) {
    const result = formatChunks(code, style, { ranges, oldForms, keptLines, kind });
    const diagnostics = result.diagnostics.map((each) => preamble.place(each));
    const output = result.changed ? preamble.before(result.output) : source;
    if (equalBytes(source, output))
      return { ...result, output: source, changed: false, diagnostics };
    if (kind === "template" && !hasSameTags(source, output)) {
      const message = "the template is kept as written: formatting would move one of its {{ apart";
      return untouched(source, atTop("warning", "template", message));
    }
    if (hasSameHeader(source, output, kind)) return { ...result, output, diagnostics };
  }
  const message = "formatting would move a coding: or %%! comment; the file is left as it was";
  return untouched(source, atTop("error", "not-equivalent", message));
}

function withPragmaEdited(
  { source, kind }: Source,
  result: Formatted,
  mode: "insertPragma" | "deletePragma",
): Formatted {
  const preamble = new Preamble(result.output, kind);
  const isAbove = preamble.bytes.length > 0 && hasPragma(preamble.bytes);
  if (isAbove && mode === "insertPragma") return result;
  const code = (mode === "insertPragma" ? insertPragma : deletePragma)(preamble.code);
  if (code === preamble.code && !isAbove) return result;
  const output = preamble.before(code);
  const movesFirstLine = kind === "escript" && lineAt(output, 0) !== lineAt(result.output, 0);
  if (isAbove || movesFirstLine || !hasSameHeader(source, output, kind)) {
    const reason = isAbove
      ? "it stands above the file's Erlang code"
      : movesFirstLine
        ? "escript skips the first line, whatever it holds"
        : "a coding: or %%! comment would move and change meaning";
    const warning = atTop("warning", "pragma", `the pragma is left as it was: ${reason}`);
    return { ...result, diagnostics: [warning, ...result.diagnostics] };
  }
  return { ...result, output, changed: !equalBytes(source, output) };
}
