import { fileURLToPath } from "node:url";
import { type Diagnostic, DiagnosticSeverity, Range } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { FormatOptions } from "../format/options/options.js";
import { OptionError } from "../format/options/options.js";
import { format } from "../format/pipeline/format-file.js";
import { ConfigError } from "../host/config/config-file.js";
import { forgetInstalledProfiles } from "../host/config/installed-profile.js";
import type { ConfigChoice } from "../host/config/resolver.js";
import { ConfigResolver } from "../host/config/resolver.js";
import { earlierVersion, sinceOf } from "../run/select/since.js";
import { isGeneratedText } from "../syntax/source/generated.js";
import { SourceLines } from "./source-lines.js";

export interface FormattedDocument {
  text: string;
  diagnostics: Diagnostic[];
  /** Why the configuration cannot be used. The text is then unchanged. */
  configFault?: string;
}

export const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning };

/** Runs the pipeline on a document, or on the forms that touch `range`, under its configuration. */
export function formatDocument(
  document: TextDocument,
  choice: ConfigChoice,
  root: string,
  range?: Range,
): FormattedDocument {
  const source = document.getText();
  try {
    const options = documentOptions(document, choice, root);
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
    return {
      text: source,
      diagnostics: [configDiagnostic(error.message)],
      configFault: error.message,
    };
  }
}

export function configDiagnostic(message: string): Diagnostic {
  const range = Range.create(0, 0, 0, 0);
  return { range, severity: SEVERITIES.error, source: "platen", code: "config", message };
}

/**
 * The options for a document, or nothing if it is ignored. One that is no file is configured as if
 * it were in `root`. Reads everything afresh, as not every editor watches files, and none watches
 * the user's own configuration. Throws a `ConfigError`.
 */
function documentOptions(
  document: TextDocument,
  choice: ConfigChoice,
  root: string,
): FormatOptions | undefined {
  forgetInstalledProfiles();
  const resolver = new ConfigResolver(choice);
  const path = filePath(document.uri);
  if (path === undefined) return resolver.resolveFolder(root).options;
  const config = resolver.resolve(path, () => isGeneratedText(document.getText()));
  if (config.isIgnored) return undefined;
  const since = sinceOf(config);
  if (since !== undefined && choice.isUntrusted) {
    const reason = "since needs git, which is not run until you trust the project";
    throw new ConfigError(reason, config.project?.file);
  }
  const earlier = earlierVersion(path, since, document.getText());
  return { ...config.options, filepath: path, earlier };
}

/** Nothing for another scheme or host, or for the bare `file://` of a Neovim buffer with no name. */
export function filePath(uri: string): string | undefined {
  if (uri === "file://") return undefined;
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
