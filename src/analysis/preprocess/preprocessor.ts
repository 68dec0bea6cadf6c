/** Reads a module as epp would, under one choice of macros and release. */

import { memoized } from "../../common/memoized.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { nameOf } from "../../syntax/terms/term.js";
import { Token } from "../../syntax/token.js";
import type { Node } from "../../tree/nodes.js";
import { spell } from "../../tree/spell.js";
import { evaluate } from "../conditions/conditions.js";
import { FormReader } from "../form/form-reader.js";
import type { Word } from "../form/words.js";
import type { OtpFacts } from "../releases.js";
import { Expander, ExpansionFailure } from "./expander.js";
import { type Macro, MacroTable, readDefinition } from "./macros.js";
import {
  type Definitions,
  type Expansion,
  type Include,
  moduleNameOf,
  type SourceFile,
  SourceForm,
} from "./source-file.js";

/** The source text of each macro's value. */
export type Defines = Readonly<Record<string, string>>;

/** What a compiler is told from outside. */
export interface Choice {
  defines: Defines;
  release: number;
}

export interface Host {
  /** The file that a directive in `from` names, if it can be found and read. */
  include(include: Include, from: SourceFile): SourceFile | undefined;
  /** Whether the file is the project's, and not a library's. */
  isOwn(file: SourceFile): boolean;
  /** Without it, no call is known to be OTP's. */
  otp?: OtpFacts;
  /** For a tool: each form after its expansion. */
  onWords?(words: readonly Word[]): void;
}

/** A module under one choice. */
export interface Preprocessed {
  /** Its forms but for the directives, with those of its headers. */
  expansions: Expansion[];
  /** Every form that was not switched off. Of a run of `-define`s, only the first. */
  active: SourceForm[];
  missingHeaders: Include[];
  /** The includes that the compiler does not follow: they never end, or lie too deep. */
  refused: { form: SourceForm; isCircular: boolean }[];
  /** The definitions of macros that had one already. */
  redefined: Macro[];
  /** Why it cannot be compiled, whatever its functions say. */
  fault?: string;
  /** The forms that rest on a condition whose outcome is a guess, by the condition. */
  guessed: Map<SourceForm, Set<Expansion>>;
  /** The `-if`s and `-elif`s that could not be evaluated. */
  unevaluated: SourceForm[];
  /** For each branch that was switched off: its first form, and a choice that may switch it on. */
  otherBranches: [SourceForm, Choice][];
}

/** The value of a macro that is only supposed to be defined. */
export const UNKNOWN_VALUE = "'$unknown'";
/** Those under which a condition is tried. */
export const RELEASES = [21, 22, 23, 24, 25, 26, 27, 28, 29, 30];
const MOST_EXPANSIONS = 8;
/** As in epp. */
export const MOST_INCLUDE_DEPTH = 8;

const encoder = new TextEncoder();
const readerOfWords = FormReader.reused();

/** The predefined macros that differ between releases. */
export function releaseMacros(
  release: number,
): [name: string, value: string, parameters?: string][] {
  const maybeSince = (since: number) => (release >= since ? "((X) == maybe_expr)" : "false");
  return [
    ["OTP_RELEASE", `${release}`],
    ["FEATURE_AVAILABLE", maybeSince(25), "(X)"],
    ["FEATURE_ENABLED", maybeSince(27), "(X)"],
  ];
}

/** Keeps what the builds of one thread can share. */
export class Preprocessor {
  private readonly constants = memoized((_: string) => new Map<string, readonly Macro[]>());

  /** `switches` are the macros that the project's profiles define. */
  read(
    file: SourceFile,
    choice: Choice,
    host: Host,
    switches: readonly string[] = [],
  ): Preprocessed {
    return new Run(this, choice, host, switches).read(file);
  }

  /** The same object for the same text, so that a form that uses it is not read again. */
  constant(name: string, value: string, parameters = ""): readonly Macro[] {
    const byValue = this.constants(name + parameters);
    let macros = byValue.get(value);
    if (macros === undefined) {
      const text = `-define(${spell({ type: "Atom", value: name })}${parameters}, ${value}\n).`;
      const macro = definitionIn(text);
      if (macro) macro.isSupposed = macro.body[0]?.text === UNKNOWN_VALUE;
      macros = macro ? [macro] : this.constant(name, "", parameters);
      byValue.set(value, macros);
    }
    return macros;
  }

  /** `?FILE` in that file. */
  readonly nameOfFile = memoized((path: string) =>
    this.constant("FILE", spell({ type: "String", value: path })),
  );
}

function definitionIn(text: string): Macro | undefined {
  const reader = readerOfWords();
  reader.scan({ text, bytes: encoder.encode(text) }, 0, 0);
  const words = reader.toWords();
  return readDefinition(reader, { readWords: () => words });
}

interface Condition {
  /** Whether one of its branches has been on, or what encloses it is off. */
  isSettled: boolean;
  isOn: boolean;
  /** Choices under which the branch that was on would not be. */
  escapes: Choice[];
  /** The directive at which we had to guess, and from which on its branches are in doubt. */
  guess?: SourceForm;
}

const OPENS_CONDITION = new Set(["ifdef", "ifndef", "if"]);
const ENDS_BRANCH = new Set(["elif", "else", "endif"]);

class Run {
  private readonly macros = new MacroTable();
  private readonly result: Preprocessed = {
    expansions: [],
    active: [],
    missingHeaders: [],
    refused: [],
    redefined: [],
    otherBranches: [],
    guessed: new Map(),
    unevaluated: [],
  };
  private readonly open: SourceFile[] = [];
  /** The macros whose expansion was given up, so that each further use need not run as far. */
  private readonly endless = new Map<string, ExpansionFailure["reason"]>();
  private lineShift = 0;
  /** The innermost condition, of those that are open, whose outcome is a guess. */
  private guess: SourceForm | undefined;
  /** For each macro that was defined or undefined under such a condition: that condition. */
  private readonly guessedMacros = new Map<string, SourceForm>();

  constructor(
    private readonly shared: Preprocessor,
    private readonly choice: Choice,
    private readonly host: Host,
    private readonly switches: readonly string[],
  ) {
    const builtIn = {
      LINE: "1",
      MACHINE: "'BEAM'",
      BEAM: "true",
    };
    for (const [name, value] of Object.entries({ ...choice.defines, ...builtIn }))
      this.set(name, value);
    for (const macro of releaseMacros(choice.release)) this.set(...macro);
  }

  read(file: SourceFile): Preprocessed {
    // `escript` defines the macros for a script that has no `-module`.
    if (file.kind === "escript") this.nameModule(moduleNameOf(file.path));
    this.readFile(file);
    return this.result;
  }

  private set(name: string, value: string, parameters?: string): void {
    this.macros.set(name, this.shared.constant(name, value, parameters));
  }

  private readFile(file: SourceFile): void {
    const [outerName, outerShift] = [this.macros.named("FILE"), this.lineShift];
    this.macros.set("FILE", this.shared.nameOfFile(file.path));
    this.lineShift = 0;
    this.open.push(file);
    const conditions: Condition[] = [];
    const outerGuess = this.guess;
    let isOn = true;
    file.steps.forEach((step, at) => {
      const form = firstFormOf(step);
      const { directive } = form;
      if (directive && (OPENS_CONDITION.has(directive) || ENDS_BRANCH.has(directive))) {
        const next = file.steps[at + 1];
        this.followCondition(form, conditions, next && firstFormOf(next));
        isOn = conditions.at(-1)?.isOn !== false;
        this.guess = conditions.findLast(({ guess }) => guess)?.guess ?? outerGuess;
      } else if (isOn) {
        this.result.active.push(form);
        if (!(step instanceof SourceForm)) this.define(step);
        else if (directive !== undefined) this.obey(form);
        else this.readForm(form);
      }
    });
    this.open.pop();
    this.guess = outerGuess;
    this.macros.set("FILE", outerName);
    this.lineShift = outerShift;
  }

  /** `form` opens, continues or closes a condition. */
  private followCondition(form: SourceForm, conditions: Condition[], next?: SourceForm): void {
    const { directive = "" } = form;
    if (OPENS_CONDITION.has(directive))
      conditions.push({ isSettled: conditions.at(-1)?.isOn === false, isOn: false, escapes: [] });
    const condition = directive === "endif" ? conditions.pop() : conditions.at(-1);
    if (conditions.at(directive === "endif" ? -1 : -2)?.isOn !== false)
      this.result.active.push(form);
    if (condition === undefined || directive === "endif") return;
    let others = condition.escapes;
    condition.isOn = false;
    if (!condition.isSettled) {
      [condition.isOn, others] = directive === "else" ? [true, []] : this.test(form);
      if (directive !== "else" && this.isGuess(form)) condition.guess = form;
      condition.isSettled = condition.isOn;
      if (condition.isOn) condition.escapes = others;
    }
    if (!condition.isOn && next && !ENDS_BRANCH.has(next.directive ?? "")) {
      for (const choice of others) this.result.otherBranches.push([next, choice]);
    }
  }

  /** For a condition that has just been tested. */
  private isGuess(form: SourceForm): boolean {
    const { missingHeaders, unevaluated } = this.result;
    if (unevaluated.at(-1) === form) return true;
    if (missingHeaders.length === 0 && this.guessedMacros.size === 0) return false;
    const names = form.directive?.endsWith("def")
      ? [form.macroName ?? ""]
      : form.macrosInCondition();
    // One header does not close the guard of another, nor set the switches of a library's.
    const isGuard = form === form.file.forms[0] && form.file.kind === "header";
    const isOpen = missingHeaders.length > 0 && !isGuard && this.host.isOwn(form.file);
    const mayBeInMissingHeader = (name: string) =>
      isOpen && !this.macros.has(name) && !this.switches.includes(name);
    return names.some((name) => this.guessedMacros.has(name) || mayBeInMissingHeader(name));
  }

  /** Whether a condition holds, and choices under which it may come out the other way. */
  private test(form: SourceForm): [boolean, Choice[]] {
    const { directive, macroName = "" } = form;
    if (directive === "ifdef" || directive === "ifndef")
      return [this.macros.has(macroName) === (directive === "ifdef"), this.toggled(macroName)];
    const words = form.readWords();
    const tested = new Set<string>();
    const valueOn = (release: number) => {
      this.set("OTP_RELEASE", `${release}`);
      return this.valueOf(form, words, tested);
    };
    const { release } = this.choice;
    const value = valueOn(release);
    const nearest = RELEASES.toSorted((a, b) => Math.abs(a - release) - Math.abs(b - release));
    const other = nearest.find((each) => valueOn(each) !== value);
    this.set("OTP_RELEASE", `${release}`);
    if (value === undefined) this.result.unevaluated.push(form);
    const releases = other === undefined ? [] : [{ ...this.choice, release: other }];
    return [value === "true", [...releases, ...[...tested].flatMap((name) => this.toggled(name))]];
  }

  /** Of the condition in an `-if`. Adds the macros that `defined` asks for to `tested`. */
  private valueOf(
    form: SourceForm,
    words: readonly Word[],
    tested: Set<string>,
  ): ReturnType<typeof evaluate> {
    const condition = conditionIn(words, this.macros, form);
    return condition && evaluate(condition, (name) => tested.add(name) && this.macros.has(name));
  }

  /** Only a macro that the source has not defined can be chosen from outside. */
  private toggled(name: string): Choice[] {
    const { [name]: given, ...defines } = this.choice.defines;
    if (given === undefined && this.macros.has(name)) return [];
    return [
      {
        release: this.choice.release,
        defines: given === undefined ? { ...defines, [name]: UNKNOWN_VALUE } : defines,
      },
    ];
  }

  private define({ macros, byName }: Definitions): void {
    const { guess } = this;
    if (guess) for (const { name } of macros) this.guessedMacros.set(name, guess);
    if (byName && this.macros.share(byName)) return;
    for (const macro of macros) {
      if (this.macros.define(macro) || this.guessedMacros.has(macro.name)) continue;
      this.result.fault ??= `?${macro.name} is defined twice`;
      // Whether the build tool really defines a macro is less sure than what the source says.
      if (!Object.hasOwn(this.choice.defines, macro.name)) this.result.redefined.push(macro);
    }
  }

  private obey(source: SourceForm): void {
    const { directive, start, end, include } = source;
    if (include) this.include(source, include);
    else if (directive === "undef") {
      this.macros.set(source.macroName ?? "", []);
      if (this.guess) this.guessedMacros.set(source.macroName ?? "", this.guess);
    } else if (directive === "error" && !this.guess)
      this.result.fault ??= `-error on line ${source.line} stops the compiler`;
    else if (directive === "file") this.moveTo(source);
    else if (directive === "define") {
      const fault = { reason: "syntax", name: "define", start, end } as const;
      this.result.expansions.push({ source, lookups: [], kind: "failed", ...fault });
    }
  }

  private moveTo(form: SourceForm): void {
    const words = form.readWords();
    const number = words.at(-3);
    if (words[3]?.kind === Token.String) this.set("FILE", words[3].text);
    if (number?.kind === Token.Integer) this.lineShift = Number(number.text) - form.line;
  }

  private include(form: SourceForm, include: Include): void {
    const file = this.host.include(include, form.file);
    if (file === undefined) {
      this.result.missingHeaders.push(include);
      return;
    }
    // A header with a guard may include itself once.
    const turns = this.open.filter((each) => each === file).length;
    if (turns > 1 || this.open.length > MOST_INCLUDE_DEPTH)
      this.result.refused.push({ form, isCircular: turns > 0 });
    else if (this.result.refused.length === 0) this.readFile(file);
  }

  private readForm(source: SourceForm): void {
    let form = this.host.onWords
      ? undefined
      : (source.plain ?? source.expansions?.find(this.isCurrent));
    if (form === undefined) {
      form = this.expand(source);
      source.expansions = [form, ...(source.expansions?.slice(0, MOST_EXPANSIONS) ?? [])];
    }
    this.result.expansions.push(form);
    this.noteGuess(form);
    if (form.kind === "attribute" && form.name === "module")
      this.nameModule(nameOf(form.values[0]));
  }

  private nameModule(value: string): void {
    this.set("MODULE", spell({ type: "Atom", value }));
    this.set("MODULE_STRING", spell({ type: "String", value }));
  }

  private noteGuess(form: Expansion): void {
    const { guessedMacros } = this;
    const lookup =
      guessedMacros.size > 0 ? form.lookups.find(({ name }) => guessedMacros.has(name)) : undefined;
    const guess = this.guess ?? (lookup && guessedMacros.get(lookup.name));
    if (guess)
      this.result.guessed.set(guess, (this.result.guessed.get(guess) ?? new Set()).add(form));
  }

  private readonly isCurrent = ({ lookups }: Expansion): boolean =>
    lookups.every(({ name, arity, macro }) => this.macros.find(name, arity) === macro);

  private expand(source: SourceForm): Expansion {
    const written = source.readWords();
    const { file } = source;
    const lineOf = (offset: number) => file.lines.lineOf(offset) + this.lineShift;
    const expander = new Expander(this.macros, lineOf, file.keepsTrees);
    const { lookups, stringified } = expander;
    try {
      const known =
        this.endless.size > 0 &&
        written.find(
          (word, at) => written[at - 1]?.kind === Token.Question && this.endless.has(word.text),
        );
      const reason = known && this.endless.get(known.text);
      if (known && reason) throw new ExpansionFailure(reason, known.text, "none", known);
      const words = expander.expandForm(written);
      this.host.onWords?.(words);
      const reader = readerOfWords().take(words);
      const root = reader.parse();
      if (!(root instanceof ParseFailure))
        return source.expandedAs(root, reader, lookups, { words, stringified });
      const { text, start, end } = words[root.token] ?? words.at(-1) ?? written[0];
      return { source, lookups, kind: "failed", reason: root.reason, name: text, start, end };
    } catch (failure) {
      if (!(failure instanceof ExpansionFailure)) throw failure;
      if (failure.reason !== "undefined") this.endless.set(failure.name, failure.reason);
      const kept = failure.reason === "undefined" ? lookups : lookups.slice(0, 100);
      const { reason, name, arity, at } = failure;
      return {
        source,
        lookups: kept,
        kind: "failed",
        reason,
        name,
        arity,
        start: at.start,
        end: at.end,
      };
    }
  }
}

/** What the `-if` or `-elif` with these words tests. Nothing if that cannot be expanded, or is no expression. */
export function conditionIn(
  words: readonly Word[],
  macros: Pick<MacroTable, "find">,
  { file }: SourceForm,
): Node | undefined {
  try {
    const expanded = new Expander(macros, (offset) => file.lines.lineOf(offset)).expandForm(words);
    const root = readerOfWords().take(expanded).parse();
    const isTest = !(root instanceof ParseFailure) && root.type === "Directive";
    return isTest && root.arguments.length === 1 ? root.arguments[0] : undefined;
  } catch (thrown) {
    if (thrown instanceof ExpansionFailure) return undefined;
    throw thrown;
  }
}

function firstFormOf(step: SourceForm | Definitions): SourceForm {
  return step instanceof SourceForm ? step : step.first;
}
