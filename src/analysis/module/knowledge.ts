/** What a rule may need to know, and what the analysis says when it does not. */
import type { Expansion } from "../preprocess/source-file.js";

export type Knowledge =
  /** A form reaches the compiler as we read it. */
  | "formAsCompiled"
  /** The macros that a form uses can have those definitions together. */
  | "possibleMacros"
  /** No name in a form comes from a macro whose value is unknown. */
  | "everyName"
  /** A compiler can be asked for this set of branches, so its errors are real. */
  | "possibleBuild"
  /** These four: all that the build defines, or imports, is in sight. */
  | "everyFunction"
  | "everyRecord"
  | "everyType"
  | "everyMacro"
  /** No code out of sight declares a callback, or exports a function that could be one. */
  | "everyCallback"
  /** All the code that could use what the module defines or includes is in sight. */
  | "everyUse"
  /** The module exports only what its attributes list. */
  | "everyExport"
  /** Only Erlang code calls the module's functions, and not that of a NIF. */
  | "everyCaller";

/** The kinds of reason why something was not checked. Each has one step that mends it. */
export type Cause =
  | "missingHeader"
  | "missingModule"
  | "unknownContract"
  | "unknownTransform"
  | "knownTransform"
  | "undefinedMacro"
  | "otpMacro"
  | "condition"
  | "otherBuild"
  | "manyBranches"
  | "otherNode"
  | "unreadSetting"
  | "exportedByName"
  | "nif"
  | "exportAll"
  | "error"
  | "notBuilt"
  | "sample"
  | "grammar";

export interface Reason {
  cause: Cause;
  /** For the user, such as "the header a.hrl is not found". */
  text: string;
  /** Those that the user can define to remove it. */
  macros?: readonly string[];
}

/** Something that the analysis could not find out. */
export interface Gap {
  lacks: readonly Knowledge[];
  /** Absent where nothing that could be checked is passed over. */
  reason?: Reason;
  /** The only forms that it concerns. */
  forms?: ReadonlySet<Expansion>;
}

/** What is lacking where there is code that we cannot see. It is taken to leave ours as it is. */
export const UNSEEN_CODE: readonly Knowledge[] = [
  "everyFunction",
  "everyRecord",
  "everyType",
  "everyMacro",
  "everyCallback",
  "everyUse",
];

/** What is lacking where that code may rewrite ours too. */
export const ALL_ABOUT_CODE: readonly Knowledge[] = ["formAsCompiled", ...UNSEEN_CODE];

/** What it takes to say that a name in a form leads nowhere. */
export const SURE_NAMES: readonly Knowledge[] = ["formAsCompiled", "possibleBuild", "everyName"];

/** What a summary says of its module. For the rest, it leaves out or marks what is in doubt. */
export const OF_WHOLE_MODULES: readonly Knowledge[] = ["everyUse", "everyExport", "everyCaller"];

/** Whether no gap takes away any of `needs`: from `form`, or without one from all forms. */
export function isKnown(
  gaps: readonly Gap[],
  needs: readonly Knowledge[],
  form?: Expansion,
): boolean {
  for (const gap of gaps) {
    const applies = gap.forms === undefined || (form !== undefined && gap.forms.has(form));
    if (applies && gap.lacks.some((each) => needs.includes(each))) return false;
  }
  return true;
}

/** Ends a finding in code that the project's own build has off, where no one build can be named. */
export const IN_OTHER_BRANCH = " (when another branch is on)";
