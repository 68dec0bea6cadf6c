import { type Diagnostic, DiagnosticSeverity, Range } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { ConfigError } from "../config/config-error.js";
import type { ConfigChoice } from "../config/resolver.js";
import { format } from "../format/format-file.js";
import { OptionError } from "../format/options.js";
import { documentOptions } from "./document-options.js";
import { SourceLines } from "./source-lines.js";

export interface FormattedDocument {
  text: string;
  diagnostics: Diagnostic[];
  /** Why the configuration cannot be used. The text is then unchanged. */
  configFault?: string;
}

const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning };

/** Runs the pipeline on a document, or on the forms that touch `range`, under its configuration. */
export function formatDocument(
  document: TextDocument,
  choice: ConfigChoice,
  root: string,
  range?: Range,
): FormattedDocument {
  const source = document.getText();
  try {
    const options = documentOptions(document.uri, choice, root);
    if (options === undefined) return { text: source, diagnostics: [] };
    const lines = new SourceLines(document);
    const result = format(source, { ...options, range: range && lines.touchedBy(range) });
    const diagnostics = result.diagnostics.map(({ severity, code, message, ...position }) => ({
      range: lines.wordAt(position),
      severity: SEVERITIES[severity],
      source: "platen",
      code,
      message,
    }));
    return { text: result.text, diagnostics };
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof OptionError)) throw error;
    const diagnostic = {
      range: Range.create(0, 0, 0, 0),
      severity: SEVERITIES.error,
      source: "platen",
      code: "config",
      message: error.message,
    };
    return { text: source, diagnostics: [diagnostic], configFault: error.message };
  }
}
