/** The entry point of the single executable, on each of its threads. */
import { realpathSync, writeSync } from "node:fs";
import { packaging } from "../host/system/packaging.js";
import { runNamedBundle } from "../host/system/threads.js";

// Bun bundles what these name, and runs each at its first use.
const PARTS: Record<string, (() => unknown) | undefined> = {
  cosmiconfig: () => require("cosmiconfig"),
  diff: () => require("diff"),
  editorconfig: () => require("editorconfig"),
  ignore: () => require("ignore"),
  picocolors: () => require("picocolors"),
  picomatch: () => require("picomatch"),
  "smol-toml": () => require("smol-toml"),
  "./lsp.cjs": () => require("./lsp.js"),
  "./tree-commands.cjs": () => require("./tree-commands.js"),
};

declare const Bun: { isMainThread: boolean; main: string };

packaging.require = (name) => PARTS[name]?.() ?? process.getBuiltinModule(name);
packaging.webWorkerEntry = Bun.main;
packaging.command = () => [realpathSync(process.execPath)];
packaging.canReloadModules = true;
packaging.runsOnV8 = false;

if (Bun.isMainThread) {
  // As in bin/platen.js: a crash must not end with 1, which means that a file would change.
  process.exitCode = 2;
  process.on("uncaughtException", (error) => {
    writeSync(2, `platen: internal error: ${error?.stack ?? error}\n`);
    process.exit(2);
  });
  require("./main.js");
} else {
  runNamedBundle((name) =>
    name === "worker" ? require("../run/fmt/worker.js") : require("../run/lint/worker.js"),
  );
}
