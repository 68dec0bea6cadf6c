/** The language server, on standard input and output. */

import { Console } from "node:console";
import { join, relative } from "node:path";
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  createConnection,
  type Diagnostic,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  type InitializeParams,
  type InitializeResult,
  LSPErrorCodes,
  MessageType,
  type Range,
  ResponseError,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { ConfigChoice } from "../host/config/resolver.js";
import { describeError } from "../host/system/errors.js";
import { forbidPrograms } from "../host/system/packaging.js";
import { realPathOf } from "../host/system/paths.js";
import { defaultCacheFolder } from "../run/cache/cache-file.js";
import type { CacheChoice } from "../run/fmt/cached-run.js";
import { KeptProjects } from "../run/lint/kept-projects.js";
import { ClientSettings, type Settings } from "./client-settings.js";
import { filePath, formatDocument } from "./format-document.js";
import { fixAllEdits, type LintedDocument, lintDocument } from "./lint-document.js";
import { RuleLinks } from "./rule-links.js";
import { smallEdits } from "./small-edits.js";

/** Diagnostics wait so long after a change, so that a burst, such as that of a held key, is checked once. */
export const PAUSE_MS = 40;
const CONFIG_FILES = "**/{.platenrc,.platenrc.*,platen.config.*,package.json,rebar.config}";
const PROJECT_FILES = "**/{*.erl,*.hrl,*.xrl,*.yrl,*.app.src,*.mk,Makefile,.gitignore}";
const FIX_ALL = { title: "Apply all of Platen's safe fixes", kind: "source.fixAll.platen" };

export interface ServerOptions {
  config: ConfigChoice;
  version: string;
  cache: CacheChoice;
  /** Whether to lint where the client does not say. */
  lints: boolean;
  /** Markdown, by the name of the rule. */
  rulePages: ReadonlyMap<string, string>;
}

interface Checked {
  diagnostics: Diagnostic[];
  linted?: LintedDocument;
}

export function serve(options: ServerOptions): void {
  // What a configuration script logs must stay out of the protocol's stream.
  globalThis.console = new Console(process.stderr);
  // Not even git, which runs what the repository's own `.git/config` names, just to list files.
  if (options.config.isUntrusted) forbidPrograms();
  new Server(options).listen();
}

class Server {
  private readonly connection = createConnection(process.stdin, process.stdout);
  private readonly documents = new TextDocuments(TextDocument);
  private readonly settings = new ClientSettings(this.connection);
  private readonly pendingChecks = new Map<string, NodeJS.Timeout>();
  private readonly lastChecks = new Map<string, { version: number; checked: Promise<Checked> }>();
  private readonly links: RuleLinks;
  private readonly projects: KeptProjects;
  private root = process.cwd();
  private canWatchFiles = false;
  private canResolveEdits = false;
  private isShutDown = false;

  constructor(private readonly options: ServerOptions) {
    const folder = join(defaultCacheFolder(), "rules", options.version);
    this.links = new RuleLinks(options.rulePages, folder);
    this.projects = new KeptProjects(options);
  }

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.subscribe());
    connection.onShutdown(() => {
      this.refuseAfterShutdown();
      this.isShutDown = true;
    });
    connection.onDocumentFormatting(({ textDocument }) => this.edits(textDocument.uri));
    connection.onDocumentRangeFormatting(({ textDocument, range }) =>
      this.edits(textDocument.uri, range),
    );
    connection.onCodeAction((params) => this.actions(params));
    connection.onCodeActionResolve((action) => this.resolve(action));
    connection.onDidChangeConfiguration(({ settings }) => {
      this.settings.receive(settings);
      this.checkAllSoon();
    });
    connection.onDidChangeWatchedFiles(() => this.checkAllSoon());
    documents.onDidChangeContent(({ document }) => this.checkSoon(document.uri));
    documents.onDidSave(() => this.checkAllSoon());
    documents.onDidClose(({ document }) => {
      this.settings.forget(document.uri);
      this.release(document.uri);
      this.checkSoon(document.uri);
    });
    documents.listen(connection);
    connection.listen();
  }

  private initialize(params: InitializeParams): InitializeResult {
    const { capabilities, workspaceFolders, rootUri } = params;
    this.root = filePath(workspaceFolders?.[0]?.uri ?? rootUri ?? "") ?? this.root;
    this.canWatchFiles = !!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    const resolved = capabilities.textDocument?.codeAction?.resolveSupport?.properties;
    this.canResolveEdits = !!resolved?.includes("edit");
    this.settings.initialize(params);
    return {
      serverInfo: { name: "platen", version: this.options.version },
      capabilities: {
        positionEncoding: "utf-16",
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        documentFormattingProvider: true,
        documentRangeFormattingProvider: true,
        codeActionProvider: {
          codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL.kind],
          resolveProvider: true,
        },
      },
    };
  }

  /** Only to refresh diagnostics: each request looks at the disk anyway. */
  private subscribe(): void {
    if (!this.canWatchFiles) return;
    this.connection.client
      .register(DidChangeWatchedFilesNotification.type, {
        watchers: [{ globPattern: CONFIG_FILES }, { globPattern: PROJECT_FILES }],
      })
      .catch((error) => this.log(error));
  }

  private async edits(uri: string, range?: Range): Promise<TextEdit[] | null> {
    this.refuseAfterShutdown();
    // The document may change while the client is asked for its settings.
    const document = this.snapshot(uri);
    if (document === undefined) return null;
    const { text, configFault } = this.format(document, await this.settings.lastKnown(uri), range);
    if (configFault !== undefined) {
      await this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Error,
        message: `platen: ${configFault}`,
      });
    }
    this.checkSoon(uri);
    return smallEdits(document, text);
  }

  private refuseAfterShutdown(): void {
    if (this.isShutDown)
      throw new ResponseError(ErrorCodes.InvalidRequest, "the server is shut down");
  }

  private checkAllSoon(): void {
    for (const uri of this.documents.keys()) this.checkSoon(uri);
  }

  private checkSoon(uri: string): void {
    clearTimeout(this.pendingChecks.get(uri));
    this.pendingChecks.set(
      uri,
      setTimeout(() => this.checkNow(uri), PAUSE_MS),
    );
  }

  private checkNow(uri: string): void {
    clearTimeout(this.pendingChecks.get(uri));
    this.pendingChecks.delete(uri);
    this.publishDiagnostics(uri).catch((error) => this.log(error));
  }

  private async publishDiagnostics(uri: string): Promise<void> {
    const document = this.snapshot(uri);
    const last = document && { version: document.version, checked: this.check(document) };
    if (last) this.lastChecks.set(uri, last);
    else this.lastChecks.delete(uri);
    const diagnostics = (await last?.checked)?.diagnostics ?? [];
    const version = document?.version;
    if (this.isShutDown || this.documents.get(uri)?.version !== version) return;
    await this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private async check(document: TextDocument): Promise<Checked> {
    const settings = await this.settings.of(document.uri);
    const { diagnostics, configFault } = this.format(document, settings);
    if (!this.lints(settings)) this.release(document.uri);
    if (configFault !== undefined || !this.lints(settings)) return { diagnostics };
    // Edits must not pile up behind a long lint, and a closed document must not bring its project back.
    await this.projects.idle();
    if (this.documents.get(document.uri)?.version !== document.version) return { diagnostics };
    const linted = await lintDocument(document, this.projects, this.links);
    return { diagnostics: [...diagnostics, ...linted.diagnostics], linted };
  }

  private release(uri: string): void {
    const path = filePath(uri);
    if (path !== undefined) this.projects.release(path);
  }

  private lints({ lint }: Settings): boolean {
    return lint ?? this.options.lints;
  }

  private async actions({
    textDocument: { uri },
    range,
    context,
  }: CodeActionParams): Promise<CodeAction[]> {
    const isNamed = (kind: string) =>
      context.only?.some((each) => `${kind}.`.startsWith(`${each}.`));
    const linted = (isNamed(CodeActionKind.QuickFix) ?? true) ? await this.linted(uri) : undefined;
    const actions = linted?.hasFixIn(range) ? await this.quickFixes(uri, range) : [];
    if (isNamed(FIX_ALL.kind)) {
      const edits = await this.fixAll(uri);
      if (edits.length > 0) actions.push({ ...FIX_ALL, edit: { changes: { [uri]: edits } } });
    } else if (!context.only && linted?.hasSafeFix && this.canResolveEdits) {
      // Editors ask for the whole menu at every move of the cursor, so the work waits for a choice.
      actions.push({ ...FIX_ALL, data: uri });
    }
    return actions;
  }

  /** Lints again, since the disk may have changed under the last check. */
  private async quickFixes(uri: string, range: Range): Promise<CodeAction[]> {
    const document = this.snapshot(uri);
    const linted = document && (await lintDocument(document, this.projects, this.links));
    if (!linted || this.documents.get(uri)?.version !== document.version) return [];
    return linted.fixesIn(range, (path) => this.openAt(path));
  }

  /** Clients differ in what they escape in a URI, and may reach a file through a link. */
  private openAt(path: string): TextDocument | undefined {
    return this.documents.all().find(({ uri }) => {
      const open = filePath(uri);
      return open !== undefined && relative(realPathOf(open), realPathOf(path)) === "";
    });
  }

  private async resolve(action: CodeAction): Promise<CodeAction> {
    const uri: unknown = action.data;
    if (typeof uri !== "string") return action;
    return { ...action, edit: { changes: { [uri]: await this.fixAll(uri) } } };
  }

  /** Waits for the check of the present text. Nothing if the text changes meanwhile. */
  private async linted(uri: string): Promise<LintedDocument | undefined> {
    if (this.lastChecks.get(uri)?.version !== this.documents.get(uri)?.version) this.checkNow(uri);
    const last = this.lastChecks.get(uri);
    // The check's own caller logs its failure.
    const checked = await last?.checked.catch(() => undefined);
    return last?.version === this.documents.get(uri)?.version ? checked?.linted : undefined;
  }

  private async fixAll(uri: string): Promise<TextEdit[]> {
    const document = this.snapshot(uri);
    if (document === undefined || !this.lints(await this.settings.lastKnown(uri))) return [];
    const edits = await fixAllEdits(document, this.projects);
    if (this.documents.get(uri)?.version === document.version) return edits;
    throw new ResponseError(LSPErrorCodes.ContentModified, "the document has changed");
  }

  private format(document: TextDocument, { profile }: Settings, range?: Range) {
    const { config } = this.options;
    return formatDocument(
      document,
      { ...config, profile: profile ?? config.profile },
      this.root,
      range,
    );
  }

  private snapshot(uri: string): TextDocument | undefined {
    const open = this.documents.get(uri);
    return open && TextDocument.create(uri, open.languageId, open.version, open.getText());
  }

  private log(error: unknown): void {
    this.connection.console.error(describeError(error));
  }
}
