/** The commands that need the public tree. They are a bundle of their own, which `fmt` never reads. */
import type { ExitCode } from "./command.js";
import { reportCrash } from "./report.js";
import { runParse, runPrint } from "./tree.js";

const COMMANDS = { parse: runParse, print: runPrint };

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
