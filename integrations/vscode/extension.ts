/** Starts `platen lsp`, and starts it again when another Platen may be due. The server does the rest. */
import { commands, type ExtensionContext, type LogOutputChannel, window, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { chooseServer } from "./choose-server.js";

let client: LanguageClient | undefined;
/** Starts and stops take turns, so that there are never two servers. */
let lastTurn = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("Platen", { log: true });
  const restart = () => {
    lastTurn = lastTurn
      .then(stop)
      .then(() => start(context.asAbsolutePath("server"), log))
      // The client has shown it to the user.
      .catch((error) => log.error(String(error)));
    return lastTurn;
  };
  context.subscriptions.push(
    log,
    commands.registerCommand("platen.restart", restart),
    commands.registerCommand("platen.fixAll", () =>
      commands.executeCommand("editor.action.sourceAction", {
        kind: "source.fixAll.platen",
        apply: "first",
      }),
    ),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("platen.path")) restart();
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return lastTurn.then(stop);
}

function start(carried: string, log: LogOutputChannel): Promise<void> {
  const { program, args, isScript } = chooseServer({
    isTrusted: workspace.isTrusted,
    folders: workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [],
    path: workspace.getConfiguration("platen").get("path"),
    carried,
  });
  log.info(`Starting ${[program, ...args].join(" ")}`);
  client = new LanguageClient(
    "platen",
    "Platen",
    {
      ...(isScript ? { module: program } : { command: program }),
      args,
      transport: TransportKind.stdio,
    },
    {
      // Not the old versions in a diff, which have schemes of their own.
      documentSelector: ["file", "untitled"].map((scheme) => ({ language: "erlang", scheme })),
      synchronize: { configurationSection: "platen" },
      outputChannel: log,
    },
  );
  return client.start();
}

async function stop(): Promise<void> {
  // This fails for a server that never started or does not answer. Neither may hold up the next.
  await client?.dispose().catch(() => undefined);
  client = undefined;
}
