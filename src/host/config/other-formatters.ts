/** Translates the sections that other formatters keep in rebar.config. */

import type { FormatOptions } from "../../format/options/options.js";
import type { Entry } from "./entry.js";
import type { Project } from "./settings.js";
import { setProjectKey } from "./settings.js";

type Keys = Record<string, Parameters<typeof setProjectKey>[1]>;

/** A formatter's layout: what it does unasked, and our key for each of its own. */
interface Layout {
  options: FormatOptions;
  keys: Keys;
  note?: string;
}

interface OtherFormatter {
  layout: Layout;
  fileKeys: Keys;
  defaultFiles: string[];
  /** Which patterns hold in each application of the project, and not only at its root. */
  perApplication: "none" | "default" | "all";
}

const ERLFMT: Layout = {
  options: { style: "erlfmt" },
  keys: { print_width: "paper", require_pragma: "requirePragma" },
};
const STEAMROLLER: Layout = {
  options: { style: "steamroller" },
  keys: { line_length: "paper", indent: "indent" },
};
const REBAR3_FORMAT: Layout = {
  options: { style: "otp", paper: 100, ribbon: 90 },
  keys: { paper: "paper", ribbon: "ribbon", break_indent: "indent" },
  note: "the otp style, used for the format section of rebar.config, only resembles rebar3_format",
};

/** What rebar3_format's `formatter` key may choose. */
const LAYOUTS: Record<string, Layout> = {
  default_formatter: REBAR3_FORMAT,
  otp_formatter: { ...REBAR3_FORMAT, options: { style: "otp", paper: 80, ribbon: 56 } },
  erlfmt_formatter: ERLFMT,
  sr_formatter: STEAMROLLER,
};

/** By the name of the section. Where a file has several, the first one here counts. */
export const OTHER_FORMATTERS: Record<string, OtherFormatter> = {
  erlfmt: {
    layout: ERLFMT,
    fileKeys: { files: "files", exclude_files: "ignore" },
    defaultFiles: ["{src,include,test}/*.{hrl,erl,app.src}", "rebar.config"],
    perApplication: "none",
  },
  steamroller: {
    layout: STEAMROLLER,
    fileKeys: { inputs: "files" },
    defaultFiles: ["rebar.config", "{src,test,include}/*.{[he]rl,app.src}"],
    perApplication: "all",
  },
  format: {
    layout: REBAR3_FORMAT,
    fileKeys: { files: "files", ignore: "ignore" },
    defaultFiles: ["{src,include,test}/**/*.{[he]rl,app.src}", "{rebar,elvis,sys}.config"],
    perApplication: "default",
  },
};

/** `applications` are the patterns of the folders that rebar3 takes for applications. */
export function borrowProject(section: Entry, applications: string[]): Project {
  const other = OTHER_FORMATTERS[section.key];
  const isRebar3Format = section.key === "format";
  const entries = section
    .children()
    .flatMap((entry) => (isRebar3Format && entry.key === "options" ? entry.children() : entry));
  const choice = entries.find(
    ({ key, value }) => isRebar3Format && key === "formatter" && Object.hasOwn(LAYOUTS, `${value}`),
  );
  const layout = choice === undefined ? other.layout : LAYOUTS[`${choice.value}`];
  const keys = { ...other.fileKeys, ...layout.keys };
  const borrowed = {
    section: section.key,
    keysWithoutEquivalent: [] as string[],
    note: layout.note,
  };
  const project: Project = { file: section.file, options: { ...layout.options }, borrowed };
  for (const entry of entries) {
    if (Object.hasOwn(keys, entry.key)) setProjectKey(project, keys[entry.key], entry);
    else if (entry !== choice) borrowed.keysWithoutEquivalent.push(entry.key);
  }

  const patterns = project.files ?? other.defaultFiles;
  const repeats =
    other.perApplication === "all" || (other.perApplication === "default" && !project.files);
  const folders = repeats ? applications.filter((folder) => folder !== ".") : [];
  project.files = patterns.concat(
    folders.flatMap((folder) => patterns.map((pattern) => `${folder}/${pattern}`)),
  );
  return project;
}
