/** What one build of a module leaves unknown, and for which of its forms. */

import type { Term } from "../../syntax/terms/term.js";
import { OPAQUE_MACRO } from "../built-ins.js";
import type { Preprocessed } from "../preprocess/preprocessor.js";
import type { Expansion, FailedForm, Include, SourceForm } from "../preprocess/source-file.js";
import {
  ALL_ABOUT_CODE,
  type Cause,
  type Gap,
  type Knowledge,
  type Reason,
  UNSEEN_CODE,
} from "./knowledge.js";
import { effectsOf } from "./transforms.js";

export interface BuildSettings {
  /** The compiler's, from its command line. */
  options: readonly Term[];
  harmlessTransforms: readonly string[];
  /** Such as " (when TEST is defined)". Empty for the project's own build. */
  when: string;
  /** The macros for whose sake the build tool may never ask for this build. */
  doubtfulMacros: readonly string[];
  /** Those that the user has said the build defines. */
  givenMacros: readonly string[];
  mayDefineMore: boolean;
}

const DEFINITIONS: readonly Knowledge[] = [
  "everyFunction",
  "everyRecord",
  "everyType",
  "everyMacro",
  "everyCallback",
];

/** The weightiest come first. */
export function gapsOf(
  read: Preprocessed,
  transforms: readonly string[],
  settings: BuildSettings,
): Gap[] {
  const { expansions, refused, missingHeaders } = read;
  const gaps = [
    ...gapsOfTransforms(transforms, settings.harmlessTransforms, expansions),
    ...missingHeaders.map(gapOfHeader),
    ...gapsOfConditions(read),
    ...gapsOfImpossibleBuild(read, settings),
  ];
  if (refused.length > 0) {
    const text = `its includes are ${refused[0].isCircular ? "circular" : "nested too deeply"}`;
    gaps.unshift({ lacks: ALL_ABOUT_CODE, reason: because("error", text) });
  }
  for (const form of expansions)
    if (form.kind === "failed") gaps.push(gapOfFailure(form, missingHeaders.length > 0));
  const supposed = expansions.filter(isSupposed);
  if (supposed.length > 0) gaps.push({ lacks: ["everyName"], forms: new Set(supposed) });
  // An undefined macro is then no error, and the form that needs it says that it was not read.
  if (settings.mayDefineMore) gaps.push({ lacks: ["everyMacro"] });
  return gaps;
}

export function gapOfHeader({ name }: Include): Gap {
  return {
    lacks: UNSEEN_CODE,
    reason: because("missingHeader", `the header ${name} is not found`),
  };
}

export function gapsOfTransforms(
  names: readonly string[],
  harmless: readonly string[],
  expansions: readonly Expansion[],
): Gap[] {
  return names.flatMap((name): Gap[] => {
    // Whoever calls a transform harmless says nothing of the types that it may add.
    if (harmless.includes(name)) return [{ lacks: ["everyType"] }];
    const effects = effectsOf(name);
    if (effects === undefined)
      return [
        {
          lacks: ALL_ABOUT_CODE,
          reason: because("unknownTransform", `the parse transform ${name} may do anything`),
        },
      ];
    const gaps: Gap[] = [];
    const does = (what: string) => because("knownTransform", `the parse transform ${name} ${what}`);
    const { onlyWith } = effects;
    const forms = onlyWith && new Set(expansions.filter((form) => makesCall(form, onlyWith)));
    if (effects.changesVariables && forms?.size !== 0)
      gaps.push({ lacks: ["formAsCompiled"], forms, reason: does("rewrites functions") });
    if (effects.addsFunctions) {
      const lacks: Knowledge[] = ["everyFunction"];
      if (!effects.addsNoCallbacks) lacks.push("everyCallback");
      gaps.push({ lacks, reason: does("adds functions") });
    }
    if (effects.addsTypes) gaps.push({ lacks: ["everyType"], reason: does("adds types") });
    if (effects.addsUses || effects.changesVariables)
      gaps.push({ lacks: ["everyUse"], reason: does("adds code") });
    return gaps;
  });
}

/** Whether a form rests on the value of a macro that was only supposed to be defined. */
export function isSupposed({ lookups }: Expansion): boolean {
  return lookups.length > 0 && lookups.some(({ macro }) => macro?.isSupposed);
}

function makesCall(form: Expansion, pattern: RegExp): boolean {
  return (
    form.kind !== "failed" &&
    form.calls.some(({ module, id }) => pattern.test(module ? `${module}:${id.name}` : id.name))
  );
}

function gapsOfConditions({ guessed, unevaluated, missingHeaders }: Preprocessed): Gap[] {
  const cause = missingHeaders.length > 0 ? "missingHeader" : "condition";
  const gaps: Gap[] = unevaluated.map((form) => ({
    lacks: DEFINITIONS,
    reason: because(cause, `the condition on ${lineOf(form)} cannot be evaluated`),
  }));
  // Each guess comes from such a condition or from a missing header, which gives the reason.
  for (const forms of guessed.values()) gaps.push({ lacks: ["formAsCompiled"], forms });
  return gaps;
}

/** What a form without macros does with its variables is wrong in whichever build it is on. */
function gapsOfImpossibleBuild(
  { fault, expansions }: Preprocessed,
  settings: BuildSettings,
): Gap[] {
  if (fault === undefined && settings.doubtfulMacros.length === 0) return [];
  const withMacros = expansions.filter(({ source }) => source.plain === undefined);
  return [
    { lacks: ["possibleBuild"], reason: whyImpossible(fault, settings) },
    { lacks: ["possibleMacros"], forms: new Set(withMacros) },
  ];
}

/** Nothing for a build that is known not to be made. */
function whyImpossible(fault: string | undefined, settings: BuildSettings): Reason | undefined {
  const { when, mayDefineMore, doubtfulMacros: macros, givenMacros } = settings;
  // A branch that holds an `-error` is meant not to compile.
  if (fault)
    return when === "" ? because(mayDefineMore ? "undefinedMacro" : "error", fault) : undefined;
  if (macros.some((name) => givenMacros.includes(name))) return undefined;
  return {
    cause: "otherBuild",
    text: `only the build knows when it defines ${macros.join(" and ")}`,
    macros,
  };
}

function gapOfFailure(form: FailedForm, lacksHeader: boolean): Gap {
  const { source, name } = form;
  const place = `the form on ${lineOf(source)}`;
  const macros = form.lookups.flatMap(({ name, macro }) =>
    macro?.isSupposed ? `${name}=VALUE` : [],
  );
  const reason =
    form.reason !== "undefined"
      ? {
          ...because(macros.length > 0 ? "otherBuild" : "error", `${place} cannot be read`),
          macros,
        }
      : name === OPAQUE_MACRO
        ? because("otpMacro", `${place} needs a macro from a header of OTP`)
        : because(
            lacksHeader ? "missingHeader" : "undefinedMacro",
            `${place} needs the macro ?${name}`,
          );
  if (/\bparse_transform\s*,/.test(source.text)) return { lacks: ALL_ABOUT_CODE, reason };
  if (HIDES_DIRECTIVE.test(source.text)) return { lacks: UNSEEN_CODE, reason };
  return MAY_DEFINE_CODE.test(source.text)
    ? { lacks: UNSEEN_CODE.filter((each) => each !== "everyMacro"), reason }
    : { lacks: ["formAsCompiled"], forms: NO_FORMS, reason };
}

/** A failed form is in no rule's sight, so the gap that it leaves need hold back no other. */
const NO_FORMS: ReadonlySet<Expansion> = new Set();

/** After a lost dot or quote, the text holds the forms below it too. */
const HIDES_DIRECTIVE = /\n-(include|define|if|else|endif)/;
/** No macro expands to a directive, so such a form defines no macros. */
const MAY_DEFINE_CODE = /^-?\s*\?|^-\s*(export|compile|import|module)\b|\n-(export|compile)/;

function lineOf({ file, line }: SourceForm): string {
  const name = file.kind === "header" ? ` of ${file.path.split(/[\\/]/).pop()}` : "";
  return `line ${line}${name}`;
}

function because(cause: Cause, text: string): Reason {
  return { cause, text };
}
