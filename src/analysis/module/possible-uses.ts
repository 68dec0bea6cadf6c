/** The names that a module may use in code that no build has shown us. Each keeps its namesakes alive. */
import { reachable } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { Token } from "../../syntax/token.js";
import { nameIn, type Word } from "../form/words.js";
import { followsCallee, type Lookup } from "../preprocess/expander.js";
import type { Macro } from "../preprocess/macros.js";
import type { ExpandedForm, SourceFile, SourceForm } from "../preprocess/source-file.js";

const NO_NAMES: ReadonlySet<string> = new Set();

/** Whether an atom between these words names a function, a type, a record or a field. */
function isPlaceOfName(before: Word | undefined, after: Word | undefined): boolean {
  const isField = after?.text === "=" && (before?.text === "{" || before?.text === ",");
  return followsCallee(after) || before?.text === "#" || before?.text === "." || isField;
}

export class PossibleUses {
  /** The atoms and variables in the forms that could not be read. */
  readonly inUnreadForms = new Set<string>();
  private readonly namesInMacros = new Map<Macro, ReadonlySet<string>>();

  constructor(
    private readonly files: readonly SourceFile[],
    unread: Iterable<SourceForm>,
  ) {
    for (const form of unread) {
      this.addNames(form.readWords(), this.inUnreadForms);
      // Also the words in its strings, since after a lost quote they may be code.
      for (const [word] of form.text.matchAll(/[\p{L}_][\p{L}\d_@]*/gu))
        this.inUnreadForms.add(word);
    }
  }

  /** In any file and any branch. */
  readonly definitionsOf = memoized((name: string) =>
    this.files.flatMap(({ macros }) => macros.get(name) ?? []),
  );

  /** The atoms and variables in `words`, and in each definition of the macros that they may expand. */
  namesIn(words: readonly Word[]): Set<string> {
    const names = new Set(words.flatMap((word) => nameIn(word) ?? []));
    for (const macro of this.macrosIn(words))
      for (const { body, parameters } of this.definitionsOf(macro))
        for (const name of body.map(nameIn))
          if (name && !parameters?.includes(name)) names.add(name);
    return names;
  }

  /** The names of the macros that `words` may expand, at any depth. */
  macrosIn(words: readonly Word[]): Set<string> {
    // Where a macro is given the name of another, any word may be that name.
    const anyWordMayName = this.files.some(({ passesMacroNames }) => passesMacroNames);
    const usedIn = (list: readonly Word[]) =>
      list.flatMap(
        (word, at) =>
          ((anyWordMayName || list[at - 1]?.kind === Token.Question) && nameIn(word)) || [],
      );
    return reachable(usedIn(words), (name) =>
      this.definitionsOf(name).flatMap(({ body }) => usedIn(body)),
    );
  }

  /**
   * The names in the definitions of records that may hold variables. The compiler pastes a default into
   * the function that makes the record, where its variables meet that function's own.
   */
  readonly inRecordDefaults = memoized<void, ReadonlySet<string>>(() =>
    this.namesIn(
      this.files
        .flatMap(({ forms }) => forms)
        .filter(({ text }) => /^-\s*record\b/.test(text) && /\bfun\b|\|\||\?/.test(text))
        .flatMap((form) => form.readWords()),
    ),
  );

  /**
   * The atoms and variables that a form would use under another definition of one of its macros.
   * No number of builds tries every pair of a use and a definition.
   */
  underOtherMacros(form: ExpandedForm): ReadonlySet<string> {
    return this.collect(form, (other) => this.namesInMacro(other));
  }

  /** Those of them that could name a function. */
  calleesUnderOtherMacros(form: ExpandedForm): ReadonlySet<string> {
    return this.collect(form, (other, { isCallee }) =>
      isCallee ? this.namesInMacro(other) : this.calleesInMacro(other),
    );
  }

  private collect(
    { lookups, source }: ExpandedForm,
    namesIn: (other: Macro, lookup: Lookup) => ReadonlySet<string>,
  ): ReadonlySet<string> {
    if (lookups.length === 0) return NO_NAMES;
    let names: Set<string> | undefined;
    let mayNameAnything = false;
    for (const lookup of lookups) {
      const { name, arity, macro, dropped } = lookup;
      for (const other of this.definitionsOf(name)) {
        if (other === macro || (other.parameters && other.arity !== arity)) continue;
        names ??= new Set();
        this.addNames(dropped, names);
        for (const each of namesIn(other, lookup)) names.add(each);
        mayNameAnything ||= this.takesNames(other);
      }
    }
    if (mayNameAnything) for (const each of this.namesIn(source.readWords())) names?.add(each);
    return names ?? NO_NAMES;
  }

  /** Whether an argument that is data to one definition may name something here, or further down. */
  private readonly takesNames = memoized((macro: Macro): boolean => {
    const below = [...this.macrosIn(macro.body)].flatMap(this.definitionsOf);
    return [macro, ...below].some(({ body, parameters }) =>
      body.some(
        ({ text }, at) => parameters?.includes(text) && isPlaceOfName(body[at - 1], body[at + 1]),
      ),
    );
  });

  private addNames(
    words: readonly Word[],
    names: Set<string>,
    parameters?: readonly string[],
  ): void {
    words.forEach((word, at) => {
      const name = nameIn(word);
      if (name === undefined || parameters?.includes(name)) return;
      if (words[at - 1]?.kind !== Token.Question) names.add(name);
      else
        for (const macro of this.definitionsOf(name))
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

  /** Once the body passes words on to another macro, any of them may be called. */
  private readonly calleesInMacro = memoized(({ body, parameters }: Macro) => {
    const isMacroName = (at: number) => body[at - 1]?.kind === Token.Question;
    const passesOn = body.findIndex((_, at) => isMacroName(at) && followsCallee(body[at + 1]));
    const words = body.filter(
      ({ kind }, at) =>
        kind === Token.Question ||
        isMacroName(at) ||
        followsCallee(body[at + 1]) ||
        (passesOn >= 0 && at > passesOn),
    );
    const names = new Set<string>();
    this.addNames(words, names, parameters);
    return names;
  });
}
