/** What all commands share: exit codes, the parsing of flags and the build's identity. */
import { parseArgs } from "node:util";
import { likelyMeant } from "../common/spelling.js";
import type { ConfigChoice } from "../host/config/resolver.js";
import { describeError, UserError } from "../host/system/errors.js";
import { FileReader } from "../host/system/read-file.js";
import type { Command, Flags } from "./commands/declaration.js";
import { helpOf } from "./help.js";
import { stdout } from "./streams.js";

export enum ExitCode {
  Done = 0,
  /** A file would change, or two programs are not the same. */
  Differs = 1,
  Error = 2,
}

// Both are put in by the build.
declare const PLATEN_VERSION: string;
declare const PLATEN_BUILD: string;

export const VERSION = PLATEN_VERSION;
/** A hash of the source that this command was built from. */
export const BUILD = PLATEN_BUILD;

/** What the command line gives for each of these flags. */
export type FlagValues<Declared extends Flags> = ReturnType<
  typeof parseArguments<Declared>
>["values"];

/** Splits the arguments of a command into flags and paths, or throws a `UserError`. */
export function parseArguments<Declared extends Flags>(
  { name, flags: options }: { name: string; flags: Declared },
  args: string[],
) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const [firstSentence] = describeError(error).split(/\.\s/);
    const unknown = /^Unknown option '--([^']+)'/.exec(firstSentence)?.[1];
    const meant = unknown && likelyMeant(unknown, Object.keys(options));
    const hint = meant ? didYouMean(`--${meant}`) : ` (see "platen ${name} --help")`;
    throw new UserError(firstSentence + hint);
  }
}

export function printHelp(command: Command): ExitCode {
  stdout.write(helpOf(command));
  return ExitCode.Done;
}

/** The end of a message. Empty if there is no guess. */
export function didYouMean(guess: string | undefined): string {
  return guess === undefined ? "" : `; did you mean "${guess}"?`;
}

export function configChoice(values: {
  profile?: string;
  config?: string;
  "no-config"?: boolean;
}): ConfigChoice {
  const { profile, config: configFile, "no-config": noConfig } = values;
  if (configFile !== undefined && noConfig)
    throw new UserError("--config cannot go with --no-config");
  return { profile, configFile, noConfig };
}

/** Throws a `UserError` if it cannot. */
export function readSource(path: string): Uint8Array {
  try {
    return new FileReader().read(path);
  } catch (error) {
    throw new UserError(`${path}: cannot read: ${describeError(error)}`);
  }
}
