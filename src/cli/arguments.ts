import { type ParseArgsConfig, parseArgs } from "node:util";
import { describeError, UserError } from "../workspace/errors.js";

type Flags = NonNullable<ParseArgsConfig["options"]>;

/** Splits the arguments of a command into flags and paths, or throws a `UserError`. */
export function parseArguments<Options extends Flags>(
  command: string,
  args: string[],
  options: Options,
) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const [firstSentence] = describeError(error).split(/\.\s/);
    throw new UserError(`${firstSentence} (see "platen ${command} --help")`);
  }
}
