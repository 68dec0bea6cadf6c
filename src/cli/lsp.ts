import { UserError } from "../host/system/errors.js";
import { BUILD, configChoice, ExitCode, parseArguments, printHelp, VERSION } from "./command.js";
import { lspCommand } from "./commands/setup.js";
import { rulePages } from "./rule-pages.js";

export { reportCrash } from "./report.js";

/** Returns once the server listens. The protocol ends the process, and sets its exit code. */
export async function runLsp(args: string[]): Promise<ExitCode> {
  const command = lspCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  if (positionals.length > 0) throw new UserError("lsp takes no paths: the editor sends the text");
  const config = { ...configChoice(values), isUntrusted: values.untrusted };
  // Only now: once loaded, the protocol library keeps the process alive to watch --clientProcessId.
  const { serve } = await import("../lsp/server.js");
  serve({
    config,
    version: VERSION,
    cache: { build: BUILD },
    lints: values.lint ?? false,
    rulePages: rulePages(),
  });
  return ExitCode.Done;
}
