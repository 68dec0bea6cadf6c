/** A module in all its builds: the model that the rules read. */

import { memoized } from "../common/memoized.js";
import { type Term, Tuple } from "../common/term.js";
import { Token } from "../syntax/token.js";
import { BuildView, describeChoice, doubtOfTransforms, type Understood } from "./build-view.js";
import { followsCallee, type Macro } from "./macros.js";
import {
  type Choice,
  type Defines,
  type Host,
  includeOf,
  type Preprocessor,
  UNKNOWN_VALUE,
} from "./preprocessor.js";
import type { Reading, SourceFile, SourceForm } from "./source-file.js";
import { nameIn, type Word } from "./words.js";

/** How the project compiles a module. */
export interface Compilation extends Choice {
  /** The defines of each other profile. Those of one are on together. */
  profiles: Defines[];
  options: Term[];
  /** The macros that the platform decides, which may depend on each other. */
  platformMacros: string[];
  /** The parse transforms that only some profile has. */
  otherTransforms: string[];
  /** Whether some profile compiles it with `export_all`. */
  mayExportAll: boolean;
  /** Whether a script or a makefile may define macros that we cannot see. */
  mayDefineMore: boolean;
}

export interface ModuleHost extends Host {
  isOwn(file: SourceFile): boolean;
}

/** Past this, what is still switched off only keeps alive what it names. */
const MOST_BUILDS = 32;

const NO_NAMES: ReadonlySet<string> = new Set();

export class Module {
  /** The project's own comes first. */
  readonly builds: BuildView[] = [];
  /** Its own, and each that it includes in any branch. */
  readonly files = new Set<SourceFile>();
  /** Every reading of every form, in any build or in none. */
  readonly forms: Understood[];
  readonly name: string;
  /** Why none of it can be called dead. */
  readonly blindness: string | undefined;
  /** Why any of its functions may be called from outside, whatever it exports. */
  readonly openness: string | undefined;
  /** The names in what could not be read, each of which may be a use. */
  readonly mentions = new Set<string>();
  /** Of its own forms that could not be read. */
  readonly unreadLines: number[];
  /** The names in its includes that lead to no file. */
  readonly lostIncludes = new Set<string>();
  private readonly macros = memoized((name: string) =>
    [...this.files].flatMap(({ macros }) => macros.get(name) ?? []),
  );
  private readonly attributes: Understood[];
  private readonly namesInMacros = new Map<Macro, ReadonlySet<string>>();

  constructor(
    readonly file: SourceFile,
    readonly compilation: Compilation,
    preprocessor: Preprocessor,
    readonly host: ModuleHost,
  ) {
    const active = this.explore(preprocessor);
    const unseenHeader = this.findFiles(file, active);
    const readings = new Set<Reading>();
    for (const { build } of this.builds)
      for (const reading of build.readings) readings.add(reading);
    const unread = [...readings].filter(({ facts }) => !facts).map(({ form }) => form);
    for (const { otherForms } of this.files) {
      for (const form of otherForms) {
        if (active.has(form) || form.directive) continue;
        if (form.words) unread.push(form);
        else readings.add(form.readings[0]);
      }
    }
    this.forms = [...readings].filter(
      (reading): reading is Understood => reading.facts !== undefined,
    );
    this.attributes = this.forms.filter(({ facts }) => facts.kind === "attribute");
    for (const form of new Set(unread)) this.mention(form);
    this.unreadLines = [...new Set(unread)].flatMap((form) =>
      form.file === file ? form.position.line : [],
    );
    this.name = String(
      this.builds[0].values("module")[0] ?? /([^\\/]*?)(\.\w+)?$/.exec(file.path)?.[1],
    );
    this.openness = this.findOpenness();
    const blind = this.builds.find(({ blindness }) => blindness !== undefined);
    this.blindness = blind
      ? `${blind.blindness}${blind.when}`
      : (unseenHeader ?? doubtOfTransforms(compilation.otherTransforms));
  }

  /** The first argument of each attribute with this name, in any branch. */
  values(name: string): Term[] {
    return this.attributes
      .filter(({ facts }) => facts.name === name)
      .flatMap(({ facts }) => facts.values.slice(0, 1));
  }

  private findOpenness(): string | undefined {
    const isOpen =
      this.compilation.mayExportAll || this.values("compile").flat(9).includes("export_all");
    if (isOpen || this.builds[0].exportsAll || this.mentions.has("export_all"))
      return "it has export_all";
    const loadsNif = this.forms.some(({ facts }) =>
      facts.calls.some(({ name }) => name === "load_nif"),
    );
    return loadsNif || this.mentions.has("load_nif") ? "it loads a NIF" : undefined;
  }

  /**
   * The atoms and variables that a form would use under another definition of one of its macros.
   * No number of builds tries every pair of a use and a definition.
   */
  otherNames({ lookups }: Reading, onlyCallees = false): ReadonlySet<string> {
    if (lookups.length === 0) return NO_NAMES;
    const names = new Set<string>();
    for (const { name, arity, macro, dropped, isCallee } of lookups) {
      const others = this.macros(name).filter(
        (each) => each !== macro && (each.parameters?.length ?? arity) === arity,
      );
      if (others.length === 0) continue;
      this.addNames(dropped, names);
      for (const other of others) {
        if (onlyCallees && !isCallee)
          this.addNames(possibleCallees(other), names, other.parameters);
        else for (const each of this.namesInMacro(other)) names.add(each);
      }
    }
    return names;
  }

  /** The local functions that a form calls. */
  static localCalls({ facts }: Understood): string[] {
    return facts.calls.filter(({ module }) => module === undefined).map(({ key }) => key);
  }

  /** Builds it as the project does, and then under one choice for each branch that is still off. */
  private explore(preprocessor: Preprocessor): Set<SourceForm> {
    const { compilation, file, host } = this;
    const active = new Set<SourceForm>();
    const tried = new Set<string>();
    const queue: [SourceForm | undefined, Choice][] = [[undefined, compilation]];
    for (const [form, wanted] of queue) {
      const when = describeChoice(wanted, compilation);
      if (this.builds.length === MOST_BUILDS || tried.has(when)) continue;
      if (form && (active.has(form) || !host.isOwn(form.file))) continue;
      tried.add(when);
      const build = preprocessor.build(file, this.withProfiles(wanted), host);
      if (this.mayBeImpossible(wanted)) build.doubt ??= "the build tool may never choose it";
      const transforms = form
        ? compilation.otherTransforms.map((name) => new Tuple(["parse_transform", name]))
        : [];
      this.builds.push(new BuildView(build, [...compilation.options, ...transforms], when));
      for (const each of build.active) active.add(each);
      queue.push(...build.others);
    }
    return active;
  }

  private mayBeImpossible({ defines }: Choice): boolean {
    const { defines: own, platformMacros, mayDefineMore } = this.compilation;
    const toggled = Object.keys({ ...own, ...defines }).filter(
      (name) => name !== "TEST" && name in own !== name in defines,
    );
    return toggled.some(
      (name) => mayDefineMore || (platformMacros.length > 1 && platformMacros.includes(name)),
    );
  }

  /** A macro that a profile defines has its value, and brings the profile's others. */
  private withProfiles({ defines, release }: Choice): Choice {
    const supposed = Object.keys(defines).filter((name) => defines[name] === UNKNOWN_VALUE);
    const profiles = supposed.map((name) =>
      this.compilation.profiles.find((profile) => name in profile),
    );
    return { release, defines: Object.assign({}, defines, ...profiles) };
  }

  /** Returns why a header that no build includes leaves doubt, if one does. */
  private findFiles(file: SourceFile, active: Set<SourceForm>): string | undefined {
    let doubt: string | undefined;
    this.files.add(file);
    for (const form of file.otherForms) {
      if (!form.directive?.startsWith("include")) continue;
      const include = includeOf(form);
      const header = this.host.include(include, file);
      if (header === undefined) this.lostIncludes.add(include.name);
      if (header === undefined && !active.has(form) && this.host.isOwn(file))
        doubt ??= `the header ${include.name} is not found`;
      if (header !== undefined && !this.files.has(header))
        doubt = this.findFiles(header, active) ?? doubt;
    }
    return doubt;
  }

  /** Also the words in its strings, since after a lost quote they may be code. */
  private mention({ file, position, words = [] }: SourceForm): void {
    this.addNames(words, this.mentions);
    for (const [word] of file.text
      .slice(position.start, position.end)
      .matchAll(/[\p{L}_][\p{L}\d_@]*/gu)) {
      this.mentions.add(word);
    }
  }

  private addNames(
    words: readonly Word[],
    names: Set<string>,
    parameters: readonly string[] = [],
  ): void {
    words.forEach((word, at) => {
      const name = nameIn(word);
      if (name === undefined || parameters.includes(name)) return;
      if (words[at - 1]?.kind !== Token.Question) names.add(name);
      else
        for (const macro of this.macros(name))
          for (const each of this.namesInMacro(macro)) names.add(each);
    });
  }

  private namesInMacro(macro: Macro): ReadonlySet<string> {
    const known = this.namesInMacros.get(macro);
    if (known) return known;
    const names = new Set<string>();
    this.namesInMacros.set(macro, names);
    this.addNames(macro.body, names, macro.parameters);
    return names;
  }
}

/** The words of a macro's body that may name a function: any at all, once it passes some to a macro. */
function possibleCallees({ body }: Macro): Word[] {
  const isMacroName = (at: number) => body[at - 1]?.kind === Token.Question;
  const passesOn = body.findIndex((_, at) => isMacroName(at) && followsCallee(body[at + 1]));
  return body.filter(
    ({ kind }, at) =>
      kind === Token.Question ||
      isMacroName(at) ||
      followsCallee(body[at + 1]) ||
      (passesOn >= 0 && at > passesOn),
  );
}

/** The nodes that can be reached from `roots`, these among them. */
export function reachable<Key>(
  roots: Iterable<Key>,
  next: (key: Key) => Iterable<Key> | undefined,
): Set<Key> {
  const reached = new Set(roots);
  for (const key of reached) for (const each of next(key) ?? []) reached.add(each);
  return reached;
}
