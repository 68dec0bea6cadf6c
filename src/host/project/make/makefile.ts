/** A makefile with all that it includes, in every branch. Nothing is executed. */
import { basename, join, resolve } from "node:path";
import { foldersInRepository, isFile } from "../../system/paths.js";
import { readText } from "../term-files.js";
import { filesMatching, UNKNOWN, wordsOf } from "./functions.js";
import { type Assignment, type Condition, type Statement, statementsIn } from "./statements.js";
import { argumentsIn, Variables } from "./variables.js";

/** Whether a plain `make` comes to a statement: `always` as every other run does, or `maybe`. */
type Reach = "always" | "usually" | "maybe" | "otherwise";

/** Plugins of erlang.mk that give the compiler no options, and so need not be on disk. */
const QUIET_PLUGINS = ["ci.erlang.mk", "elvis_mk", "platen"];
const MAY_SET_OPTIONS = /erlc|ERLC|ERL_COMPILE|\binclude\s|\s-[DI]|[\s,][+]['"{$a-z]/;
const FOLDERS_OF_AUTOMAKE = ["srcdir", "builddir", "top_srcdir", "top_builddir"];
const MOST_FILES = 500;
const MOST_EVAL_DEPTH = 8;

export class Makefile {
  readonly variables: Variables;
  readonly recipes: string[] = [];
  /** That of each file, but for erlang.mk itself and for comments. */
  readonly texts: string[] = [];
  /** What could not be read, and so may set anything. */
  readonly unread = new Set<string>();
  usesErlangMk = false;
  private readonly forTargets: Assignment[] = [];
  private readonly open: string[] = [];
  private readonly evaluated = new Set<string>();
  private reach: Reach = "always";
  private evalDepth = 0;

  constructor(
    readonly folder: string,
    readonly name: string,
  ) {
    this.variables = new Variables(folder, (text, isUsual) => this.evaluate(text, isUsual));
    const builtIn = { CURDIR: folder, PWD: folder, MAKE: "make" };
    for (const [variable, text] of Object.entries(builtIn)) this.variables.set(variable, text);
    for (const variable of name.endsWith(".am") ? FOLDERS_OF_AUTOMAKE : [])
      this.variables.setDefault(variable, configured(variable, folder));
    this.read(join(folder, name), "always");
    // What is expanded from now on is a recipe, and runs only for some target.
    this.reach = "otherwise";
    for (const each of this.forTargets) this.variables.assign(each, false, false);
  }

  private read(path: string, reach: Reach): void {
    if (this.open.includes(path)) return;
    if (this.texts.length > MOST_FILES) {
      this.unread.add(`${this.name} includes too many files`);
      return;
    }
    const written = readText(path);
    // What `configure` fills in.
    const text = /\.(in|am)$/.test(path)
      ? written.replace(/@(\w+)@/g, (_, name) => configured(name, this.folder))
      : written;
    this.texts.push(text.replace(/^\s*#.*/gm, ""));
    this.variables.set("MAKEFILE_LIST", `${this.variables.usual("$(MAKEFILE_LIST)")} ${path}`);
    this.open.push(path);
    this.follow(statementsIn(text), reach);
    this.open.pop();
  }

  private follow(statements: readonly Statement[], reach: Reach): void {
    const { variables } = this;
    const isUsual = reach === "always" || reach === "usually";
    for (const statement of statements) {
      this.reach = reach;
      if (statement.kind === "recipe") this.recipes.push(statement.text);
      else if (statement.kind === "include") this.include(statement, reach);
      else if (statement.kind === "condition") {
        const holds = this.holds(statement);
        this.follow(statement.ifTrue, within(reach, holds));
        this.follow(statement.ifFalse, within(reach, holds === undefined ? holds : !holds));
      } else if (statement.kind === "expansion") {
        if (!variables.mayMention(statement.text, /\beval\s/)) continue;
        variables.usual(statement.text);
        // Templates of rules are large, and their variants are of no interest.
        if (variables.mayMention(statement.text, MAY_SET_OPTIONS))
          variables.possible(statement.text);
      } else if (statement.isForTarget) this.forTargets.push(statement);
      else variables.assign(statement, isUsual, reach === "always");
    }
  }

  private evaluate(text: string, isUsual: boolean): void {
    const { reach } = this;
    if (this.evaluated.has(text) && !isUsual) return;
    this.evaluated.add(text);
    const statements = statementsIn(text);
    const isUnknown = (each: Statement) =>
      each.kind === "expansion" && each.text.startsWith(UNKNOWN);
    if (statements.some(isUnknown) || this.evalDepth === MOST_EVAL_DEPTH)
      this.unread.add(`${this.name} evaluates text that is only known when it runs`);
    if (this.evalDepth < MOST_EVAL_DEPTH) {
      this.evalDepth++;
      this.follow(statements, within(reach, isUsual));
      this.evalDepth--;
    }
    this.reach = reach;
  }

  /** For a plain `make`. Nothing if only running something would tell. */
  private holds({ directive, test }: Condition): boolean | undefined {
    const quoted = /^(["'])(.*?)\1\s+(["'])(.*)\3$/.exec(test);
    const sides = directive.endsWith("def")
      ? [`$(${test})`, ""]
      : quoted
        ? [quoted[2], quoted[4]]
        : argumentsIn(test.slice(1, -1), 2);
    const [left, right = ""] = sides.map((side) => this.variables.usual(side.trim()));
    if ((left + right).includes(UNKNOWN)) return undefined;
    return (left === right) === (directive === "ifeq" || directive === "ifndef");
  }

  private include({ names, isOptional }: { names: string; isOptional: boolean }, reach: Reach) {
    const usual = wordsOf(this.variables.usual(names));
    const all = new Set([...usual, ...this.variables.possible(names).flatMap(wordsOf)]);
    for (const name of all) {
      const own = usual.includes(name) ? reach : within(reach, false);
      if (basename(name) === "erlang.mk") this.includeErlangMk(own);
      // The compiler writes such files, which say what depends on what.
      else if (/\.(d|P\w*)$/.test(name)) continue;
      else if (name.includes(UNKNOWN))
        this.unread.add(`${this.name} includes ${names}, whose name is only known when it runs`);
      else {
        // Until `configure` has run, there is only the file that it makes this one from.
        const found =
          [name, `${name}.in`]
            .map((each) => filesMatching(each, this.folder))
            .find(({ length }) => length > 0) ?? [];
        for (const each of found) this.read(resolve(this.folder, each), own);
        if (found.length === 0 && !isOptional && own !== "otherwise")
          this.unread.add(`${this.name} includes ${names}, which is not found`);
      }
    }
  }

  /** What its manual says that it does, as far as the compiler's options go. */
  private includeErlangMk(reach: Reach): void {
    if (this.usesErlangMk) return;
    this.usesErlangMk = true;
    const { variables, folder } = this;
    const defaults = {
      ...{ ERLC_OPTS: "", TEST_ERLC_OPTS: "", comma: ",", space: " " },
      ...{ PROJECT: basename(folder), DEPS_DIR: join(folder, "deps") },
      ...{ APPS_DIR: join(folder, "apps"), TEST_DIR: join(folder, "test") },
    };
    for (const [name, text] of Object.entries(defaults)) variables.setDefault(name, text);
    this.includePlugins("$(DEP_EARLY_PLUGINS)", "early-plugins.mk", reach);
    this.includePlugins("$(DEP_PLUGINS)", "plugins.mk", reach);
  }

  private includePlugins(list: string, defaultFile: string, reach: Reach): void {
    const { variables, folder } = this;
    for (const plugin of new Set(variables.possible(list).flatMap(wordsOf))) {
      const [application, ...rest] = plugin.split("/");
      const shelves = [...variables.possible("$(DEPS_DIR)"), variables.usual("$(APPS_DIR)")];
      const homes = [
        ...(application === variables.usual("$(PROJECT)") ? [folder] : []),
        // An application that another builds shares that one's dependencies.
        ...[...shelves, "..", "../../deps"].map((shelf) => resolve(folder, shelf, application)),
      ];
      const path = homes.map((home) => join(home, rest.join("/") || defaultFile)).find(isFile);
      if (path !== undefined) this.read(path, reach);
      else if (!QUIET_PLUGINS.includes(application))
        this.unread.add(`${this.name} loads the plugin ${plugin}, which is not on disk`);
    }
  }
}

function configured(name: string, folder: string): string {
  if (/^(abs_)?top_(src|build)dir$/.test(name)) {
    const hasSource = (each: string) =>
      ["ac", "in"].some((end) => isFile(join(each, `configure.${end}`)));
    return foldersInRepository(folder).find(hasSource) ?? UNKNOWN;
  }
  if (name === "ERLC") return "erlc";
  return /^(abs_)?(src|build)dir$/.test(name) ? "." : UNKNOWN;
}

/** The reach of a branch, by whether a plain `make` takes it. */
function within(outer: Reach, isTaken: boolean | undefined): Reach {
  if (outer === "otherwise" || isTaken === false) return "otherwise";
  return outer === "maybe" || isTaken === undefined ? "maybe" : "usually";
}
