import type { Diagnostic } from "./diagnostic.js";
import { decodeFile, encodeFile } from "./encoding.js";
import { formatWithPragma } from "./format-with-pragma.js";
import type { FormatOptions } from "./options.js";

export interface FormattedFile {
  /** In the file's own encoding. The input itself when nothing changed. */
  output: Uint8Array;
  changed: boolean;
  diagnostics: Diagnostic[];
  /** How many forms were kept as written because they could not be parsed. */
  keptForms: number;
  /** The UTF-8 text that the diagnostics point into. Absent when the bytes were refused. */
  source?: Uint8Array;
}

/** Formats the raw bytes of a file. Throws an `OptionError` for a bad option. */
export function formatFile(bytes: Uint8Array, options: FormatOptions): FormattedFile {
  const file = decodeFile(bytes);
  if ("refusal" in file) {
    return { output: bytes, changed: false, diagnostics: [file.refusal], keptForms: 0 };
  }
  const { output, changed, diagnostics, keptForms } = formatWithPragma(file.source, options);
  return {
    output: changed ? encodeFile(output, file) : bytes,
    changed,
    diagnostics: file.warnings.concat(diagnostics),
    keptForms,
    source: file.source,
  };
}
