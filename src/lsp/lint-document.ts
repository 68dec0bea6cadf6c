import { pathToFileURL } from "node:url";
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticTag,
  type Range,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { ConfigError } from "../host/config/config-file.js";
import { type Fix, isDeletion } from "../lint/findings/fix.js";
import type { KeptProjects } from "../run/lint/kept-projects.js";
import { fixText, type LintedText, lintText, type TextFinding } from "../run/lint/lint-text.js";
import { configDiagnostic, filePath, SEVERITIES } from "./format-document.js";
import type { RuleLinks } from "./rule-links.js";
import { smallEdits } from "./small-edits.js";
import { SourceLines } from "./source-lines.js";

export interface LintedDocument {
  diagnostics: Diagnostic[];
  /** Whether `fixAllEdits` has something to do. */
  hasSafeFix: boolean;
  /** Whether a diagnostic on these lines has a fix. */
  hasFixIn(range: Range): boolean;
  /** Those for the diagnostics on these lines. `openAt` gives what the editor has of another file. */
  fixesIn(range: Range, openAt: (path: string) => TextDocument | undefined): CodeAction[];
}

const NOT_LINTED: LintedDocument = {
  diagnostics: [],
  hasSafeFix: false,
  hasFixIn: () => false,
  fixesIn: () => [],
};

export async function lintDocument(
  document: TextDocument,
  projects: KeptProjects,
  links: RuleLinks,
): Promise<LintedDocument> {
  const path = filePath(document.uri);
  if (path === undefined) return NOT_LINTED;
  try {
    return describe(document, await lintText(path, document.getText(), projects), links);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { ...NOT_LINTED, diagnostics: [configDiagnostic(error.message)] };
  }
}

/** Lints afresh, since an editor that fixes on saving asks before the last keystrokes are linted. */
export async function fixAllEdits(
  document: TextDocument,
  projects: KeptProjects,
): Promise<TextEdit[]> {
  const path = filePath(document.uri);
  if (path === undefined) return [];
  try {
    return smallEdits(document, await fixText(path, document.getText(), projects));
  } catch (error) {
    // The diagnostics show it.
    if (error instanceof ConfigError) return [];
    throw error;
  }
}

/** Each fix formats the whole file, so a selection of many lines gets only so many. */
const MOST_FIXES = 20;

function describe(
  document: TextDocument,
  { findings, apply }: LintedText,
  links: RuleLinks,
): LintedDocument {
  const lines = new SourceLines(document);
  const diagnostics = findings.map(({ severity, code, message, ...place }) => ({
    range: lines.rangeOf(place),
    severity: SEVERITIES[severity],
    source: "platen",
    code,
    codeDescription: descriptionAt(links.to(code)),
    message,
    tags: code.startsWith("unused_") ? [DiagnosticTag.Unnecessary] : undefined,
  }));
  const offersIn = ({ start, end }: Range) =>
    diagnostics.flatMap((diagnostic, at) => {
      const { range } = diagnostic;
      const finding = findings[at];
      return start.line <= range.end.line && range.start.line <= end.line
        ? finding.fixes.map((fix) => ({ diagnostic, finding, fix }))
        : [];
    });
  return {
    diagnostics,
    hasSafeFix: findings.some(({ fixes }) => fixes.some(({ assumes, path }) => !assumes && !path)),
    hasFixIn: (range) => offersIn(range).length > 0,
    fixesIn: (range, openAt) =>
      offersIn(range)
        .slice(0, MOST_FIXES)
        .flatMap(({ diagnostic, finding, fix }): CodeAction | [] => {
          const change = apply([fix]);
          if (change === undefined) return [];
          const { path } = change;
          const open = path ? openAt(path) : document;
          if (open && open.getText() !== change.before) return [];
          const uri = open?.uri ?? pathToFileURL(path as string).href;
          const edits = smallEdits(
            TextDocument.create(uri, "erlang", 0, change.before),
            change.after,
          );
          return {
            title: titleOf(fix, finding),
            kind: CodeActionKind.QuickFix,
            diagnostics: [diagnostic],
            isPreferred: fix.assumes === undefined,
            edit: { changes: { [uri]: edits } },
          };
        }),
  };
}

function descriptionAt(href: string | undefined) {
  return href === undefined ? undefined : { href };
}

function titleOf(fix: Fix, { statement }: TextFinding): string {
  if (fix.assumes) return `Unsafe fix, which assumes that ${fix.assumes}`;
  return `${isDeletion(fix) ? "Delete" : "Fix"}: ${statement}`;
}
