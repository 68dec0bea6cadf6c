/** One set of settings for the compiler, whichever tool's file it comes from. */
import { isDeepStrictEqual } from "node:util";
import { type Defines, UNKNOWN_VALUE } from "../../analysis/preprocess/preprocessor.js";
import type { Term } from "../../syntax/terms/term.js";
import type { WrittenTerm } from "../../syntax/terms/written-term.js";
import { UNKNOWN } from "./make/functions.js";
import { keyOf, termsOfText } from "./term-files.js";

export interface SourceFolder {
  name: string;
  isRecursive: boolean;
}

export interface Profile {
  defines: Defines;
  options: Term[];
  /** These three are as they are written, and so mostly relative. */
  includes: string[];
  sourceFolders: SourceFolder[];
  extraFolders: SourceFolder[];
  dependencies: string[];
  /** For the user: each thing that could not be read, and so may be any option. */
  unread: string[];
  /** Whether it names a folder for headers, and we cannot tell which. */
  hasUnknownInclude: boolean;
}

/** What one file says of all the ways to build. */
export interface Settings {
  base: Profile;
  /** What the tests have besides. */
  test: Profile;
  /** What some condition, target or tool may add to `base`. */
  otherBuilds: Profile[];
}

export function joined(profiles: readonly Profile[]): Profile {
  return {
    defines: Object.assign({}, ...profiles.map(({ defines }) => defines)),
    options: profiles.flatMap(({ options }) => options),
    includes: profiles.flatMap(({ includes }) => includes),
    sourceFolders: profiles.flatMap(({ sourceFolders }) => sourceFolders),
    extraFolders: profiles.flatMap(({ extraFolders }) => extraFolders),
    dependencies: profiles.flatMap(({ dependencies }) => dependencies),
    unread: profiles.flatMap(({ unread }) => unread),
    hasUnknownInclude: profiles.some(({ hasUnknownInclude }) => hasUnknownInclude),
  };
}

export const NOTHING = joined([]);

/** Less the compiler's options that `removed` has. */
export function without(profile: Profile, removed: Profile): Profile {
  const isKept = (option: Term) => !removed.options.some((each) => isDeepStrictEqual(each, option));
  return {
    ...profile,
    options: profile.options.filter(isKept),
    includes: profile.includes.filter((each) => !removed.includes.includes(each)),
    defines: Object.fromEntries(
      Object.entries(profile.defines).filter(([name, value]) => removed.defines[name] !== value),
    ),
  };
}

/** Each is `NAME` or `NAME=TERM`, as after erlc's `-D`. */
export function definesOf(flags: readonly string[]): Defines {
  return Object.fromEntries(
    flags.map((flag) => {
      const [name, ...value] = flag.split("=");
      return [name, value.join("=") || "true"];
    }),
  );
}

/** Of options as `compile:file/2` takes them. */
export function profileOfOptions(options: readonly WrittenTerm[]): Profile {
  const having = (tag: string) =>
    options
      .filter((each) => keyOf(each) === tag && each.parts.length > 1)
      .map(({ parts }) => parts);
  return {
    ...NOTHING,
    options: options.map(({ term }) => term),
    defines: Object.fromEntries(
      having("d").map(([, name, value]) => [keyOf(name), value?.text ?? "true"]),
    ),
    includes: having("i").map(([, folder]) => keyOf(folder)),
  };
}

/** Each text is an option or a list of them, and may hold `UNKNOWN`. `origin` names their file. */
export function profileOfTexts(texts: readonly string[], origin: string): Profile {
  return joined(texts.map((text) => profileOfText(text, origin)));
}

/** As `profileOfTexts`, with one more profile for each value of a macro that a later one hides. */
export function variantsOf(texts: readonly string[], origin: string): Profile[] {
  const each = texts.map((text) => profileOfText(text, origin));
  const all = joined(each);
  const isHidden = ({ defines }: Profile) =>
    Object.keys(defines).some((name) => defines[name] !== all.defines[name]);
  return [all, ...each.filter(isHidden)];
}

function profileOfText(text: string, origin: string): Profile {
  const unread = (what: string) => ({ ...NOTHING, unread: [`${origin} has ${what}`] });
  if (text.includes(UNKNOWN)) {
    const [, tag, name] = /^\{\s*(\w+)\s*,\s*(?:'?(\w+)'?\s*,)?/.exec(text) ?? [];
    if (tag === "i") return { ...NOTHING, hasUnknownInclude: true };
    if (tag === "d" && name) return { ...NOTHING, defines: { [name]: UNKNOWN_VALUE } };
    const mayMatter = tag === undefined || /^d$|_(transform|suffix)$/.test(tag);
    return mayMatter ? unread("an option that is only known when it runs") : NOTHING;
  }
  const [written] = termsOfText(`${text}\n.`);
  const options = Array.isArray(written?.term) ? written.parts : written ? [written] : [];
  return written === undefined || options.some(({ term }) => holdsCode(term))
    ? unread(`the option ${text}, which is no term`)
    : profileOfOptions(options);
}

function holdsCode(term: Term): boolean {
  if (typeof term !== "object") return false;
  if (Array.isArray(term)) return term.some(holdsCode);
  return term.kind === "code" || (term.kind === "tuple" && term.items.some(holdsCode));
}
