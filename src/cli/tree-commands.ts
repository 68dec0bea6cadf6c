/** The commands that need the public tree. They are a bundle of their own, which `fmt` never reads. */
import type { ExitCode } from "./command.js";
import { runLint } from "./lint.js";
import { reportCrash } from "./report.js";
import { runParse, runPrint } from "./tree.js";
import { runXref } from "./xref.js";

export { lintText } from "../workspace/lint/lint-text.js";

const COMMANDS = { parse: runParse, print: runPrint, lint: runLint, xref: runXref };

/** Reports its own errors, whose classes the main bundle would not know. */
export async function runTreeCommand(
  name: keyof typeof COMMANDS,
  args: string[],
): Promise<ExitCode> {
  try {
    return await COMMANDS[name](args);
  } catch (error) {
    return reportCrash(error);
  }
}
