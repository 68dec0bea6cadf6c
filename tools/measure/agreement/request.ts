import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { describeError, UserError } from "../../../src/host/system/errors.js";
import { isFolder } from "../../../src/host/system/paths.js";
import { MEASUREMENTS, type MeasurementName } from "./measurements.js";

export const USAGE = `Usage: npm run agreement -- DIR [OPTION...]

Measures how closely Platen agrees with erlfmt on the .erl and .hrl files under DIR,
which is only read.

  --measure NAME      restoring, fresh (needs erlfmt on PATH) or stability. Default: all
  --width N           Default: 100
  --exclude GLOB      Leave out these files or folders, named from DIR
  --show N            Print the N shortest forms that differ, for each figure
  --at-least PERCENT  Exit 1 if a figure is lower. An unstable form always exits 1

--measure, --width and --exclude may be repeated.`;

export interface Request {
  folder: string;
  measurements: MeasurementName[];
  widths: number[];
  excludes: string[];
  shownMisses: number;
  leastPercentage: number;
}

/** Throws a `UserError` for anything wrong. */
export function parseRequest(args: string[]): Request {
  const { values, positionals } = splitArguments(args);
  if (positionals.length !== 1) throw new UserError(`name one folder\n\n${USAGE}`);
  // npm runs scripts in the package's folder, and records where it was called.
  const folder = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
  if (!isFolder(folder)) throw new UserError(`${folder} is not a folder`);
  return {
    folder,
    measurements: (values.measure ?? Object.keys(MEASUREMENTS)).map(measurementName),
    widths: (values.width ?? ["100"]).map((text) => number("width", text, /^[1-9]\d{0,5}$/)),
    excludes: values.exclude ?? [],
    shownMisses: number("show", values.show ?? "0", /^\d+$/),
    leastPercentage: number("at-least", values["at-least"] ?? "0", /^\d+(\.\d+)?$/),
  };
}

function splitArguments(args: string[]) {
  const options = {
    measure: { type: "string", multiple: true },
    width: { type: "string", multiple: true },
    exclude: { type: "string", multiple: true },
    show: { type: "string" },
    "at-least": { type: "string" },
  } as const;
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UserError(`${describeError(error).split(/\.\s/)[0]}\n\n${USAGE}`);
  }
}

function measurementName(name: string): MeasurementName {
  if (Object.hasOwn(MEASUREMENTS, name)) return name as MeasurementName;
  const names = Object.keys(MEASUREMENTS).join(", ");
  throw new UserError(`--measure must be one of ${names}, not "${name}"`);
}

function number(flag: string, text: string, shape: RegExp): number {
  if (shape.test(text)) return Number(text);
  throw new UserError(`--${flag} cannot be "${text}"`);
}
