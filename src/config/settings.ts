/** What configuration files say, once it has been checked. */

import type { FormatOptions } from "../format/options.js";

export interface Project {
  /** An absolute path. The patterns are relative to its folder. */
  file: string;
  options: FormatOptions;
  files?: string[];
  ignore?: string[];
  /** Set when the settings are another formatter's. */
  borrowed?: {
    section: string;
    keysWithoutEquivalent: string[];
    /** What a user of that formatter should be told. */
    note?: string;
  };
}

export interface Profile {
  name: string;
  /** An absolute path. */
  file: string;
  options: FormatOptions;
}

export interface Settings {
  project?: Project;
  /** The configuration holds profiles and nothing else, so it yields to another formatter's. */
  hasOnlyProfiles?: boolean;
  /** Of two with one name, the first counts. */
  profiles: Profile[];
}

export const NO_SETTINGS: Settings = { profiles: [] };
