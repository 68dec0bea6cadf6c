import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticTag,
  TextEdit,
} from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { ConfigError } from "../config/config-file.js";
import { lintText } from "../lint/run/lint-text.js";
import type { RunChoice } from "../lint/run/project-run.js";
import { configDiagnostic, filePath, SEVERITIES } from "./format-document.js";
import { SourceLines } from "./source-lines.js";

export interface LintedDocument {
  diagnostics: Diagnostic[];
  /** Each for one of the diagnostics. */
  fixes: CodeAction[];
}

export async function lintDocument(
  document: TextDocument,
  choice: RunChoice,
): Promise<LintedDocument> {
  const path = filePath(document.uri);
  const linted: LintedDocument = { diagnostics: [], fixes: [] };
  const lines = new SourceLines(document);
  try {
    for (const finding of path === undefined
      ? []
      : await lintText(path, document.getText(), choice)) {
      const { line = 1, column = 1, severity, code, message, edits } = finding;
      const tags = code.startsWith("unused_") ? [DiagnosticTag.Unnecessary] : undefined;
      const diagnostic = {
        range: lines.wordAt({ line, column }),
        severity: SEVERITIES[severity],
        source: "platen",
        code,
        message,
        tags,
      };
      linted.diagnostics.push(diagnostic);
      if (edits.length === 0) continue;
      const changes = edits.map(({ start, end, text }) =>
        TextEdit.replace(
          { start: document.positionAt(start), end: document.positionAt(end) },
          text,
        ),
      );
      linted.fixes.push({
        title: `${edits.some(({ text }) => text) ? "Fix" : "Delete"}: ${message}`,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        edit: { changes: { [document.uri]: changes } },
      });
    }
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    linted.diagnostics.push(configDiagnostic(error.message));
  }
  return linted;
}
