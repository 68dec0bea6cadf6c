/** What one build of a module defines, and what keeps it from being sure. */
import { type Term, Tuple, tagged } from "../common/term.js";
import { BIFS, GENERATED, isEunitTest, KNOWN_TRANSFORMS, OTP_HEADER } from "./built-ins.js";
import { type Call, type FormFacts, keysIn, membersOf } from "./form-facts.js";
import { type Build, type Choice, UNKNOWN_VALUE } from "./preprocessor.js";
import type { Reading, SourceForm } from "./source-file.js";

export type Understood = Reading & { facts: FormFacts };

export class BuildView {
  readonly forms: Understood[];
  /** Those that rest on no supposed value. */
  readonly sureForms: Understood[];
  readonly failed: Reading[];
  /** The first definition of each. */
  readonly functions = new Map<string, Understood>();
  /** The module of each imported function. */
  readonly imports = new Map<string, string>();
  readonly exports = new Set<string>();
  /** From the compiler's command line, and from `-compile`. */
  readonly options: Term[];
  readonly transforms: string[];
  /** Why nothing that it seems to show can be believed. */
  readonly blindness: string | undefined;
  /** Whether a header of OTP is missing, and with it some macros and records. */
  readonly lacksOtpHeader: boolean;

  constructor(
    readonly build: Build,
    given: readonly Term[],
    /** Such as " (when TEST is defined)". Empty for the project's own build. */
    readonly when: string,
  ) {
    this.forms = build.readings.filter(
      (reading): reading is Understood => reading.facts !== undefined,
    );
    this.sureForms = this.forms.filter((form) => !isSupposed(form));
    this.failed = build.readings.filter(({ facts }) => facts === undefined);
    this.options = [...given, ...this.values("compile").flatMap(membersOf)];
    this.transforms = this.options.flatMap(
      (option) => tagged(option, "parse_transform")?.map(String) ?? [],
    );
    if (build.missing.some(({ name }) => name.startsWith("eunit/")))
      this.transforms.push("eunit_autoexport");
    this.lacksOtpHeader = build.missing.length > 0;
    this.blindness = this.findBlindness();
    for (const form of this.forms) this.add(form);
    const keys = [...this.functions.keys()];
    if (this.exportsAll) for (const key of keys) this.exports.add(key);
    if (!this.transforms.includes("eunit_autoexport")) return;
    for (const key of [...keys.filter(isEunitTest), "test/0"]) this.exports.add(key);
  }

  get exportsAll(): boolean {
    return this.options.includes("export_all");
  }

  /** Whether an error in this build is one that a compiler would meet. */
  get isSure(): boolean {
    return this.blindness === undefined && this.build.doubt === undefined;
  }

  attributes(name: string): Understood[] {
    return this.forms.filter(({ facts }) => facts.kind === "attribute" && facts.name === name);
  }

  /** The first argument of each attribute with this name. */
  values(name: string): Term[] {
    return this.attributes(name).flatMap(({ facts }) => facts.values.slice(0, 1));
  }

  /** The module that a call reaches: `own` for a local function. Nothing if there is none. */
  moduleOf(call: Call, own: string): string | undefined {
    if (call.module !== undefined) return call.module;
    const { key } = call;
    if (this.functions.has(key)) return own;
    const isAdded =
      GENERATED.includes(key) ||
      (key === "test/0" && this.exports.has(key) && this.transforms.length > 0);
    return this.imports.get(key) ?? (BIFS.has(key) ? "erlang" : isAdded ? own : undefined);
  }

  private add(form: Understood): void {
    const { kind, key, values } = form.facts;
    if (kind === "function" && !this.functions.has(key)) this.functions.set(key, form);
    if (kind !== "attribute") return;
    if (key === "export") for (const each of keysIn(values[0])) this.exports.add(each);
    if (key === "import")
      for (const each of keysIn(values[1])) this.imports.set(each, String(values[0]));
  }

  private findBlindness(): string | undefined {
    const { missing, circular } = this.build;
    const doubt = doubtOfTransforms(this.transforms);
    if (doubt !== undefined) return doubt;
    const header = missing.find(({ name, isLibrary }) => !(isLibrary && OTP_HEADER.test(name)));
    if (header !== undefined) return `the header ${header.name} is not found`;
    if (circular.length > 0) return "its includes are circular";
    const opaque = this.failed.find(({ form }) => mayDefineAnything(form));
    return (
      opaque &&
      `the form on line ${opaque.form.position.line} cannot be read, and may define anything`
    );
  }
}

export function doubtOfTransforms(names: readonly string[]): string | undefined {
  const unknown = names.find((name) => !KNOWN_TRANSFORMS.includes(name));
  return unknown && `the parse transform ${unknown} may do anything`;
}

/** After a lost dot or quote, the text holds the forms below it too. */
function mayDefineAnything({ file, position }: SourceForm): boolean {
  const text = file.text.slice(position.start, position.end);
  return /^-?\s*\?|^-\s*(export|compile|import|module)\b|\n-(include|define|if|else|endif|export|compile)/.test(
    text,
  );
}

/** How `choice` differs from the project's own. */
export function describeChoice(choice: Choice, own: Choice): string {
  const names = Object.keys({ ...own.defines, ...choice.defines });
  const differences = names.flatMap((name) =>
    name in own.defines === name in choice.defines
      ? []
      : `${name} is ${name in own.defines ? "not " : ""}defined`,
  );
  if (choice.release !== own.release) differences.push(`OTP_RELEASE is ${choice.release}`);
  return differences.length === 0 ? "" : ` (when ${differences.join(" and ")})`;
}

/** Whether a reading rests on the value of a macro that was only supposed to be defined. */
export function isSupposed({ lookups }: Reading): boolean {
  return lookups.some(({ macro }) => macro?.body[0]?.text === UNKNOWN_VALUE);
}

/** `{Name, Arity}` as "Name Arity", and so on: how options and attributes name what they speak of. */
export function subjectOf(term: Term): string {
  return term instanceof Tuple ? term.items.map(subjectOf).join(" ") : String(term);
}
