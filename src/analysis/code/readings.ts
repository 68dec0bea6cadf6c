/**
 * Every way in which the compiler could get a form. The builds try each branch of the project's own
 * files once, which is enough to find things. A fix must hold in the rest too: in a dependency's
 * branches, under two branches together, and past the last build. So a form is expanded here under every
 * combination of the definitions that its macros have, whether or not a build could bring them together.
 */

import { addTo, firstOfEach, indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { spell } from "../../tree/spell.js";
import { OPAQUE_MACRO } from "../built-ins.js";
import { parsedForm } from "../form/form-facts.js";
import { FormReader } from "../form/form-reader.js";
import type { Word } from "../form/words.js";
import type { MacroArity } from "../ids.js";
import { type Module, perModule } from "../module/module.js";
import { branchesAround, includeGuardOf } from "../preprocess/branches.js";
import { Expander, ExpansionFailure, type Lookup } from "../preprocess/expander.js";
import { actionFunctionsOf } from "../preprocess/grammar-actions.js";
import type { Macro } from "../preprocess/macros.js";
import { Preprocessor, releaseMacros, UNKNOWN_VALUE } from "../preprocess/preprocessor.js";
import type { ExpandedForm, SourceFile, SourceForm } from "../preprocess/source-file.js";
import { codeTreesOf, expandedTree, FormTree, writtenTree } from "./form-tree.js";

export interface Readings {
  /** Those that parse, since the others cannot be compiled. With an unseen macro, the written tree too. */
  trees: FormTree[];
  /** Why there may be more, as words that follow "its form". */
  lack?: string;
  /** Whether it may use a macro from a header that is not found, or is only outlined. */
  hasUnseenMacro: boolean;
}

/** Eight macros with two definitions each. */
const MOST_READINGS = 256;
/** All the readings of a module that is full of logging macros would take a hundred megabytes. */
const MOST_KEPT_WORDS = 20_000;

const constants = new Preprocessor();
const readerOfWords = FormReader.reused();

export class ModuleReadings {
  static readonly of = perModule((module) => new ModuleReadings(module));

  /** The definitions that no file has: those of the compiler and of its command line. */
  private readonly given = new Map<string, Macro[]>();
  private readonly treesOfBuilds = new Map<SourceForm, FormTree[]>();
  private readonly recent = new Map<SourceForm, Readings>();
  private recentWords = 0;

  private constructor(private readonly module: Module) {
    const { compilation, name, file } = module;
    const builtIn: [name: string, value: string, parameters?: string][] = [
      ["MODULE", spell({ type: "Atom", value: name })],
      ["MODULE_STRING", spell({ type: "String", value: name })],
      ["FILE", spell({ type: "String", value: file.path })],
      ["MACHINE", "'BEAM'"],
      ["BEAM", "true"],
      ...releaseMacros(compilation.release),
      ...[compilation.defines, ...compilation.profiles].flatMap((each) => Object.entries(each)),
    ];
    for (const [each, value, parameters] of builtIn)
      for (const macro of constants.constant(each, value, parameters))
        addTo(this.given, each, macro);
    for (const tree of codeTreesOf(module))
      if (tree.expansion) addTo(this.treesOfBuilds, tree.source, tree);
  }

  /** The trees that `codeTreesOf` has for the form are among them, as the same objects. */
  readonly ofForm = (source: SourceForm): Readings => {
    if (source.plain)
      return { trees: [expandedTree(source.plain, this.module)], hasUnseenMacro: false };
    let readings = this.recent.get(source);
    if (readings === undefined) {
      if (this.recentWords > MOST_KEPT_WORDS) {
        this.recent.clear();
        this.recentWords = 0;
      }
      readings = this.read(source);
      this.recent.set(source, readings);
      for (const { words } of readings.trees) this.recentWords += words.length;
    }
    return readings;
  };

  /** Under every definition of their macros. Nothing if there is none, or one is in doubt. */
  sureTreesOf(forms: readonly ExpandedForm[]): FormTree[] | undefined {
    const all = [...new Set(forms.map(({ source }) => source))].map(this.ofForm);
    const trees = all.flatMap((readings) => readings.trees);
    const areSure = all.every(({ lack }) => !lack) && trees.every(({ isSure }) => isSure);
    return areSure && trees.length > 0 ? trees : undefined;
  }

  private read(source: SourceForm): Readings {
    const known = this.treesOfBuilds.get(source) ?? [];
    const trees = [...known];
    const words = source.readWords();
    const choices = new Choices();
    let hasUnseenMacro =
      this.module.lostIncludes.length > 0 && this.mayGetOtherDefinitions(this.macrosOf(source));
    let count = 0;
    do {
      if (++count > MOST_READINGS)
        return { trees, hasUnseenMacro, lack: "has too many macros with several definitions" };
      const outcome = this.expand(source, words, choices);
      if (outcome instanceof ExpansionFailure) hasUnseenMacro = true;
      else if (outcome && !known.some((tree) => isMadeBy(tree, outcome.lookups))) {
        const reader = readerOfWords().take(outcome.words);
        const root = reader.parse();
        if (root instanceof ParseFailure) continue;
        const expansion = source.expandedAs(root, reader, outcome.lookups, outcome);
        expansion.traced = outcome;
        const parsed = expansion.parsed ?? parsedForm(root, reader);
        trees.push(new FormTree(this.module, source, parsed, expansion));
      }
    } while (choices.advance());
    if (!hasUnseenMacro) return { trees, hasUnseenMacro };
    const written = writtenTree(source, this.module);
    return written
      ? { trees: [...trees, written], hasUnseenMacro }
      : { trees, hasUnseenMacro, lack: "cannot be read without a macro that is out of sight" };
  }

  /** Those of a grammar's actions, which no build has. */
  ofActions(): FormTree[] {
    return actionFunctionsOf(this.module.file).flatMap((action) => this.ofForm(action).trees);
  }

  /** The functions and records of all its files, in any branch, that may expand this macro. */
  formsUsing(macro: Macro): SourceForm[] {
    return this.codeByMacro().get(macro.name) ?? [];
  }

  /** The name of a macro that `words` may expand, and whose body may be out of sight. */
  unseenMacroIn(words: readonly Word[]): string | undefined {
    const { possibleUses, lostIncludes } = this.module;
    const isLost = (name: string) =>
      lostIncludes.length > 0 &&
      !/^(LINE|FUNCTION_NAME|FUNCTION_ARITY)$/.test(name) &&
      !this.given.has(name) &&
      possibleUses.definitionsOf(name).length === 0;
    const at = words.findIndex((word, index) => {
      if (word.text !== "?") return false;
      const names = possibleUses.macrosIn(words.slice(index, index + 2));
      return (
        names.has(OPAQUE_MACRO) || [...names].some(isLost) || this.mayGetOtherDefinitions(names)
      );
    });
    return at < 0 ? undefined : words[at + 1].text;
  }

  private readonly codeByMacro = memoized<void, Map<string, SourceForm[]>>(() => {
    const code = this.module.files.flatMap(({ forms }) =>
      forms.filter(
        (form) => !form.directive && !form.plain && /^(?!-)|^-\s*record\b/.test(form.text),
      ),
    );
    return indexBy([...code, ...actionFunctionsOf(this.module.file)], this.macrosOf);
  });

  private readonly macrosOf = memoized((form: SourceForm) =>
    this.module.possibleUses.macrosIn(form.readWords()),
  );

  /** Nothing if it has no end. */
  private expand(source: SourceForm, words: readonly Word[], choices: Choices) {
    const find = (name: string, arity: MacroArity) =>
      choices.choose(`${name}/${arity}`, () => this.definitionsFor(name, arity, source));
    try {
      return Expander.trace(words, { find });
    } catch (failure) {
      if (!(failure instanceof ExpansionFailure)) throw failure;
      return failure.reason === "undefined" ? failure : undefined;
    }
  }

  /** First those that the builds gave it, so that equal definitions make no readings of their own. */
  private definitionsFor(name: string, arity: MacroArity, source: SourceForm): Macro[] {
    const written = this.module.possibleUses.definitionsOf(name);
    const ofBuilds = this.macrosOfBuilds(source).get(name) ?? [];
    const all = [...ofBuilds, ...written, ...(this.given.get(name) ?? [])];
    const fitting = firstOfEach(
      all.filter((macro) => macro.arity === arity || !macro.parameters),
      (macro) => (written.includes(macro) ? macro : macro.body.map(({ text }) => text).join(" ")),
    );
    // Where no header is lost, only the command line is left to define it, and that gives a constant.
    const isConstant =
      fitting.length === 0 && this.module.lostIncludes.length === 0 && name !== OPAQUE_MACRO;
    return isConstant ? [...constants.constant(name, UNKNOWN_VALUE)] : fitting;
  }

  private readonly macrosOfBuilds = memoized((source: SourceForm) => {
    const macros = (this.treesOfBuilds.get(source) ?? [])
      .flatMap(({ expansion }) => expansion?.lookups ?? [])
      .flatMap(({ macro }) => macro ?? []);
    return indexBy(new Set(macros), ({ name }) => [name]);
  });

  /** Whether a lost header may define one of these macros, in place of a definition in sight. */
  private mayGetOtherDefinitions(names: ReadonlySet<string>): boolean {
    return (
      this.module.lostIncludes.length > 0 && [...names].some((name) => this.yielding().has(name))
    );
  }

  /** The macros that are defined under a condition, in files that may count on a lost header. */
  private readonly yielding = memoized<void, ReadonlySet<string>>(() => {
    const { files, lostIncludes, host } = this.module;
    const isLost = ({ include }: SourceForm) => !!include && lostIncludes.includes(include);
    const namesIn = (file: SourceFile) => {
      const depth = includeGuardOf(file) ? 1 : 0;
      return file.forms.flatMap((form) =>
        form.macro && branchesAround(form).length > depth ? form.macro.name : [],
      );
    };
    return new Set(
      files.filter((file) => host.isOwn(file) || file.includes.some(isLost)).flatMap(namesIn),
    );
  });
}

function isMadeBy({ expansion }: FormTree, lookups: readonly Lookup[]): boolean {
  const own = expansion?.lookups ?? [];
  return own.length === lookups.length && own.every(({ macro }, at) => macro === lookups[at].macro);
}

interface Choice {
  key: string;
  options: Macro[];
  at: number;
}

/** Counts through the combinations. Which macros are asked for depends on the answers so far. */
class Choices {
  private readonly made: Choice[] = [];
  private readonly byKey = new Map<string, Choice>();

  choose(key: string, optionsFor: () => Macro[]): Macro | undefined {
    let choice = this.byKey.get(key);
    if (choice === undefined) {
      choice = { key, options: optionsFor(), at: 0 };
      this.made.push(choice);
      this.byKey.set(key, choice);
    }
    return choice.options[choice.at];
  }

  /** False after the last. */
  advance(): boolean {
    for (let last = this.made.at(-1); last; last = this.made.at(-1)) {
      if (++last.at < last.options.length) return true;
      this.made.pop();
      this.byKey.delete(last.key);
    }
    return false;
  }
}
