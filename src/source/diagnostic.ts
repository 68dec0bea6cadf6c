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
