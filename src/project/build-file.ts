/** What rebar3 or erlang.mk is told in one folder. Nothing is executed. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Defines } from "../analysis/preprocessor.js";
import { type Term, tupleOf } from "../terms/term.js";
import type { WrittenTerm } from "../terms/written-term.js";
import { consult, keyOf, listed, readText, valuesOf } from "./term-files.js";

export interface SourceFolder {
  name: string;
  isRecursive: boolean;
}

export interface Profile {
  defines: Defines;
  options: Term[];
  /** These three are as they are written, and so mostly relative. */
  includes: string[];
  sourceFolders: SourceFolder[];
  extraFolders: SourceFolder[];
  dependencies: string[];
}

export interface BuildFile {
  folder: string;
  /** The terms of rebar.config. */
  terms: readonly WrittenTerm[];
  base: Profile;
  profiles: Map<string, Profile>;
  /** The text of the scripts and makefiles that may add to all this. */
  scripts: string;
  /** Whether nothing but rebar3, without a script, builds here. */
  isRebarAlone: boolean;
  /** Whether the folders below a source folder are compiled, where that does not say. */
  isRecursive: boolean;
  /** What its `overrides` add to the settings of an application. */
  overridesFor(application: string): BuildFile[];
}

/** What may set options for the compiler in ways that only running it would tell. */
const SCRIPTS = [
  "rebar.config.script",
  "Emakefile",
  "mix.exs",
  "Makefile.in",
  "Makefile.am",
  "GNUmakefile",
];

const INCLUDES_ERLANG_MK = /^include .*erlang\.mk\b/m;

export function hasBuildFile(folder: string): boolean {
  return (
    ["rebar.config", "rebar.config.script", "erlang.mk"].some((name) =>
      existsSync(join(folder, name)),
    ) || INCLUDES_ERLANG_MK.test(readText(join(folder, "Makefile")))
  );
}

/** Whether something builds the `src` in this folder, if only a makefile of the project's own. */
export function hasAnyBuild(folder: string): boolean {
  const has = (name: string) => existsSync(join(folder, name));
  return hasBuildFile(folder) || (has("src") && ["Makefile", ...SCRIPTS].some(has));
}

export function readBuildFile(folder: string, release: number): BuildFile {
  const rebar = fromRebarConfig(consult(join(folder, "rebar.config")), folder, release);
  const makefile = readMakefile(join(folder, "Makefile"));
  const others = SCRIPTS.map((name) => readText(join(folder, name)));
  if (!INCLUDES_ERLANG_MK.test(makefile)) {
    // A script may give a meaning to any term, such as a define under a condition of its own.
    const scripted = others[0] === "" ? [] : rebar.terms.flatMap(unreadOptionsIn);
    const scripts = [...others, ...scripted, makefile].join("\n");
    return { ...rebar, scripts, isRebarAlone: others.join("") === "" };
  }
  const [plain, conditional] = splitAtConditions(makefile);
  const profiles = new Map(rebar.profiles);
  profiles.set("test", joined([profiles.get("test") ?? [], fromMake(plain, "TEST_")].flat()));
  const computed =
    plain.match(/^(?:\w*ERLC_OPTS.*\$|\w+_ERLC_OPTS.*(?:-D|parse_transform)).*/gm) ?? [];
  const unread = computed.filter((line) => line.includes("$") || !line.startsWith("TEST_"));
  const scripts = [...others, conditional, ...unread].join("\n");
  return {
    ...rebar,
    base: joined([rebar.base, fromMake(plain, "")]),
    profiles,
    scripts,
    isRebarAlone: false,
  };
}

/** The value that an erlang.mk Makefile gives a variable outside any condition. Empty without one. */
export function makeVariable({ folder }: BuildFile, name: string): string {
  const makefile = readMakefile(join(folder, "Makefile"));
  if (!INCLUDES_ERLANG_MK.test(makefile)) return "";
  const settings = splitAtConditions(makefile)[0].matchAll(
    new RegExp(`^${name}\\s*([+:?]?)=(.*)`, "gm"),
  );
  return [...settings]
    .reduce(
      (value, [, how, text]) =>
        how === "+" ? `${value} ${text}` : how === "?" ? value || text : text,
      "",
    )
    .trim();
}

function readMakefile(path: string): string {
  return readText(path).replace(/\\\r?\n/g, " ");
}

function fromRebarConfig(
  terms: readonly WrittenTerm[],
  folder: string,
  release: number,
): BuildFile {
  const isRecursive = recursionIn(listed(terms, "erlc_compiler")) ?? true;
  const profileOf = (own: readonly WrittenTerm[]) => fromRebar(own, release, isRecursive);
  return {
    folder,
    terms,
    base: profileOf(terms),
    profiles: new Map(
      listed(terms, "profiles").map((each) => [keyOf(each), profileOf(each.parts[1]?.parts ?? [])]),
    ),
    scripts: "",
    isRebarAlone: true,
    isRecursive,
    overridesFor: (application) =>
      listed(terms, "overrides")
        .filter((each) => /^(add|override)$/.test(keyOf(each)))
        .filter(({ parts }) => parts.length === 2 || keyOf(parts[1]) === application)
        .map(({ parts }) => fromRebarConfig(parts.at(-1)?.parts ?? [], folder, release)),
  };
}

function recursionIn(options: readonly WrittenTerm[]): boolean | undefined {
  const [value] = valuesOf(options, "recursive");
  return value && value.term !== "false";
}

/** The text of the compiler's options that are wrapped in something which rebar3 does not know. */
function unreadOptionsIn(section: WrittenTerm): string[] {
  if (keyOf(section).startsWith("if_")) return [section.text];
  return listed([section], "erl_opts").flatMap((each) =>
    keyOf(each).startsWith("if_") ? each.text : [],
  );
}

export function joined(profiles: readonly Profile[]): Profile {
  return {
    defines: Object.assign({}, ...profiles.map(({ defines }) => defines)),
    options: profiles.flatMap(({ options }) => options),
    includes: profiles.flatMap(({ includes }) => includes),
    sourceFolders: profiles.flatMap(({ sourceFolders }) => sourceFolders),
    extraFolders: profiles.flatMap(({ extraFolders }) => extraFolders),
    dependencies: profiles.flatMap(({ dependencies }) => dependencies),
  };
}

/** Each is `NAME` or `NAME=TERM`, as after erlc's `-D`. */
export function definesOf(flags: readonly string[]): Defines {
  return Object.fromEntries(
    flags.map((flag) => {
      const [name, ...value] = flag.split("=");
      return [name, value.join("=") || "true"];
    }),
  );
}

function fromRebar(terms: readonly WrittenTerm[], release: number, isRecursive: boolean): Profile {
  const options = listed(terms, "erl_opts");
  const platform = `${release}.0-${architecture()}-64`;
  const defines = options.flatMap((option) => {
    const [tag, ...rest] = option.parts;
    const isOn =
      keyOf(tag) === "platform_define"
        ? matches(keyOf(rest.shift()), platform)
        : keyOf(tag) === "d";
    return isOn ? `${keyOf(rest[0])}=${rest[1]?.text ?? ""}` : [];
  });
  const folders = (key: string) =>
    listed([...terms, ...options], key).map((each) => ({
      name: keyOf(each),
      isRecursive: recursionIn(each.parts[1]?.parts ?? []) ?? isRecursive,
    }));
  return {
    defines: definesOf(defines),
    options: options.map(({ term }) => term),
    includes: options.flatMap((each) => (keyOf(each) === "i" ? keyOf(each.parts[1]) : [])),
    sourceFolders: folders("src_dirs"),
    extraFolders: folders("extra_src_dirs"),
    dependencies: listed(terms, "deps").map(keyOf),
  };
}

/** As `erlang:system_info(system_architecture)` has it, for `platform_define`. */
function architecture(): string {
  const machine = process.arch.replace("x64", "x86_64").replace("arm64", "aarch64");
  if (process.platform === "win32") return "win32";
  if (process.platform === "darwin") return `${machine}-apple-darwin`;
  const vendor = machine === "x86_64" ? "pc" : "unknown";
  return process.platform === "linux"
    ? `${machine}-${vendor}-linux-gnu`
    : `${machine}-unknown-${process.platform}`;
}

function matches(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern).test(text);
  } catch {
    // The macro is then off, and its branches are still read.
    return false;
  }
}

/** The lines of a makefile outside any condition, and those within one. */
function splitAtConditions(makefile: string): string[] {
  const parts = ["", ""];
  let depth = 0;
  for (const line of makefile.split(/\r?\n/)) {
    if (/^\s*ifn?(eq|def)\b/.test(line)) depth++;
    parts[depth > 0 ? 1 : 0] += `${line.replace(/#.*/, "")}\n`;
    if (/^\s*endif\b/.test(line)) depth--;
  }
  return parts;
}

function fromMake(makefile: string, prefix: string): Profile {
  const variable = (name: string) =>
    [...makefile.matchAll(new RegExp(`^${prefix}${name}\\s*[+:?]?=(.*)`, "gm"))]
      .map((match) => match[1])
      .join(" ");
  const flags = variable("ERLC_OPTS").replaceAll("$(CURDIR)", ".");
  const after = (pattern: RegExp) => [...flags.matchAll(pattern)].map((match) => match[1]);
  return {
    defines: definesOf(after(/(?:^|\s)-D\s*(\w+(?:=[\w.]+)?)(?!\S)/g)),
    options: [
      ...after(/\+(\w+)/g),
      ...after(/parse_transform\s*,\s*(\w+)/g).map((name) => tupleOf("parse_transform", name)),
    ],
    includes: after(/-I\s*(\S+)/g),
    sourceFolders: [],
    extraFolders: [],
    dependencies: ["DEPS", "BUILD_DEPS", "LOCAL_DEPS"].map(variable).join(" ").match(/\S+/g) ?? [],
  };
}
