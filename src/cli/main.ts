/** The entry point of the `platen` command. */

import { existsSync } from "node:fs";
import { likelyMeant } from "../common/spelling.js";
import { UserError } from "../system/errors.js";
import { didYouMean, ExitCode, loadTreeCommands, VERSION } from "./command.js";
import { runFmt } from "./fmt.js";
import { COMMAND_HELP, MAIN_HELP } from "./help.js";
import { reportCrash } from "./report.js";
import { stderr, stdout } from "./streams.js";

async function run([command, ...args]: string[]): Promise<ExitCode> {
  switch (command) {
    case "fmt":
      return runFmt(args);
    case "config":
      return (await import("./config.js")).runConfig(args);
    case "equiv":
      return (await import("./equiv.js")).runEquiv(args);
    case "cache":
      return (await import("./cache.js")).runCache(args);
    case "git":
      return (await import("./git.js")).runGitCommand(args);
    case "lsp":
      return (await import("./lsp.js")).runLsp(args);
    case "init":
      return (await import("./init.js")).runInit(args);
    case "completions":
      return (await import("./completions.js")).runCompletions(args);
    case "lint":
    case "xref":
    case "parse":
    case "print":
      return loadTreeCommands().runTreeCommand(command, args);
    case "-h":
    case "--help":
    case "help":
      if (COMMANDS.includes(args[0])) return run([args[0], "--help"]);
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

const COMMANDS = Object.keys(COMMAND_HELP);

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
  const isArgument = /^-|[./*]/.test(command) || existsSync(command);
  const meant =
    OTHER_COMMANDS.get(command) ?? (isArgument ? `fmt ${command}` : likelyMeant(command, COMMANDS));
  if (meant === undefined) return `: the commands are ${COMMANDS.join(", ")}`;
  return didYouMean(["platen", meant, ...args].join(" "));
}

run(process.argv.slice(2))
  .catch(reportCrash)
  .then((code) => {
    process.exitCode = code;
  });
