import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import {
  createMessageConnection,
  type Diagnostic,
  type PublishDiagnosticsParams,
  type Range,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { PLAIN_ENVIRONMENT, PLATEN } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";

/** Starts the built server in a sandbox that holds `files`, and talks to it as an editor does. */
export async function startServer(files = {}, initialize = {}, flags = ["--stdio"]) {
  const box = sandbox(files);
  const env = {
    ...PLAIN_ENVIRONMENT,
    HOME: box.path("home"),
    XDG_CONFIG_HOME: undefined,
    PLATEN_CACHE_DIR: box.cache,
  };
  const child = spawn(PLATEN[0], [...PLATEN.slice(1), "lsp", ...flags], { env });
  const connection = createMessageConnection(child.stdout, child.stdin);
  onTestFinished(() => {
    connection.dispose();
    child.kill();
  });
  const uriOf = (name: string) => (name.includes(":") ? name : pathToFileURL(box.path(name)).href);
  const shown: string[] = [];
  const published = new Map<string, Diagnostic[]>();
  connection.onNotification("window/showMessage", ({ message }) => void shown.push(message));
  connection.onNotification(
    "textDocument/publishDiagnostics",
    ({ uri, diagnostics }: PublishDiagnosticsParams) => void published.set(uri, diagnostics),
  );
  connection.listen();
  const rootUri = uriOf(".");
  await connection.sendRequest("initialize", { rootUri, capabilities: {}, ...initialize });
  await connection.sendNotification("initialized", {});

  function open(name: string, text: string) {
    const textDocument = { uri: uriOf(name), languageId: "erlang", version: 1, text };
    return connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  async function format(name: string, text: string, range?: Range) {
    await open(name, text);
    const edits: TextEdit[] = await connection.sendRequest(
      range ? "textDocument/rangeFormatting" : "textDocument/formatting",
      { textDocument: { uri: uriOf(name) }, range, options: { tabSize: 8, insertSpaces: false } },
    );
    return TextDocument.applyEdits(TextDocument.create(name, "erlang", 1, text), edits);
  }

  async function stop() {
    await connection.sendRequest("shutdown");
    const [[code]] = await Promise.all([once(child, "exit"), connection.sendNotification("exit")]);
    return code;
  }

  const diagnostics = (name: string) => published.get(uriOf(name));
  return { ...box, connection, uriOf, shown, diagnostics, open, format, stop };
}
