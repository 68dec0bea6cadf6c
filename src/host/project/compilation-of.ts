/** From an application's build files to what the analysis is told about compiling its modules. */

import { join } from "node:path";
import type { Compilation } from "../../analysis/module/compilation.js";
import { firstOfEach } from "../../common/collections.js";
import { nameOf, tagged } from "../../syntax/terms/term.js";
import { slashedRelative } from "../system/paths.js";
import type { BuildFile } from "./build-file.js";
import type { Erlang } from "./erlang.js";
import { joined, type Profile, profileOfTexts } from "./profile.js";
import type { Additions } from "./setup.js";

/** Parse transforms that touch only the functions with such a name, and export those. */
const EXPORTS_BY_NAME = new Map([["horse_autoexport", "^horse_"]]);
const EUNIT_SUFFIXES = ["eunit_test_suffix", "eunit_generator_suffix", "eunit_export_suffix"];

/** Its base, and all that any way of building adds to that. */
export function profilesOf({ base, profiles, otherBuilds }: BuildFile): Profile[] {
  return [base, ...profiles.values(), ...otherBuilds];
}

export function compilationOf(
  root: string,
  files: readonly BuildFile[],
  isTest: boolean,
  additions: Additions,
  erlang: Erlang,
): Omit<Compilation, "ambiguousHeaders"> {
  const variable = process.env.ERL_COMPILER_OPTIONS?.trim();
  const ofEnvironment = profileOfTexts(variable ? [variable] : [], "ERL_COMPILER_OPTIONS");
  const base = joined([...files.map((file) => file.base), ofEnvironment]);
  const others = files.flatMap((file) => profilesOf(file).slice(1));
  const { options } = joined([base, ...others]);
  const own = isTest
    ? joined([base, ...files.flatMap((file) => file.profiles.get("test") ?? [])])
    : base;
  const valuesOf = (tag: string) => [
    ...new Set(options.flatMap((option) => tagged(option, tag) ?? []).map(nameOf)),
  ];
  const transforms = valuesOf("parse_transform");
  const unread = files.flatMap((file) => {
    const way = slashedRelative(root, file.folder);
    // Each starts with the name of its file.
    return joined(profilesOf(file))
      .unread.filter((text) => !additions.isHarmless?.(join(file.folder, text.split(" ")[0])))
      .map((text) => (way ? `${way}/${text}` : text));
  });
  const unreadSettings = [...new Set([...unread, ...ofEnvironment.unread])];
  const defines = [{ TEST: "true" }, ...others.map((each) => each.defines)];
  return {
    release: erlang.release,
    oldestRelease: erlang.oldest,
    isOldestGuessed: erlang.isGuessed,
    targetRelease: erlang.target,
    isUpgrade: additions.target !== undefined,
    defines: { ...(isTest && { TEST: "true" }), ...own.defines, ...additions.defines },
    profiles: firstOfEach(defines, (each) => JSON.stringify(each)),
    options: own.options,
    platformMacros: options.flatMap(
      (option) => tagged(option, "platform_define")?.slice(1, 2).map(nameOf) ?? [],
    ),
    otherTransforms: transforms.filter((name) => !EXPORTS_BY_NAME.has(name)),
    harmlessTransforms: additions.harmlessTransforms ?? [],
    exportedNames: [
      ...transforms.flatMap((name) => EXPORTS_BY_NAME.get(name) ?? []),
      ...EUNIT_SUFFIXES.flatMap((key) => valuesOf(key)).map(
        (suffix) => `${suffix.replace(/\W/g, "\\$&")}$`,
      ),
    ],
    mayExportAll: options.includes("export_all"),
    mayDefineMore:
      ofEnvironment.unread.length > 0 ||
      files.some((file) => file.choosesMacros || joined(profilesOf(file)).unread.length > 0),
    chosenMacros: files.flatMap(({ chosenMacros }) => chosenMacros),
    givenMacros: Object.keys(additions.defines),
    unreadSettings,
  };
}
