import { sameBytes } from "../common/byte-buffer.js";
import { hasSameHeader } from "../syntax/header.js";
import { type Diagnostic, stopsFormatting } from "./diagnostic.js";
import { readFileOptions } from "./file-options.js";
import { type Formatted, formatSource } from "./format-source.js";
import { type FormatOptions, resolvePragmaMode, resolveStyle } from "./options.js";
import { deletePragma, hasPragma, insertPragma } from "./pragma.js";
import { isFileIgnored } from "./reader.js";

const HEADER_WARNING: Diagnostic = {
  severity: "warning",
  code: "pragma",
  message: "the pragma is left as it was: a coding: or %%! comment would move and change meaning",
  line: 1,
  column: 1,
};

/**
 * `formatSource` under the pragma options and the source's own. The pragma is edited last, so that
 * the equivalence check sees every comment and the diagnostics keep their lines.
 */
export function formatWithPragma(source: Uint8Array, options: FormatOptions): Formatted {
  const mode = resolvePragmaMode(options);
  if ((mode === "requirePragma" || mode === "deletePragma") && !hasPragma(source)) {
    // A bad option throws whether or not the source is formatted.
    resolveStyle(options);
    return { output: source, changed: false, diagnostics: [], keptForms: 0 };
  }
  const result = formatWithFileOptions(source, options);
  if (mode === undefined || mode === "requirePragma" || options.range) return result;

  const output = (mode === "insertPragma" ? insertPragma : deletePragma)(result.output);
  if (output === result.output || mustStayUntouched(source, result)) return result;
  if (!hasSameHeader(source, output)) {
    return { ...result, diagnostics: [{ ...HEADER_WARNING }, ...result.diagnostics] };
  }
  const changed = !sameBytes(source, 0, source.length, output, 0, output.length);
  return { ...result, output, changed };
}

function formatWithFileOptions(source: Uint8Array, options: FormatOptions): Formatted {
  const own = readFileOptions(source);
  if (own.diagnostics.some(({ severity }) => severity === "error")) {
    resolveStyle(options);
    return { output: source, changed: false, diagnostics: own.diagnostics, keptForms: 0 };
  }
  const result = formatSource(source, { ...options, ...own.options });
  return { ...result, diagnostics: [...own.diagnostics, ...result.diagnostics] };
}

/** Whether formatting gave up on the whole source, or the source opts out. */
function mustStayUntouched(source: Uint8Array, { changed, diagnostics }: Formatted): boolean {
  return !changed && (diagnostics.some(stopsFormatting) || isFileIgnored(source));
}
