// Both are put in by the build.
declare const PLATEN_VERSION: string;
declare const PLATEN_BUILD: string;

export const VERSION = PLATEN_VERSION;
/** A hash of the source that this command was built from. */
export const BUILD = PLATEN_BUILD;
