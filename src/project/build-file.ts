/** What rebar3 or erlang.mk is told in one folder. Nothing is executed. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Defines } from "../analysis/preprocessor.js";
import { type Term, tupleOf } from "../terms/term.js";
import type { WrittenTerm } from "../terms/written-term.js";
import { consult, keyOf, listed, readText } from "./term-files.js";

export interface Profile {
  defines: Defines;
  options: Term[];
  /** These three are absolute. */
  includes: string[];
  sourceFolders: string[];
  extraFolders: string[];
  dependencies: string[];
}

export interface BuildFile {
  folder: string;
  /** The terms of rebar.config. */
  terms: WrittenTerm[];
  base: Profile;
  profiles: Map<string, Profile>;
  /** The text of the scripts and makefiles that may add to all this. */
  scripts: string;
}

export function hasBuildFile(folder: string): boolean {
  return (
    ["rebar.config", "rebar.config.script", "erlang.mk"].some((name) =>
      existsSync(join(folder, name)),
    ) || /^include .*erlang\.mk\b/m.test(readText(join(folder, "Makefile")))
  );
}

export function readBuildFile(folder: string, release: number): BuildFile {
  const terms = consult(join(folder, "rebar.config"));
  const makefile = readText(join(folder, "Makefile")).replace(/\\\r?\n/g, " ");
  const base = fromRebar(terms, folder, release);
  const profiles = new Map(
    listed(terms, "profiles").map((each) => [
      keyOf(each),
      fromRebar(each.parts[1]?.parts ?? [], folder, release),
    ]),
  );
  const others = ["rebar.config.script", "Emakefile", "mix.exs"].map((name) =>
    readText(join(folder, name)),
  );
  if (!/^include .*erlang\.mk\b/m.test(makefile)) {
    return { folder, terms, base, profiles, scripts: [...others, makefile].join("\n") };
  }
  const [plain, conditional] = splitAtConditions(makefile);
  profiles.set(
    "test",
    joined([profiles.get("test") ?? [], fromMake(plain, "TEST_", folder)].flat()),
  );
  const computed = plain.match(/^(?:TEST_)?ERLC_OPTS.*\$.*/gm) ?? [];
  const scripts = [...others, conditional, ...computed].join("\n");
  return { folder, terms, base: joined([base, fromMake(plain, "", folder)]), profiles, scripts };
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

function fromRebar(terms: readonly WrittenTerm[], folder: string, release: number): Profile {
  const options = listed(terms, "erl_opts");
  const machine = process.arch.replace("x64", "x86_64").replace("arm64", "aarch64");
  const platform = `${release}-${machine}-${process.platform}-64`;
  const defines = options.flatMap((option) => {
    const [tag, ...rest] = option.parts;
    const isOn =
      keyOf(tag) === "platform_define"
        ? matches(keyOf(rest.shift()), platform)
        : keyOf(tag) === "d";
    return isOn ? `${keyOf(rest[0])}=${rest[1]?.text ?? ""}` : [];
  });
  const folders = (key: string) =>
    listed([...terms, ...options], key).map((each) => resolve(folder, keyOf(each)));
  return {
    defines: definesOf(defines),
    options: options.map(({ term }) => term),
    includes: options.flatMap((each) =>
      keyOf(each) === "i" ? resolve(folder, keyOf(each.parts[1])) : [],
    ),
    sourceFolders: folders("src_dirs"),
    extraFolders: folders("extra_src_dirs"),
    dependencies: listed(terms, "deps").map(keyOf),
  };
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

function fromMake(makefile: string, prefix: string, folder: string): Profile {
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
    includes: after(/-I\s*(\S+)/g).map((each) => resolve(folder, each)),
    sourceFolders: [],
    extraFolders: [],
    dependencies: `${variable("DEPS")} ${variable("BUILD_DEPS")}`.match(/\S+/g) ?? [],
  };
}
