import { UserError } from "../host/system/errors.js";
import { serve } from "../lsp/server.js";
import { BUILD, CONFIG_FLAGS, configChoice, ExitCode, parseArguments, VERSION } from "./command.js";
import { LSP_HELP } from "./help.js";
import { rulePages } from "./rule-pages.js";
import { stdout } from "./streams.js";

export { reportCrash } from "./report.js";

/** Returns once the server listens. The protocol ends the process, and sets its exit code. */
export function runLsp(args: string[]): ExitCode {
  const { values, positionals } = parseArguments("lsp", args, {
    ...CONFIG_FLAGS,
    lint: { type: "boolean" },
    untrusted: { type: "boolean" },
    // Clients add these two. The protocol library reads the second from `process.argv`.
    stdio: { type: "boolean" },
    clientProcessId: { type: "string" },
    help: { type: "boolean", short: "h" },
  });
  if (values.help) {
    stdout.write(LSP_HELP);
    return ExitCode.Done;
  }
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
