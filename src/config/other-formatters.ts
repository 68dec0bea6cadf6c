/** Translates the sections that other formatters keep in rebar.config. */

import type { StyleName } from "../layout/style.js";
import type { Entry } from "./entry.js";
import type { Project } from "./settings.js";
import { setProjectKey } from "./validate.js";

interface OtherFormatter {
  style: StyleName;
  /** Our key for each of theirs. `nested` marks a key whose value holds more of them. */
  keys: Record<string, Parameters<typeof setProjectKey>[1] | "nested">;
}

/** By the name of the section. Where a file has several, the first one here counts. */
export const OTHER_FORMATTERS: Record<string, OtherFormatter> = {
  erlfmt: {
    style: "erlfmt",
    keys: {
      files: "files",
      exclude_files: "ignore",
      print_width: "paper",
      require_pragma: "requirePragma",
    },
  },
  steamroller: {
    style: "steamroller",
    keys: { inputs: "files", line_length: "paper", indent: "indent" },
  },
  format: {
    style: "otp",
    keys: {
      files: "files",
      ignore: "ignore",
      options: "nested",
      paper: "paper",
      ribbon: "ribbon",
      break_indent: "indent",
    },
  },
};

export function borrowProject(section: Entry): Project {
  const { style, keys } = OTHER_FORMATTERS[section.key];
  const borrowed = { section: section.key, keysWithoutEquivalent: [] as string[] };
  const project: Project = { file: section.file, options: { style }, borrowed };

  function translate(entry: Entry): void {
    const key = Object.hasOwn(keys, entry.key) ? keys[entry.key] : undefined;
    if (key === undefined) borrowed.keysWithoutEquivalent.push(entry.key);
    else if (key === "nested") entry.children().forEach(translate);
    else setProjectKey(project, key, entry);
  }

  section.children().forEach(translate);
  return project;
}
