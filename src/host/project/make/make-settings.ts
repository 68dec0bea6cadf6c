/** What a makefile tells the compiler, be it erlang.mk's or a project's own. */
import { commonToAll } from "../../../common/collections.js";
import { type Profile, profileOfTexts, type Settings, variantsOf } from "../profile.js";
import { commandsIn, optionsOfFlags } from "./erlc-flags.js";
import { UNKNOWN, wordsOf } from "./functions.js";
import type { Makefile } from "./makefile.js";

/** The names by which makefiles commonly pass flags to `erlc`. */
const HOLDS_FLAGS = /^(TEST_)?(ERLC_?(OPTS|FLAGS)|ERL_COMPILE_FLAGS)$/;
/** The compiler itself reads this one. It holds a term, or a list of them. */
const HOLDS_TERMS = "ERL_COMPILER_OPTIONS";
const RUNS_ERLC = /^[@+(-]*(.*\/)?erlc(\.exe)?$/;

export function settingsOfMakefile(makefile: Makefile): Settings {
  const { variables, name, usesErlangMk } = makefile;
  // `ERLC` may be left to the environment, or be found by a command.
  const hasPlainCompiler = optionsOfErlcIn(variables.usual("$(ERLC)")).length > 0;
  const commands = makefile.recipes
    .filter((recipe) => variables.mayMention(recipe, /erlc|ERL_COMPILE/i))
    .map((recipe) => (hasPlainCompiler ? recipe : recipe.replace(/\$[({]ERLC[)}]/g, "erlc")))
    .map((recipe) => ({ usual: variables.usual(recipe), possible: variables.possible(recipe) }));
  const holders = variables.names.filter((each) => HOLDS_FLAGS.test(each) || each === HOLDS_TERMS);
  const usualIn = (isForTests: boolean) =>
    holders
      .filter((each) => each.startsWith("TEST_") === isForTests)
      .flatMap((each) => optionsIn(each, variables.usual(`$(${each})`)));
  const inEveryCommand = commonToAll(commands.flatMap(({ usual }) => optionsOfErlcIn(usual)));
  const usual = [...usualIn(false), ...((!usesErlangMk && inEveryCommand) || [])];
  const ofVariables = holders.flatMap((each) =>
    variables.possible(`$(${each})`).map((value) => optionsIn(each, value)),
  );
  const lines = commands.flatMap(({ usual, possible }) => [usual, ...possible]);
  const others = [...ofVariables, ...lines.flatMap(optionsOfErlcIn), ...lines.map(optionsSetIn)];
  const known = new Set([...usual, ...usualIn(true)]);
  const additions = others.map((options) => options.filter((each) => !known.has(each)));
  const distinct = new Map(additions.map((options) => [options.join(), options]));
  distinct.delete("");
  const withDependencies = (options: string[], prefix: string): Profile => {
    const names = ["DEPS", "BUILD_DEPS", "LOCAL_DEPS"].map((each) => `$(${prefix}${each})`);
    const dependencies = usesErlangMk ? wordsOf(variables.usual(names.join(" "))) : [];
    return { ...profileOfTexts([...new Set(options)], name), dependencies };
  };
  const otherBuilds = [...distinct.values()].flatMap((options) => variantsOf(options, name));
  const base = withDependencies(usual, "");
  const unread = [...makefile.unread].map((text) => text.replaceAll(UNKNOWN, "..."));
  return {
    base: { ...base, unread: [...base.unread, ...unread] },
    test: withDependencies(usualIn(true), "TEST_"),
    otherBuilds,
  };
}

/** Whether some condition gives an erlang.mk project other dependencies. */
export function choosesDependencies({ variables }: Makefile): boolean {
  const names = "$(DEPS) $(BUILD_DEPS) $(LOCAL_DEPS) $(TEST_DEPS)";
  const usual = wordsOf(variables.usual(names));
  return variables
    .possible(names)
    .flatMap(wordsOf)
    .some((name) => !usual.includes(name));
}

function optionsIn(variable: string, value: string): string[] {
  if (variable === HOLDS_TERMS) return value.trim() === "" ? [] : [value];
  return optionsOfFlags(commandsIn(value.replaceAll("\n", " ")).flat());
}

/** For each `erlc` that a line runs. */
function optionsOfErlcIn(line: string): string[][] {
  return commandsIn(line).flatMap((words) => {
    const at = words.findIndex((word) => RUNS_ERLC.test(word) && !word.includes("="));
    const isMention = /^[@-]*(echo|printf|which|command|type)$/.test(words[0] ?? "");
    return at < 0 || isMention ? [] : [optionsOfFlags(words.slice(at + 1))];
  });
}

/** Those that a line passes on in a variable, as `$(MAKE) ERLC_OPTS=+export_all` does. */
function optionsSetIn(line: string): string[] {
  return commandsIn(line)
    .flat()
    .flatMap((word) => {
      const [, name = "", value] = /^[@-]*(\w+)\+?=(.*)/s.exec(word) ?? [];
      return HOLDS_FLAGS.test(name) || name === HOLDS_TERMS ? optionsIn(name, value) : [];
    });
}
