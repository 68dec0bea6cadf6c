/** What can be wrong with a source, and the limits on one. */

/** What went wrong, for programs. The message says it for people. */
export type DiagnosticCode =
  | "syntax"
  | "unparsed-macro"
  | "not-equivalent"
  | "encoding"
  | "not-erlang"
  | "template"
  | "merge-conflict"
  | "pragma"
  | "options"
  | "limit"
  | "internal";

export interface Diagnostic {
  severity: "error" | "warning";
  code: DiagnosticCode;
  message: string;
  /** Counted from 1. */
  line: number;
  /** In code points, counted from 1. */
  column: number;
}

/** Whether the whole source is left as it was. A syntax error costs only its own form. */
export function stopsFormatting({ severity, code }: Diagnostic): boolean {
  return severity === "error" && code !== "syntax";
}

/** One that speaks of the whole source. */
export function atTop(
  severity: Diagnostic["severity"],
  code: DiagnosticCode,
  message: string,
): Diagnostic {
  return { severity, code, message, line: 1, column: 1 };
}

const MEBIBYTES = 64;

export const MAX_SOURCE_BYTES = MEBIBYTES * 1024 * 1024;
export const TOO_LARGE = `larger than the limit of ${MEBIBYTES} MiB`;

/** Measured as UTF-8, in which a UTF-16 unit takes from one byte to three. */
export function isTextTooLarge(text: string): boolean {
  if (3 * text.length <= MAX_SOURCE_BYTES) return false;
  return text.length > MAX_SOURCE_BYTES || new TextEncoder().encode(text).length > MAX_SOURCE_BYTES;
}
