/** Reads a module as epp would, once for each set of branches that is worth a look. */
import { type Source, sourceOf } from "../source/kind.js";
import { stringValue } from "../syntax/literals.js";
import { Token } from "../syntax/token.js";
import type { Position } from "../tree/nodes.js";
import { spell } from "../tree/spell.js";
import { evaluate } from "./conditions.js";
import { factsOf } from "./form-facts.js";
import {
  arityOf,
  Expander,
  ExpansionFailure,
  findMacro,
  type Macro,
  type MacroTable,
} from "./macros.js";
import { type Reading, SourceFile, type SourceForm } from "./source-file.js";
import { nameIn, type Word, WordParser } from "./words.js";

/** The source text of each macro's value. */
export type Defines = Readonly<Record<string, string>>;

/** What a compiler is told from outside. */
export interface Choice {
  defines: Defines;
  release: number;
}

export interface Include {
  name: string;
  isLibrary: boolean;
}

export interface Host {
  /** The file that a directive in `from` names, if it can be found and read. */
  include(include: Include, from: SourceFile): SourceFile | undefined;
  /** For a tool: each form after its expansion. */
  onWords?(words: readonly Word[]): void;
}

/** A module under one choice. */
export interface Build {
  choice: Choice;
  /** Its forms but for the directives, with those of its headers. */
  readings: Reading[];
  /** Every form that was not switched off. Of a run of `-define`s, only the first. */
  active: Set<SourceForm>;
  missing: (Include & { form: SourceForm })[];
  /** Includes that never end. */
  circular: SourceForm[];
  /** Why its errors prove nothing: it cannot be compiled anyway, or a condition was not understood. */
  doubt?: string;
  /** For each branch that was switched off: its first form, and a choice that may switch it on. */
  others: [SourceForm, Choice][];
}

/** The value of a macro that is only supposed to be defined. */
export const UNKNOWN_VALUE = "'$unknown'";
const RELEASES = [21, 22, 23, 24, 25, 26, 27, 28, 29, 30];
const MOST_READINGS = 8;
/** As in epp. */
const MOST_INCLUDE_DEPTH = 8;

/** Keeps what the builds of one thread can share. */
export class Preprocessor {
  readonly parser = new WordParser();
  private readonly constants = new Map<string, Macro>();

  build(file: SourceFile, choice: Choice, host: Host): Build {
    return new Run(this, choice, host).read(file);
  }

  /** The same object for the same text, so that a form that uses it is not read again. */
  constant(name: string, value: string, parameters = ""): Macro {
    const text = `-define(${spell({ type: "Atom", value: name })}${parameters}, ${value}\n).`;
    let macro = this.constants.get(text);
    if (macro === undefined) {
      const source: Source = sourceOf(text, "constant.hrl");
      macro = new SourceFile("", "", source).forms[0].macro ?? {
        name,
        parameters: undefined,
        body: [],
      };
      this.constants.set(text, macro);
    }
    return macro;
  }
}

interface Condition {
  /** Whether one of its branches has been on, or what encloses it is off. */
  isSettled: boolean;
  isOn: boolean;
  /** Choices under which the branch that was on would not be. */
  escapes: Choice[];
}

class Run {
  private readonly macros: MacroTable = new Map();
  private readonly build: Build;
  private readonly open: SourceFile[] = [];
  private readonly endless = new Set<string>();
  private lineShift = 0;

  constructor(
    private readonly shared: Preprocessor,
    private readonly choice: Choice,
    private readonly host: Host,
  ) {
    this.build = { choice, readings: [], active: new Set(), missing: [], circular: [], others: [] };
    const builtIn = {
      LINE: "1",
      MACHINE: "'BEAM'",
      BEAM: "true",
      OTP_RELEASE: `${choice.release}`,
    };
    for (const [name, value] of Object.entries({ ...choice.defines, ...builtIn }))
      this.set(name, value);
    for (const name of ["FEATURE_AVAILABLE", "FEATURE_ENABLED"]) {
      const since = name === "FEATURE_AVAILABLE" ? 25 : 27;
      this.set(name, choice.release >= since ? "((X) == maybe_expr)" : "false", "(X)");
    }
  }

  read(file: SourceFile): Build {
    this.readFile(file);
    return this.build;
  }

  private set(name: string, value: string, parameters?: string): void {
    this.macros.set(name, [this.shared.constant(name, value, parameters)]);
  }

  private readFile(file: SourceFile): void {
    const [outerName, outerShift] = [this.macros.get("FILE") ?? [], this.lineShift];
    this.set("FILE", spell({ type: "String", value: file.path }));
    this.lineShift = 0;
    this.open.push(file);
    const conditions: Condition[] = [];
    file.forms.forEach((form, at) => {
      if (this.followCondition(form, conditions, file.forms[at + 1])) return;
      if (conditions.at(-1)?.isOn === false) return;
      if (!form.macro || !file.forms[at - 1]?.macro) this.build.active.add(form);
      if (form.directive !== undefined) this.obey(form, form.words as Word[]);
      else this.readForm(form);
    });
    this.open.pop();
    this.macros.set("FILE", outerName);
    this.lineShift = outerShift;
  }

  /** False if `form` neither opens, continues nor closes a condition. */
  private followCondition(
    form: SourceForm,
    conditions: Condition[],
    next: SourceForm | undefined,
  ): boolean {
    const { directive } = form;
    const opens = directive === "ifdef" || directive === "ifndef" || directive === "if";
    if (!opens && directive !== "elif" && directive !== "else" && directive !== "endif")
      return false;
    if (opens)
      conditions.push({ isSettled: conditions.at(-1)?.isOn === false, isOn: false, escapes: [] });
    const condition = directive === "endif" ? conditions.pop() : conditions.at(-1);
    if (conditions.at(directive === "endif" ? -1 : -2)?.isOn !== false) this.build.active.add(form);
    if (condition === undefined || directive === "endif") return true;
    let others = condition.escapes;
    condition.isOn = false;
    if (!condition.isSettled) {
      [condition.isOn, others] = directive === "else" ? [true, []] : this.test(form);
      condition.isSettled = condition.isOn;
      if (condition.isOn) condition.escapes = others;
    }
    if (!condition.isOn && next && !/^(else|elif|endif)$/.test(next.directive ?? "")) {
      for (const choice of others) this.build.others.push([next, choice]);
    }
    return true;
  }

  /** Whether a condition holds, and choices under which it may come out the other way. */
  private test(form: SourceForm): [boolean, Choice[]] {
    const words = form.words as Word[];
    if (form.directive === "ifdef" || form.directive === "ifndef") {
      const name = nameIn(words[3]) ?? "";
      return [this.macros.has(name) === (form.directive === "ifdef"), this.toggled(name)];
    }
    const tested = new Set<string>();
    const holds = (macros: MacroTable) => {
      const isDefined = (name: string) => tested.add(name) && macros.has(name);
      try {
        const tree = this.shared.parser.read(new Expander(macros, 0).expandForm(words));
        const condition =
          typeof tree === "object" && tree.type === "Directive" && tree.arguments[0];
        return condition ? evaluate(condition, isDefined) : undefined;
      } catch (thrown) {
        if (thrown instanceof ExpansionFailure) return undefined;
        throw thrown;
      }
    };
    const value = holds(this.macros);
    if (value === undefined)
      this.build.doubt ??= `the condition on line ${form.position.line} cannot be evaluated`;
    const { release } = this.choice;
    const other = RELEASES.toSorted((a, b) => Math.abs(a - release) - Math.abs(b - release)).find(
      (each) =>
        holds(
          new Map(this.macros).set("OTP_RELEASE", [this.shared.constant("OTP_RELEASE", `${each}`)]),
        ) !== value,
    );
    const releases = other === undefined ? [] : [{ ...this.choice, release: other }];
    return [value === "true", [...releases, ...[...tested].flatMap((name) => this.toggled(name))]];
  }

  /** Only a macro that the source has not defined can be chosen from outside. */
  private toggled(name: string): Choice[] {
    const { [name]: given, ...defines } = this.choice.defines;
    if (given === undefined && this.macros.has(name)) return [];
    return [
      {
        ...this.choice,
        defines: given === undefined ? { ...defines, [name]: UNKNOWN_VALUE } : defines,
      },
    ];
  }

  private obey(form: SourceForm, words: Word[]): void {
    const { directive, macro, position } = form;
    if (macro !== undefined) {
      const others = this.macros.get(macro.name);
      const isRepeated = others?.some((other) => arityOf(other) === arityOf(macro));
      if (isRepeated) this.build.doubt ??= `?${macro.name} is defined twice`;
      else this.macros.set(macro.name, others ? [...others, macro] : [macro]);
    } else if (directive === "undef") this.macros.delete(nameIn(words[3]) ?? "");
    else if (directive === "error")
      this.build.doubt ??= `-error on line ${position.line} stops the compiler`;
    else if (directive === "file") this.moveTo(words, position);
    else if (directive === "define")
      this.build.readings.push({
        form,
        lookups: [],
        failure: { reason: "syntax", name: "define", position },
      });
    else if (directive?.startsWith("include")) this.include(form);
  }

  private moveTo(words: Word[], { line }: Position): void {
    const number = words.at(-3);
    if (words[3]?.kind === Token.String) this.set("FILE", words[3].text);
    if (number?.kind === Token.Integer) this.lineShift = Number(number.text) - line;
  }

  private include(form: SourceForm): void {
    const include = includeOf(form);
    const file = this.host.include(include, form.file);
    if (file === undefined) {
      this.build.missing.push({ ...include, form });
      return;
    }
    // A header with a guard may include itself once.
    const isEndless =
      this.open.filter((each) => each === file).length > 1 || this.open.length > MOST_INCLUDE_DEPTH;
    if (isEndless) this.build.circular.push(form);
    else if (this.build.circular.length === 0) this.readFile(file);
  }

  private readForm(form: SourceForm): void {
    const { macros } = this;
    const isCurrent = ({ lookups }: Reading) =>
      lookups.every(({ name, arity, macro }) => findMacro(macros, name, arity) === macro);
    let reading = this.host.onWords ? undefined : form.readings.find(isCurrent);
    if (reading === undefined) {
      reading = this.expand(form, form.words as Word[]);
      form.readings = [reading, ...form.readings.slice(0, MOST_READINGS)];
    }
    this.build.readings.push(reading);
    const { facts } = reading;
    if (facts?.kind !== "attribute" || facts.name !== "module") return;
    const value = String(facts.values[0]);
    this.set("MODULE", spell({ type: "Atom", value }));
    this.set("MODULE_STRING", spell({ type: "String", value }));
  }

  private expand(form: SourceForm, source: Word[]): Reading {
    const expander = new Expander(this.macros, this.lineShift);
    const { lookups } = expander;
    try {
      const known =
        this.endless.size > 0 &&
        source.find(
          (word, at) => source[at - 1]?.kind === Token.Question && this.endless.has(word.text),
        );
      if (known) throw new ExpansionFailure("endless", known.text, "none", known.position);
      const words = expander.expandForm(source);
      this.host.onWords?.(words);
      const tree = this.shared.parser.read(words);
      if (typeof tree !== "number") return { form, lookups, facts: factsOf(tree) };
      const { text, position } = words[tree] ?? words.at(-1) ?? source[0];
      return { form, lookups, failure: { reason: "syntax", name: text, position } };
    } catch (failure) {
      if (!(failure instanceof ExpansionFailure)) throw failure;
      if (failure.reason === "endless") this.endless.add(failure.name);
      return {
        form,
        lookups: failure.reason === "endless" ? lookups.slice(0, 100) : lookups,
        failure,
      };
    }
  }
}

export function includeOf({ words = [], directive }: SourceForm): Include {
  const parts = words
    .filter(({ kind }) => kind === Token.String)
    .map(({ text }) => stringValue(text));
  return { name: parts.join(""), isLibrary: directive === "include_lib" };
}
