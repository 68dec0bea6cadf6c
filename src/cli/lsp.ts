import { UserError } from "../host/system/errors.js";
import { serve } from "../lsp/server.js";
import { BUILD, configChoice, ExitCode, parseArguments, printHelp, VERSION } from "./command.js";
import { lspCommand } from "./commands/setup.js";
import { rulePages } from "./rule-pages.js";

export { reportCrash } from "./report.js";

/** Returns once the server listens. The protocol ends the process, and sets its exit code. */
export function runLsp(args: string[]): ExitCode {
  const command = lspCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  if (positionals.length > 0) throw new UserError("lsp takes no paths: the editor sends the text");
  serve({
    config: { ...configChoice(values), isUntrusted: values.untrusted },
    version: VERSION,
    cache: { build: BUILD },
    lints: values.lint ?? false,
    rulePages: rulePages(),
  });
  return ExitCode.Done;
}
