/** Which releases of OTP may compile a form, by the conditions round it. */
import { indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { nameOf, tagged } from "../../syntax/terms/term.js";
import { evaluate } from "../conditions/conditions.js";
import type { Module } from "../module/module.js";
import { branchesAround, macrosNamedBy } from "../preprocess/branches.js";
import { type Macro, MacroTable } from "../preprocess/macros.js";
import { conditionIn, Preprocessor, RELEASES, releaseMacros } from "../preprocess/preprocessor.js";
import type { ExpandedForm, SourceFile, SourceForm } from "../preprocess/source-file.js";

/** Nothing if the release does not decide it. */
type Answer = boolean | undefined;

/** What follows the release in the text that `platform_define` matches. */
const PLATFORMS = ["x86_64-pc-linux-gnu-64", "aarch64-apple-darwin-64", "win32-32"];
/** The names that projects give to a macro which a script sets after a look at the release. */
const TELLS_RELEASE =
  /OTP|ERTS|(^|_)(HAVE|HAS|OLD|NEW|LEGACY|DEPRECATED|(PRE|POST|R)?[123]\d)(_|$)/i;
/** Past this many open `defined(…)` in one test, their combinations are not tried. */
const MOST_OPEN_MACROS = 6;

const constants = new Preprocessor();

export class ReleaseBranches {
  private readonly includesOf: Map<SourceFile | undefined, SourceForm[]>;
  /** By release. A form that is being worked out has no answer, which ends a circle. */
  private readonly answers = memoized((_: number) => new Map<SourceForm, Answer>());

  constructor(private readonly module: Module) {
    this.includesOf = indexBy(
      module.files.flatMap(({ includes }) => includes),
      ({ include, file }) => [include && module.host.include(include, file)],
    );
  }

  /** For an expansion, the release must also have the definitions of its macros. */
  mayCompile(source: SourceForm, expansion: ExpandedForm | undefined, release: number): boolean {
    return this.formsBehind(source, expansion).every((form) => this.isOn(form, release) !== false);
  }

  /** Whether it depends on a macro that a script seems to set by the release, we know not how. */
  restsOnScript(source: SourceForm, expansion: ExpandedForm | undefined): boolean {
    return this.macrosBehind(source, expansion).some((name) => this.isSetByScript(name));
  }

  /** Those that the conditions round a form test, and the conditions round the definitions of its macros. */
  macrosBehind(source: SourceForm, expansion: ExpandedForm | undefined): string[] {
    return this.formsBehind(source, expansion)
      .flatMap(branchesAround)
      .flatMap(({ test, earlier }) => [...earlier, ...(test ? [test] : [])])
      .flatMap(macrosNamedBy);
  }

  private formsBehind(source: SourceForm, expansion: ExpandedForm | undefined): SourceForm[] {
    const definitions = (expansion?.lookups ?? []).flatMap(({ name, macro }) =>
      this.definitionsOf(name).filter((form) => form.macro === macro),
    );
    return [source, ...definitions];
  }

  private readonly definitionsOf = memoized((name: string) =>
    this.module.files.flatMap(({ macros, forms }) =>
      macros.has(name) ? forms.filter(({ macro }) => macro?.name === name) : [],
    ),
  );

  private isOn(form: SourceForm, release: number): Answer {
    const answers = this.answers(release);
    if (answers.has(form)) return answers.get(form);
    answers.set(form, undefined);
    const includes = form.file === this.module.file ? undefined : this.includesOf.get(form.file);
    const answer = all([
      includes ? any(includes.map((each) => this.isOn(each, release))) : true,
      ...branchesAround(form).flatMap(({ test, earlier }) => [
        test ? this.holds(test, release) : true,
        ...earlier.map((each) => not(this.holds(each, release))),
      ]),
    ]);
    answers.set(form, answer);
    return answer;
  }

  private holds(test: SourceForm, release: number): Answer {
    const { directive, macroName = "" } = test;
    if (directive === "ifdef") return this.isDefined(macroName, release);
    if (directive === "ifndef") return not(this.isDefined(macroName, release));
    const condition = this.conditionOn(test, release);
    const open = [...new Set(test.macrosInCondition())].filter(
      (name) => this.isDefined(name, release) === undefined,
    );
    if (condition === undefined || open.length > MOST_OPEN_MACROS) return undefined;
    const values = Array.from({ length: 2 ** open.length }, (_, choice) =>
      evaluate(
        condition,
        (name) => this.isDefined(name, release) ?? (choice & (1 << open.indexOf(name))) !== 0,
      ),
    );
    return agreed(values.map((value) => value && value === "true"));
  }

  /** Nothing if one of its macros has no one definition in that release. */
  private conditionOn(test: SourceForm, release: number) {
    const builtIn = new MacroTable();
    for (const [name, value, parameters] of releaseMacros(release))
      builtIn.set(name, constants.constant(name, value, parameters));
    const find: MacroTable["find"] = (name, arity) =>
      builtIn.find(name, arity) ?? this.onlyDefinition(name, release);
    return conditionIn(test.readWords(), { find }, test);
  }

  private onlyDefinition(name: string, release: number): Macro | undefined {
    const forms = this.definitionsOf(name).filter((form) => this.isOn(form, release) !== false);
    return forms.length === 1 ? forms[0].macro : undefined;
  }

  private isDefined(name: string, release: number): Answer {
    const { defines, platformMacros, oldestRelease } = this.module.compilation;
    if (name === "OTP_RELEASE") return release >= 21;
    if (name === "FEATURE_AVAILABLE" || name === "FEATURE_ENABLED") return release >= 25;
    if (this.isSetByScript(name)) return name in defines;
    if (platformMacros.includes(name)) return this.isDefinedByPlatform(name, release);
    // A macro of the source tells only if some releases define it and others do not.
    const inSource = (each: number) =>
      any(this.definitionsOf(name).map((form) => this.isOn(form, each)));
    const others = [Math.min(oldestRelease, 20), ...RELEASES];
    const answer = inSource(release);
    return name in defines || others.every((each) => inSource(each) === answer)
      ? undefined
      : answer;
  }

  private patternsOf(name: string): string[] {
    return this.module.compilation.options.flatMap((option) => {
      const [pattern, macro] = tagged(option, "platform_define") ?? [];
      return nameOf(macro) === name ? [nameOf(pattern)] : [];
    });
  }

  private isDefinedByPlatform(name: string, release: number): Answer {
    const patterns = this.patternsOf(name);
    const texts = PLATFORMS.flatMap((platform) =>
      ["0", "3.1"].map((minor) => `${release}.${minor}-${platform}`),
    );
    return agreed(texts.map((text) => any(patterns.map((pattern) => matches(pattern, text)))));
  }

  private isSetByScript(name: string): boolean {
    const { mayDefineMore, platformMacros } = this.module.compilation;
    // The pattern of another profile is as much out of sight as a script.
    if (platformMacros.includes(name)) return this.patternsOf(name).length === 0;
    return (
      mayDefineMore &&
      name !== "OTP_RELEASE" &&
      TELLS_RELEASE.test(name) &&
      this.definitionsOf(name).length === 0
    );
  }
}

function matches(pattern: string, text: string): Answer {
  try {
    return new RegExp(pattern).test(text);
  } catch {
    // Erlang's regular expressions have more than JavaScript's.
    return undefined;
  }
}

function not(answer: Answer): Answer {
  return answer === undefined ? undefined : !answer;
}

function any(answers: readonly Answer[]): Answer {
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

function all(answers: readonly Answer[]): Answer {
  return not(any(answers.map(not)));
}

function agreed(answers: readonly Answer[]): Answer {
  return answers.every((each) => each === answers[0]) ? answers[0] : undefined;
}
