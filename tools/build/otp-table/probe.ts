/** Holds what the table says of a function against what an installed OTP does. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  ANY_VALUE,
  bitsOf,
  EXITS,
  type OutcomeName,
  VALUES,
} from "../../../src/analysis/code/outcome-bits.js";
import type { RemoteId } from "../../../src/analysis/ids.js";
import { scratchFolder } from "../../otp.js";
import { PROJECT_ROOT } from "../../project.js";

const WITHOUT_EFFECTS = `array base64 binary calendar dict gb_sets gb_trees lists maps math orddict
  ordsets proplists queue re sets string unicode uri_string`.split(/\s+/);
const HARMLESS =
  /^erlang:(\w+_to_\w+|is_\w+|\w*size|abs|ceil|floor|round|trunc|float|length|element|hd|tl|m(ax|in)|binary_part|(un)?register)\/|^ets:(delete|insert(_new)?|lookup(_element)?|member|update_counter|tab2list|match(_object)?)\//;
/** With more, there are too many lists of arguments. */
const MOST_ARGUMENTS = 3;

/** Whether it does no harm to call it with anything. */
export function canProbe(id: RemoteId): boolean {
  const isHarmless = WITHOUT_EFFECTS.includes(id.module) || HARMLESS.test(`${id}`);
  return isHarmless && id.local.arity <= MOST_ARGUMENTS;
}

/** For each function, the names of its outcomes, and of its errors: `badarg`, `undef` or `error`. */
export function probe(escript: string, ids: readonly RemoteId[]): string[][] {
  const list = join(scratchFolder(), "functions");
  const terms = ids.map(({ module, local }) => `{'${module}', '${local.name}', ${local.arity}}.\n`);
  writeFileSync(list, terms.join(""));
  const script = join(PROJECT_ROOT, "tools/build/otp-table/probe.escript");
  const lines = execFileSync(escript, [script, list], { encoding: "utf8" }).trimEnd().split("\n");
  if (lines.length !== ids.length) throw new Error("the probe has not answered for each function");
  return lines.map((line) => line.split(" "));
}

/** Those of the `seen` outcomes that `bits` do not allow. */
export function surprisesIn(seen: readonly string[], bits: number): OutcomeName[] {
  let allowed = bits;
  if (bits & ANY_VALUE) allowed |= VALUES;
  if (bits & bitsOf("other")) allowed |= VALUES & ~ANY_VALUE;
  if (bits & bitsOf("atom")) allowed |= bitsOf("true", "false", "ok");
  if (bits & EXITS) allowed |= EXITS;
  const outcomes = seen.filter((name) => !/^(badarg|undef|error)$/.test(name)) as OutcomeName[];
  return outcomes.filter((name) => !(allowed & bitsOf(name)));
}
