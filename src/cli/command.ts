/** What all commands share: exit codes, flags and the build's identity. */
import { type ParseArgsConfig, parseArgs } from "node:util";
import { likelyMeant } from "../common/spelling.js";
import type { ConfigChoice } from "../host/config/resolver.js";
import { describeError, UserError } from "../host/system/errors.js";
import { FileReader } from "../host/system/read-file.js";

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
    const unknown = /^Unknown option '--([^']+)'/.exec(firstSentence)?.[1];
    const meant = unknown && likelyMeant(unknown, Object.keys(options));
    const hint = meant ? didYouMean(`--${meant}`) : ` (see "platen ${command} --help")`;
    throw new UserError(firstSentence + hint);
  }
}

/** The end of a message. Empty if there is no guess. */
export function didYouMean(guess: string | undefined): string {
  return guess === undefined ? "" : `; did you mean "${guess}"?`;
}

export const CONFIG_FLAGS = {
  profile: { type: "string" },
  config: { type: "string" },
  "no-config": { type: "boolean" },
} as const;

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
