/** What the terms of a `rebar.config` tell the compiler. */
import type { WrittenTerm } from "../../syntax/terms/written-term.js";
import { joined, NOTHING, type Profile, profileOfOptions } from "./profile.js";
import { keyOf, listed, valuesOf } from "./term-files.js";

export interface RebarConfig {
  base: Profile;
  profiles: Map<string, Profile>;
  /** What a command such as `eunit`, or another platform, adds to `base`. */
  otherBuilds: Profile[];
  /** Whether the folders below a source folder are compiled, where that does not say. */
  isRecursive: boolean;
}

export interface Override extends RebarConfig {
  how: string;
  /** Whether it names `erl_opts`, which an `override` then replaces. */
  hasOptions: boolean;
}

export function rebarConfigOf(terms: readonly WrittenTerm[], release: number): RebarConfig {
  const isRecursive = recursionIn(listed(terms, "erlc_compiler")) ?? true;
  const sections = profilesIn(terms);
  const profiles = new Map<string, Profile>();
  const add = (name: string, profile: Profile) =>
    profiles.set(name, joined([profiles.get(name) ?? NOTHING, profile]));
  for (const [name, own] of sections) add(name, profileOf(own, release, isRecursive));
  const otherBuilds: Profile[] = [];
  for (const [name, own] of [["test", terms] as const, ...sections]) {
    const ofCommands = own.filter((each) => keyOf(each).endsWith("_compile_opts"));
    for (const { parts } of ofCommands) {
      const profile = profileOfOptions(parts[1]?.parts ?? []);
      add(name, profile);
      otherBuilds.push({ ...profile, defines: { TEST: "true", ...profile.defines } });
    }
    for (const { parts } of listed(own, "erl_opts")) {
      if (keyOf(parts[0]) === "platform_define" && parts.length === 4)
        otherBuilds.push({ ...NOTHING, defines: { [keyOf(parts[2])]: parts[3].text } });
    }
  }
  return { base: profileOf(terms, release, isRecursive), profiles, otherBuilds, isRecursive };
}

/** Those for one application. What a profile's overrides add is in that profile of the result. */
export function overridesIn(
  terms: readonly WrittenTerm[],
  application: string,
  release: number,
): Override[] {
  const among = (own: readonly WrittenTerm[]): Override[] =>
    listed(own, "overrides")
      .filter(({ parts }) => parts.length === 2 || keyOf(parts[1]) === application)
      .filter((each) => /^(add|override|del)$/.test(keyOf(each)))
      .map((each) => {
        const settings = each.parts.at(-1)?.parts ?? [];
        const hasOptions = valuesOf(settings, "erl_opts").length > 0;
        return { ...rebarConfigOf(settings, release), how: keyOf(each), hasOptions };
      });
  // What a profile takes away is a branch to switch off, and those are all tried.
  const ofProfiles = profilesIn(terms).flatMap(([name, own]) =>
    among(own)
      .filter(({ how }) => how !== "del")
      .map((each) => ({
        ...each,
        how: "add",
        base: NOTHING,
        profiles: new Map([[name, each.base]]),
        otherBuilds: [...each.otherBuilds, ...each.profiles.values()],
      })),
  );
  return [...among(terms), ...ofProfiles];
}

/** The items of each `{key, [...]}`, at the top and in any profile. */
export function listedInAnyProfile(terms: readonly WrittenTerm[], key: string): WrittenTerm[] {
  return [terms, ...profilesIn(terms).map(([, own]) => own)].flatMap((own) => listed(own, key));
}

function profilesIn(terms: readonly WrittenTerm[]): [string, readonly WrittenTerm[]][] {
  return listed(terms, "profiles").map((each) => [keyOf(each), each.parts[1]?.parts ?? []]);
}

function recursionIn(options: readonly WrittenTerm[]): boolean | undefined {
  const [value] = valuesOf(options, "recursive");
  return value && value.term !== "false";
}

function profileOf(terms: readonly WrittenTerm[], release: number, isRecursive: boolean): Profile {
  const options = listed(terms, "erl_opts");
  const platform = `${release}.0-${architecture()}-64`;
  const ofPlatform = options
    .filter((each) => keyOf(each) === "platform_define" && matches(keyOf(each.parts[1]), platform))
    .map(({ parts }) => [keyOf(parts[2]), parts[3]?.text ?? "true"]);
  const folders = (key: string) =>
    listed([...terms, ...options], key).map((each) => ({
      name: keyOf(each),
      isRecursive: recursionIn(each.parts[1]?.parts ?? []) ?? isRecursive,
    }));
  const profile = profileOfOptions(options);
  return {
    ...profile,
    defines: { ...profile.defines, ...Object.fromEntries(ofPlatform) },
    sourceFolders: folders("src_dirs"),
    extraFolders: folders("extra_src_dirs"),
    dependencies: listed(terms, "deps").map(keyOf),
  };
}

/** As `erlang:system_info(system_architecture)` has it, for `platform_define`. */
function architecture(): string {
  const machine = process.arch.replace("x64", "x86_64").replace("arm64", "aarch64");
  if (process.platform === "win32") return "win32";
  if (process.platform === "darwin") return `${machine}-apple-darwin`;
  const vendor = machine === "x86_64" ? "pc" : "unknown";
  return process.platform === "linux"
    ? `${machine}-${vendor}-linux-gnu`
    : `${machine}-unknown-${process.platform}`;
}

function matches(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern).test(text);
  } catch {
    // The macro is then off, and its branches are still read.
    return false;
  }
}
