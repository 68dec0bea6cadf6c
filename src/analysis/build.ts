/** One build of a module: what it defines, and what keeps it from being sure. */
import { membersOf, nameOf, type Term, tagged } from "../terms/term.js";
import {
  BIFS,
  EUNIT_TEST,
  GENERATED,
  isEunitTest,
  KNOWN_TRANSFORMS,
  OTP_HEADER,
} from "./built-ins.js";
import type { Call } from "./form-facts.js";
import { Forms } from "./forms.js";
import { type FunctionId, functionIdsIn } from "./ids.js";
import { ALL_ABOUT_CODE, type Gap, gapIn, type Knowledge } from "./knowledge.js";
import type { Preprocessed } from "./preprocessor.js";
import type { Expansion, FailedForm, SourceForm } from "./source-file.js";

export class Build extends Forms {
  readonly failed: FailedForm[];
  readonly circularIncludes: SourceForm[];
  /** The module of each imported function. */
  readonly imports = new Map<FunctionId, string>();
  readonly transforms: string[];
  readonly exportsAll: boolean;
  readonly gaps: Gap[];
  private failedWords: string[] | undefined;

  constructor(
    preprocessed: Preprocessed,
    /** The compiler's, from its command line. */
    givenOptions: readonly Term[],
    /** Such as " (when TEST is defined)". Empty for the project's own build. */
    readonly when: string,
  ) {
    const { expansions, missingHeaders, circular } = preprocessed;
    super(expansions);
    this.failed = expansions.filter((form) => form.kind === "failed");
    this.circularIncludes = circular;
    const options = [...givenOptions, ...membersOf(this.values("compile"))];
    this.exportsAll = options.includes("export_all");
    this.transforms = options.flatMap((each) => tagged(each, "parse_transform")?.map(nameOf) ?? []);
    if (missingHeaders.some(({ name }) => name.startsWith("eunit/")))
      this.transforms.push("eunit_autoexport");
    for (const { values } of this.attributes("import"))
      for (const id of functionIdsIn(values[1])) this.imports.set(id, nameOf(values[0]));
    this.gaps = this.findGaps(preprocessed);
  }

  get runsEunit(): boolean {
    return this.transforms.includes("eunit_autoexport");
  }

  /** What it exports although no attribute lists it. */
  get implicitExports(): FunctionId[] {
    if (!this.exportsAll && !this.runsEunit) return [];
    const own = [...this.functions.keys()].filter((id) => this.exportsAll || isEunitTest(id));
    return this.runsEunit ? [...own, EUNIT_TEST] : own;
  }

  /** Whether the compiler or a transform adds this function. */
  generates(id: FunctionId): boolean {
    return GENERATED.includes(id) || (id === EUNIT_TEST && this.transforms.length > 0);
  }

  /** The module that a call reaches: `own` for a local function. Nothing if there is none. */
  moduleOf({ module, id }: Call, own: string): string | undefined {
    if (module !== undefined) return module;
    if (this.functions.has(id)) return own;
    return this.imports.get(id) ?? (BIFS.has(id) ? "erlang" : this.generates(id) ? own : undefined);
  }

  /** Whether a form that could not be read may be the definition of something with this name. */
  mayDefineInFailedForm(name: string): boolean {
    this.failedWords ??= this.failed.flatMap(({ source }) =>
      source.readWords().map(({ text }) => text),
    );
    return this.failedWords.some((text) => text.includes(name));
  }

  /** Whether all of that is known: of `form`, or without one of the build as a whole. */
  knows(needs: readonly Knowledge[], form?: Expansion): boolean {
    return gapIn(this.gaps, needs, form) === undefined;
  }

  private findGaps({ expansions, missingHeaders, circular, doubt }: Preprocessed): Gap[] {
    const notFound = (name: string) => `the header ${name} is not found`;
    const foreign = missingHeaders.find(
      ({ name, isLibrary }) => !(isLibrary && OTP_HEADER.test(name)),
    );
    const opaque = this.failed.find(({ source }) => mayDefineAnything(source))?.source;
    const unseenCode =
      unknownTransformIn(this.transforms) ??
      (foreign && notFound(foreign.name)) ??
      (circular.length > 0 ? "its includes are circular" : undefined) ??
      (opaque &&
        `the form on line ${opaque.position.line} cannot be read, and may define anything`);
    const gaps: Gap[] = unseenCode
      ? [{ lacks: ALL_ABOUT_CODE, reason: unseenCode }]
      : missingHeaders.map(({ name }) => ({
          lacks: ["everyMacro", "everyRecord"],
          reason: notFound(name),
        }));
    if (doubt) gaps.push({ lacks: ["possibleBuild"], reason: doubt });
    const supposed = expansions.filter((form) => form.kind !== "failed" && isSupposed(form));
    if (supposed.length > 0) gaps.push({ lacks: ["possibleBuild"], forms: new Set(supposed) });
    return gaps;
  }
}

/** Why nothing can be known under these parse transforms, if that is so. */
export function unknownTransformIn(names: readonly string[]): string | undefined {
  const unknown = names.find((name) => !KNOWN_TRANSFORMS.includes(name));
  return unknown && `the parse transform ${unknown} may do anything`;
}

/** Whether a form rests on the value of a macro that was only supposed to be defined. */
export function isSupposed({ lookups }: Expansion): boolean {
  return lookups.length > 0 && lookups.some(({ macro }) => macro?.isSupposed);
}

/** After a lost dot or quote, the text holds the forms below it too. */
function mayDefineAnything({ text }: SourceForm): boolean {
  return /^-?\s*\?|^-\s*(export|compile|import|module)\b|\n-(include|define|if|else|endif|export|compile)/.test(
    text,
  );
}
