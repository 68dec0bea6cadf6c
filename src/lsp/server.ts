/** The language server, on standard input and output. */

import { Console } from "node:console";
import {
  type CodeAction,
  CodeActionKind,
  createConnection,
  type Diagnostic,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  type InitializeParams,
  type InitializeResult,
  MessageType,
  type Range,
  ResponseError,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { ConfigChoice } from "../config/resolver.js";
import { describeError } from "../system/errors.js";
import type { CacheChoice } from "../workspace/cache/cached-run.js";
import { ClientSettings, type Settings } from "./client-settings.js";
import { filePath, formatDocument } from "./format-document.js";
import { type LintedDocument, lintDocument } from "./lint-document.js";
import { smallEdits } from "./small-edits.js";

/** Diagnostics wait for a pause in the typing. */
const PAUSE_MS = 150;
const CONFIG_FILES = "**/{.platenrc,.platenrc.*,platen.config.*,package.json,rebar.config}";

export interface ServerOptions {
  config: ConfigChoice;
  version: string;
  cache: CacheChoice;
  /** Whether to lint where the client does not say. */
  lints: boolean;
}

export function serve(options: ServerOptions): void {
  // What a configuration script logs must stay out of the protocol's stream.
  globalThis.console = new Console(process.stderr);
  new Server(options).listen();
}

class Server {
  private readonly connection = createConnection(process.stdin, process.stdout);
  private readonly documents = new TextDocuments(TextDocument);
  private readonly settings = new ClientSettings(this.connection);
  private readonly pendingChecks = new Map<string, NodeJS.Timeout>();
  private readonly fixes = new Map<string, { version: number; linted: LintedDocument }>();
  private root = process.cwd();
  private canWatchFiles = false;
  private isShutDown = false;

  constructor(private readonly options: ServerOptions) {}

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
    connection.onCodeAction(({ textDocument, range }) => this.fixesIn(textDocument.uri, range));
    connection.onDidChangeConfiguration(({ settings }) => {
      this.settings.receive(settings);
      this.checkAllSoon();
    });
    connection.onDidChangeWatchedFiles(() => this.checkAllSoon());
    documents.onDidChangeContent(({ document }) => this.checkSoon(document.uri));
    documents.onDidSave(() => this.checkAllSoon());
    documents.onDidClose(({ document }) => this.checkSoon(document.uri));
    documents.listen(connection);
    connection.listen();
  }

  private initialize(params: InitializeParams): InitializeResult {
    const { capabilities, workspaceFolders, rootUri } = params;
    this.root = filePath(workspaceFolders?.[0]?.uri ?? rootUri ?? "") ?? this.root;
    this.canWatchFiles = !!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    this.settings.initialize(params);
    return {
      serverInfo: { name: "platen", version: this.options.version },
      capabilities: {
        positionEncoding: "utf-16",
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        documentFormattingProvider: true,
        documentRangeFormattingProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      },
    };
  }

  /** Only to refresh diagnostics: formatting reads the configuration afresh anyway. */
  private subscribe(): void {
    if (!this.canWatchFiles) return;
    this.connection.client
      .register(DidChangeWatchedFilesNotification.type, {
        watchers: [{ globPattern: CONFIG_FILES }],
      })
      .catch((error) => this.log(error));
  }

  private async edits(uri: string, range?: Range): Promise<TextEdit[] | null> {
    this.refuseAfterShutdown();
    // The document may change while the client is asked for its settings.
    const document = this.snapshot(uri);
    if (document === undefined) return null;
    const { text, configFault } = this.format(document, await this.settings.of(uri), range);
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
    const check = () => {
      this.pendingChecks.delete(uri);
      this.publishDiagnostics(uri).catch((error) => this.log(error));
    };
    this.pendingChecks.set(uri, setTimeout(check, PAUSE_MS));
  }

  private async publishDiagnostics(uri: string): Promise<void> {
    this.fixes.delete(uri);
    const document = this.snapshot(uri);
    const diagnostics = document ? await this.check(document) : [];
    const version = document?.version;
    if (this.isShutDown || this.documents.get(uri)?.version !== version) return;
    await this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private async check(document: TextDocument): Promise<Diagnostic[]> {
    const settings = await this.settings.of(document.uri);
    const { diagnostics, configFault } = this.format(document, settings);
    if (configFault !== undefined || !(settings.lint ?? this.options.lints)) return diagnostics;
    const linted = await lintDocument(document, this.options);
    this.fixes.set(document.uri, { version: document.version, linted });
    return [...diagnostics, ...linted.diagnostics];
  }

  /** None for a text that has changed since it was linted. */
  private fixesIn(uri: string, range: Range): CodeAction[] {
    const { version, linted } = this.fixes.get(uri) ?? {};
    if (linted === undefined || version !== this.documents.get(uri)?.version) return [];
    return linted.fixesIn(range, (other) => this.documents.get(other)?.getText());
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
