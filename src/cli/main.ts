/** The entry point of the `platen` command. */

import { OptionError } from "../options/options.js";
import { UserError } from "../system/errors.js";
import { ExitCode, VERSION } from "./command.js";
import { runFmt } from "./fmt.js";
import { MAIN_HELP } from "./help.js";
import { printable, printableLines, stderr, stdout } from "./streams.js";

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
    case "-h":
    case "--help":
    case "help":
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
      throw new UserError(
        `unknown command "${command}": the commands are fmt, config, equiv, cache, git and lsp`,
      );
  }
}

function reportCrash(error: unknown): ExitCode {
  if (error instanceof UserError || error instanceof OptionError) {
    stderr.write(`platen: ${printable(error.message)}\n`);
  } else {
    const trace = String(error instanceof Error ? error.stack : error);
    stderr.write(`platen: internal error: ${printableLines(trace)}\n`);
  }
  return ExitCode.Error;
}

run(process.argv.slice(2))
  .catch(reportCrash)
  .then((code) => {
    process.exitCode = code;
  });
