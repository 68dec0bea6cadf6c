/** The entry point of the `platen` command. */

import { existsSync } from "node:fs";
import { likelyMeant } from "../common/spelling.js";
import { UserError } from "../host/system/errors.js";
import { packaging } from "../host/system/packaging.js";
import { runCache } from "./cache.js";
import { didYouMean, ExitCode, VERSION } from "./command.js";
import { commandNames } from "./commands/all.js";
import { runCompletions } from "./completions.js";
import { runConfig } from "./config.js";
import { runEquiv } from "./equiv.js";
import { runFmt } from "./fmt.js";
import { runGitCommand } from "./git.js";
import { MAIN_HELP } from "./help.js";
import { reportCrash } from "./report.js";
import { stderr, stdout } from "./streams.js";

async function run([command, ...args]: string[]): Promise<ExitCode> {
  switch (command) {
    case "fmt":
      return runFmt(args);
    case "config":
      return runConfig(args);
    case "equiv":
      return runEquiv(args);
    case "cache":
      return runCache(args);
    case "git":
      return runGitCommand(args);
    case "init":
      return inBundle("tree-commands", ({ runInit }) => runInit(args));
    case "completions":
      return runCompletions(args);
    case "lsp":
      return inBundle("lsp", ({ runLsp }) => runLsp(args));
    case "lint":
      return inBundle("tree-commands", ({ runLint }) => runLint(args));
    case "upgrade":
      return inBundle("tree-commands", ({ runUpgrade }) => runUpgrade(args));
    case "xref":
      return inBundle("tree-commands", ({ runXref }) => runXref(args));
    case "parse":
      return inBundle("tree-commands", ({ runParse }) => runParse(args));
    case "print":
      return inBundle("tree-commands", ({ runPrint }) => runPrint(args));
    case "-h":
    case "--help":
    case "help":
      if (commandNames().includes(args[0])) return run([args[0], "--help"]);
      stdout.write(MAIN_HELP);
      return ExitCode.Done;
    case "-v":
    case "--version":
      stdout.write(`platen ${VERSION}\n`);
      return ExitCode.Done;
    case undefined:
      stderr.write(MAIN_HELP);
      return ExitCode.Error;
    default:
      throw new UserError(`unknown command "${command}"${hintFor(command, args)}`);
  }
}

/** The commands whose code `fmt` never reads. */
interface Bundles {
  lsp: typeof import("./lsp.js");
  "tree-commands": typeof import("./tree-commands.js");
}

/** A bundle reports its own errors, whose classes this one would not know. */
async function inBundle<Name extends keyof Bundles>(
  name: Name,
  work: (bundle: Bundles[Name]) => ExitCode | Promise<ExitCode>,
): Promise<ExitCode> {
  const bundle = packaging.require(`./${name}.cjs`) as Bundles[Name];
  try {
    return await work(bundle);
  } catch (error) {
    return bundle.reportCrash(error);
  }
}

/** What other tools call ours. */
const OTHER_COMMANDS = new Map([
  ["format", "fmt"],
  ["check", "fmt --check"],
  ["diff", "fmt --diff"],
  ["install", "git install"],
  ["uninstall", "git uninstall"],
  ["version", "--version"],
]);

function hintFor(command: string, args: string[]): string {
  const commands = commandNames();
  const isArgument = /^-|[./*]/.test(command) || existsSync(command);
  const meant =
    OTHER_COMMANDS.get(command) ?? (isArgument ? `fmt ${command}` : likelyMeant(command, commands));
  if (meant === undefined) return `: the commands are ${commands.join(", ")}`;
  return didYouMean(["platen", meant, ...args].join(" "));
}

run(process.argv.slice(2))
  .catch(reportCrash)
  .then((code) => {
    process.exitCode = code;
  });
