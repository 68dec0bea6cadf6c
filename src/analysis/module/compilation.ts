/** How a project compiles a module. */
import type { Term } from "../../syntax/terms/term.js";
import type { Choice, Defines } from "../preprocess/preprocessor.js";

export interface Compilation extends Choice {
  /** The oldest release that the project supports. A fix writes nothing that this one lacks. */
  oldestRelease: number;
  /** Whether that is only the installed release, since the project names none. */
  isOldestGuessed?: boolean;
  /** The release whose deprecations count: the one that an upgrade moves to, or else `release`. */
  targetRelease: number;
  /** Whether the project moves to `targetRelease`, so that no later release counts. */
  isUpgrade?: boolean;
  /** The defines of each other profile. Those of one are on together. */
  profiles: Defines[];
  options: Term[];
  /** The macros that the platform decides, which may depend on each other. */
  platformMacros: string[];
  /** The parse transforms that only some profile has. */
  otherTransforms: string[];
  /** The parse transforms that the project says change nothing which a rule looks at. */
  harmlessTransforms: string[];
  /** Whether some profile compiles it with `export_all`. */
  mayExportAll: boolean;
  /** Whether a script or a makefile may define macros that we cannot see. */
  mayDefineMore: boolean;
  /** The names that a script or a makefile may define, we cannot tell when. */
  chosenMacros: string[];
  /** Those of `defines` that the user has said the build defines. */
  givenMacros: string[];
  /** For the user: each setting of the build that could not be read, and so may be any option. */
  unreadSettings: string[];
  /** The names of the headers for which another build may take another file. */
  ambiguousHeaders: string[];
  /** Patterns for the names of functions that some build exports, beyond EUnit's usual ones. */
  exportedNames: string[];
}

/** Whether a script or a makefile may define a macro that the project's own build is read without. */
export function isUndecided(name: string, { chosenMacros, defines }: Compilation): boolean {
  return name !== "TEST" && !(name in defines) && chosenMacros.includes(name);
}

/** As `erlc` compiles a module when it is told nothing. */
export function plainCompilation(release: number): Compilation {
  return {
    release,
    oldestRelease: release,
    targetRelease: release,
    defines: {},
    profiles: [],
    options: [],
    platformMacros: [],
    otherTransforms: [],
    harmlessTransforms: [],
    mayExportAll: false,
    mayDefineMore: false,
    chosenMacros: [],
    givenMacros: [],
    unreadSettings: [],
    ambiguousHeaders: [],
    exportedNames: [],
  };
}
