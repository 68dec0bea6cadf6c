/** A few generated forms with random white space, and numbered comments in some of the gaps. */
import fc from "fast-check";
import { deriveForm, written } from "../generated/derive.js";
import { Spacing } from "../generated/spacing.js";
import { anyChoices, Tape } from "./tape.js";

const SIZES = [10, 20, 40, 80, 160];

export const anyProgram = programs(true);
/** Only these have the rarest syntax. */
export const anyProgramWithoutMacros = programs(false);

/** The gaps have a tape of their own, so that they can shrink while the forms stay. */
function programs(hasMacros: boolean): fc.Arbitrary<string> {
  return fc
    .tuple(anyChoices(1500), anyChoices(600))
    .map(([structure, gaps]) => writeProgram(new Tape(structure), new Tape(gaps), hasMacros));
}

function writeProgram(structure: Tape, gaps: Tape, hasMacros: boolean): string {
  const spacing = new Spacing(gaps, { hasOptOuts: gaps.oneIn(8) });
  const forms = Array.from({ length: 1 + structure.below(2) }, () => {
    const form = written(deriveForm(structure, spacing, { hasMacros, sizes: SIZES }));
    return form + (spacing.gap() || " ");
  });
  return forms.join("");
}
