/** What a rule may need to know, and what the analysis says when it does not. */
import type { Expansion } from "./source-file.js";

export type Knowledge =
  /** A form reaches the compiler as we read it. */
  | "formAsCompiled"
  /** A compiler can be asked for this set of branches, so its errors are real. */
  | "possibleBuild"
  /** These three: all that the build defines, or imports, is in sight. */
  | "everyFunction"
  | "everyRecord"
  | "everyMacro"
  /** All the code that could use what the module defines or includes is in sight. */
  | "everyUse"
  /** The module exports only what its attributes list. */
  | "everyExport"
  /** Only Erlang code calls the module's functions, and not that of a NIF. */
  | "everyCaller";

/** Something that the analysis could not find out. */
export interface Gap {
  lacks: readonly Knowledge[];
  /** For the user, such as "the header a.hrl is not found". Absent if it is not worth telling. */
  reason?: string;
  /** The only forms that it concerns. */
  forms?: ReadonlySet<Expansion>;
}

/** What is lacking where code that we cannot see may do anything. */
export const ALL_ABOUT_CODE: readonly Knowledge[] = [
  "formAsCompiled",
  "everyFunction",
  "everyRecord",
  "everyMacro",
  "everyUse",
];

/** The first gap that takes away some of `needs`: from `form`, or without one from all forms. */
export function gapIn(
  gaps: readonly Gap[],
  needs: readonly Knowledge[],
  form?: Expansion,
): Gap | undefined {
  for (const gap of gaps) {
    const applies = gap.forms === undefined || (form !== undefined && gap.forms.has(form));
    if (applies && gap.lacks.some((each) => needs.includes(each))) return gap;
  }
  return undefined;
}
