/** What the build tools are told in one folder. Nothing is executed. */
import { join, resolve } from "node:path";
import type { WrittenTerm } from "../../syntax/terms/written-term.js";
import { exists } from "../system/disk.js";
import { optionsNamedIn, readScript } from "./build-scripts.js";
import { UNKNOWN } from "./make/functions.js";
import { choosesDependencies, settingsOfMakefile } from "./make/make-settings.js";
import { Makefile } from "./make/makefile.js";
import { macrosNamedIn } from "./make/named-macros.js";
import { joined, NOTHING, type Profile, profileOfOptions } from "./profile.js";
import { type RebarConfig, rebarConfigOf } from "./rebar-config.js";
import { consult, consultWhole, keyOf, listed, namesIn, readText } from "./term-files.js";

export interface BuildFile extends RebarConfig {
  folder: string;
  /** The terms of rebar.config. */
  terms: readonly WrittenTerm[];
  /** What its scripts and makefiles may give the applications in the folders below. */
  passedDown: Profile[];
  /** Whether a script or a makefile decides which macros are defined. */
  choosesMacros: boolean;
  /** The names that it may give them. */
  chosenMacros: string[];
  choosesDependencies: boolean;
  /** Whether a script or a makefile compiles modules of its own choosing, we know not which. */
  choosesSources: boolean;
  /** Whether nothing but rebar3, without a script, builds here. */
  isRebarAlone: boolean;
  /** The makefile that includes erlang.mk. */
  erlangMk?: Makefile;
}

const MAKEFILES = ["GNUmakefile", "makefile", "Makefile", "Makefile.in", "Makefile.am"];
const SCRIPTS = ["rebar.config.script", "mix.exs"];
/** Those that say that more than rebar3 builds here. A `Makefile` often only calls rebar3. */
const OTHER_TOOLS = [...SCRIPTS, "Emakefile", "GNUmakefile", "Makefile.in", "Makefile.am"];
/** Such as `rebar.test.config`, which `REBAR_CONFIG` chooses. */
const OTHER_REBAR_CONFIG = /^rebar[\w.-]+\.config$|^rebar\.config\.(?!script$|orig$|bak$)\w+$/;

const INCLUDES_ERLANG_MK = /^ *-?include .*erlang\.mk\b/m;
const NAMES_MACROS = /\s-D|\{:?(d|platform_define)\s*,/;
const COMPILES = /\berlc\b|\bERLC\b|\s-make\b|\bmake:(all|files)\b|\bcompile:file\b/;
const NAMES_SOURCES = /src_dirs\b|\berlc_paths\b/;
/** Their rules are in files that a program writes, or they list modules by patterns. */
const LISTS_OF_SOURCES = ["Emakefile", "Makefile.in", "Makefile.am"];
const NAMES_DEPENDENCIES = /\bdeps\b.*[,:]|^\s*\w*DEPS\s*[+:?]?=/m;

export function hasBuildFile(folder: string): boolean {
  return (
    ["rebar.config", "rebar.config.script", "erlang.mk"].some((name) =>
      exists(join(folder, name)),
    ) || INCLUDES_ERLANG_MK.test(readText(join(folder, "Makefile")))
  );
}

/** Whether a folder has a file for some build tool, which need not build any Erlang. */
export function hasBuildScript(folder: string): boolean {
  return [...MAKEFILES, ...OTHER_TOOLS].some((name) => exists(join(folder, name)));
}

/** Whether something builds the `src` in this folder, if only a makefile of the project's own. */
export function hasAnyBuild(folder: string): boolean {
  return hasBuildFile(folder) || (exists(join(folder, "src")) && hasBuildScript(folder));
}

/** Whether a tool builds here whose folders of sources are known: rebar3, erlang.mk or Mix. */
export function hasKnownTool(folder: string): boolean {
  return hasBuildFile(folder) || exists(join(folder, "mix.exs"));
}

export function readBuildFile(folder: string, release: number): BuildFile {
  const names = namesIn(folder);
  const present = (list: string[]) => list.filter((name) => names.includes(name));
  const { terms, isWhole } = consultWhole(join(folder, "rebar.config"));
  const rebar = rebarConfigOf(terms, release);
  const makefiles = present(MAKEFILES).map((name) => new Makefile(folder, name));
  const erlangMk = makefiles.find(({ usesErlangMk }) => usesErlangMk);
  const made = makefiles.map((makefile) => ({
    ...settingsOfMakefile(makefile),
    // Beside rebar3, a makefile of the project's own is just one more way to build.
    isUsual: makefile.usesErlangMk || !names.includes("rebar.config"),
  }));
  const usual = made.filter(({ isUsual }) => isUsual);
  const scripts = present(SCRIPTS).map((name) => readScript(folder, name));
  const scripted = [
    ...scripts.map(({ text }) => text),
    ...textsForOthersIn(terms, names.includes("rebar.config.script")),
  ].join("\n");
  const programs = [
    scripted,
    ...makefiles.flatMap((each) => (each === erlangMk ? [] : each.texts)),
    ...present(["Emakefile"]).map((name) => readText(join(folder, name))),
  ].join("\n");
  // `configure` may put options into a makefile, and erlang.mk may be told to run any code.
  const mentions = [
    programs,
    ...(erlangMk?.texts ?? []),
    ...present(["configure.ac", "configure.in"]).map((name) => readText(join(folder, name))),
  ].join("\n");
  const unread = [
    ...scripts.flatMap((script) => script.unread),
    ...(isWhole ? [] : ["rebar.config has a syntax error"]),
  ];
  const conditional = made.flatMap(({ otherBuilds }) => otherBuilds);
  const mayBeAdded = [
    ...conditional,
    ...entriesOfEmakefile(folder),
    ...optionsNamedIn(mentions),
    ...(unread.length > 0 ? [{ ...NOTHING, unread }] : []),
  ];
  const ofOtherConfigs = names
    .filter((name) => OTHER_REBAR_CONFIG.test(name))
    .map((name) => rebarConfigOf(consult(join(folder, name)), release))
    .flatMap(({ base, profiles, otherBuilds }) => [base, ...profiles.values(), ...otherBuilds]);
  const test = joined([rebar.profiles.get("test") ?? NOTHING, ...usual.map((each) => each.test)]);
  const unusual = made.flatMap(({ isUsual, base, test }) => (isUsual ? [] : [base, test]));
  return {
    folder,
    terms,
    base: joined([rebar.base, ...usual.map(({ base }) => base)]),
    profiles: new Map([...rebar.profiles, ["test", test]]),
    otherBuilds: [...rebar.otherBuilds, ...ofOtherConfigs, ...unusual, ...mayBeAdded],
    passedDown: [...made.flatMap(({ base, test }) => [base, test]), ...mayBeAdded].map((each) => ({
      ...each,
      dependencies: [],
    })),
    choosesMacros:
      NAMES_MACROS.test(programs) ||
      conditional.some(({ defines }) => Object.keys(defines).length > 0),
    chosenMacros: [
      ...macrosNamedIn(programs),
      ...(NAMES_MACROS.test(scripted) ? namesOpenTo(scripted, terms) : []),
      ...mayBeAdded.flatMap(({ defines }) => Object.keys(defines)),
    ],
    choosesDependencies:
      NAMES_DEPENDENCIES.test(programs) || (!!erlangMk && choosesDependencies(erlangMk)),
    choosesSources:
      present(LISTS_OF_SOURCES).length > 0 ||
      scripts.some(({ text }) => NAMES_SOURCES.test(text)) ||
      textsForOthersIn(terms, false).length > 0 ||
      makefiles.some(({ recipes, variables }) =>
        recipes.some((recipe) => variables.mayMention(recipe, COMPILES)),
      ),
    isRebarAlone: !erlangMk && present(OTHER_TOOLS).length === 0,
    isRecursive: rebar.isRecursive,
    erlangMk,
  };
}

/** The value that a plain `make` gives a variable of an erlang.mk Makefile. Empty without one. */
export function makeVariable({ erlangMk }: BuildFile, name: string): string {
  return erlangMk?.variables.usual(`$(${name})`).trim() ?? "";
}

/** The folder that a variable such as `TEST_DIR` names there. Nothing without one, or if it is computed. */
export function makeFolder(file: BuildFile, name: string): string | undefined {
  const value = makeVariable(file, name);
  return value === "" || value.includes(UNKNOWN) ? undefined : resolve(file.folder, value);
}

/** A script can make a macro of any of its words, or of a quoted atom in the terms that it is given. */
function namesOpenTo(script: string, terms: readonly WrittenTerm[]): string[] {
  const quoted = terms.flatMap(({ text }) => text.match(/(?<=')\w+(?=')/g) ?? []);
  return [...(script.match(/\w+/g) ?? []), ...quoted];
}

/** The text of what rebar3 passes on unread: hooks that compile, and terms to which a script gives a meaning. */
function textsForOthersIn(terms: readonly WrittenTerm[], hasScript: boolean): string[] {
  const wrapped = (term: WrittenTerm): string[] =>
    keyOf(term).startsWith("if_") && !Array.isArray(term.term)
      ? [term.text]
      : keyOf(term) === "deps"
        ? []
        : term.parts.flatMap(wrapped);
  const hooks = [...listed(terms, "pre_hooks"), ...listed(terms, "post_hooks")];
  return [
    ...hooks.map(({ text }) => text).filter((text) => /\berlc\b|compile:file/.test(text)),
    ...(hasScript ? terms.flatMap(wrapped) : []),
  ];
}

/** An entry is `{Modules, Options}`, or only the modules. */
function entriesOfEmakefile(folder: string): Profile[] {
  const { terms, isWhole } = consultWhole(join(folder, "Emakefile"));
  const entries = terms.map(({ parts }) => profileOfOptions(parts[1]?.parts ?? []));
  return isWhole ? entries : [...entries, { ...NOTHING, unread: ["Emakefile has a syntax error"] }];
}
