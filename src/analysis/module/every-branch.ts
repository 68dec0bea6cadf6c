/** The builds of a module that between them switch on every branch. */
import { tupleOf } from "../../syntax/terms/term.js";
import {
  type Choice,
  type Defines,
  type Host,
  type Preprocessed,
  type Preprocessor,
  UNKNOWN_VALUE,
} from "../preprocess/preprocessor.js";
import type { SourceFile, SourceForm } from "../preprocess/source-file.js";
import { Build } from "./build.js";
import type { Compilation } from "./compilation.js";
import { gapsOfSettings } from "./setting-gaps.js";

/** Past this, what is still switched off only keeps alive what it names. */
const MOST_BUILDS = 32;

/**
 * Builds a module as the project does, and then under one choice for each branch that is still off.
 * `active` are the forms that some build had on, and `unreached` starts a branch for which no
 * build was left.
 */
export function buildEveryBranch(
  file: SourceFile,
  compilation: Compilation,
  preprocessor: Preprocessor,
  host: Host,
): { builds: Build[]; active: Set<SourceForm>; unreached?: SourceForm } {
  const builds: Build[] = [];
  const active = new Set<SourceForm>();
  const tried = new Set<string>();
  const transforms = compilation.otherTransforms.map((name) => tupleOf("parse_transform", name));
  const switches = compilation.profiles.flatMap((profile) => Object.keys(profile));
  const queue: [SourceForm | undefined, Choice][] = [[undefined, compilation]];
  const revaluing = new Set(compilation.profiles);
  for (const [form, wanted] of queue) {
    if (form && (active.has(form) || !host.isOwn(form.file))) continue;
    const when = describeChoice(wanted, compilation);
    if (tried.has(when)) continue;
    if (builds.length === MOST_BUILDS) return { builds, active, unreached: form ?? file.forms[0] };
    tried.add(when);
    const read = preprocessor.read(file, withProfiles(wanted, compilation), host, switches);
    const settings = {
      ...compilation,
      options: [...compilation.options, ...(builds.length > 0 ? transforms : [])],
      when,
      doubtfulMacros: doubtfulMacrosOf(wanted, compilation),
    };
    builds.push(new Build(read, settings, gapsOfSettings(read, compilation, host)));
    for (const each of read.active) active.add(each);
    queue.push(...read.otherBranches);
    for (const profile of revaluing) {
      if (!givesOtherValue(profile, read, compilation)) continue;
      revaluing.delete(profile);
      queue.push([undefined, { ...wanted, defines: { ...wanted.defines, ...profile } }]);
    }
  }
  return { builds, active };
}

/** Whether a build uses a macro to which the profile gives another value. No `-ifdef` need show that. */
function givesOtherValue(profile: Defines, { active }: Preprocessed, own: Choice): boolean {
  const names = Object.keys(profile).filter(
    (name) => profile[name] !== (own.defines[name] ?? "true") && profile[name] !== UNKNOWN_VALUE,
  );
  if (names.length === 0) return false;
  const files = [...new Set(active.map(({ file }) => file))];
  return names.some((name) => files.some(({ text }) => usesMacro(text, name)));
}

function usesMacro(text: string, name: string): boolean {
  return text.includes(`?${name}`) || text.includes(`?'${name}'`);
}

/** The macros that one of the two choices defines, and the other does not. */
function toggledMacros({ defines }: Choice, { defines: own }: Choice): string[] {
  const names = new Set([...Object.keys(own), ...Object.keys(defines)]);
  return [...names].filter((name) => name in own !== name in defines);
}

/** How `choice` differs from the project's own. */
function describeChoice(choice: Choice, own: Choice): string {
  const toggled = toggledMacros(choice, own);
  const differences = Object.keys({ ...own.defines, ...choice.defines }).flatMap((name) => {
    const value = choice.defines[name];
    if (value === own.defines[name]) return [];
    const isSwitch = toggled.includes(name) && [undefined, "true", UNKNOWN_VALUE].includes(value);
    return `${name} is ${isSwitch ? `${value === undefined ? "not " : ""}defined` : value}`;
  });
  if (choice.release !== own.release) differences.push(`OTP_RELEASE is ${choice.release}`);
  return differences.length === 0 ? "" : ` (when ${differences.join(" and ")})`;
}

/** Those that the build tool may never set as this choice does, beside the others. */
function doubtfulMacrosOf(choice: Choice, compilation: Compilation): string[] {
  const { platformMacros, mayDefineMore, chosenMacros, unreadSettings } = compilation;
  const isChosen = (name: string) => unreadSettings.length > 0 || chosenMacros.includes(name);
  return toggledMacros(choice, compilation).filter(
    (name) =>
      name !== "TEST" &&
      ((mayDefineMore && isChosen(name)) ||
        (platformMacros.length > 1 && platformMacros.includes(name))),
  );
}

/** A macro that a profile defines has its value, and brings the profile's others. */
function withProfiles({ defines, release }: Choice, { profiles }: Compilation): Choice {
  const supposed = Object.keys(defines).filter((name) => defines[name] === UNKNOWN_VALUE);
  const chosen = supposed.map((name) => profiles.find((profile) => name in profile));
  return { release, defines: Object.assign({}, defines, ...chosen) };
}
