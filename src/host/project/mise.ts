/** Which Erlang a shim of mise would run. Templates and aliases are not evaluated, and so match no version. */
import { homedir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import { isObject } from "../config/entry.js";
import { followLinks } from "../system/disk.js";
import { load } from "../system/packaging.js";
import { isFolder } from "../system/paths.js";
import { namesIn } from "./term-files.js";
import {
  foldersUpFrom,
  type Request,
  readSettings,
  requestInToolVersions,
  requestInVariable,
  type VersionManager,
} from "./tool-versions.js";

/** As it acts in the folder `root`. Nothing if `program` is not its shim. */
export function miseBehind(program: string, root: string): VersionManager | undefined {
  const shims = dirname(program);
  // On Windows, a shim is no link.
  const isShim = basename(followLinks(program)) === "mise" || /[\\/]mise[\\/]shims$/.test(shims);
  if (!isShim) return undefined;
  const { env } = process;
  const usual = join(env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "mise");
  const data = env.MISE_DATA_DIR || (basename(shims) === "shims" ? dirname(shims) : usual);
  const installs = join(env.MISE_INSTALLS_DIR || join(data, "installs"), "erlang");
  let request = requestInVariable("MISE_ERLANG_VERSION", root);
  for (const path of configurationsFor(root))
    request ??= path.endsWith(".toml") ? requestInToml(path) : requestInToolVersions(path);
  return {
    name: "mise",
    request,
    passesOn: true,
    folderOf: (version) => join(installs, installedAs(version, installs)),
  };
}

/** A version that is not installed under its own name stands for the newest that starts so. */
function installedAs(asked: string, installs: string): string {
  const version = asked.replace(/^prefix:|^v(?=\d)/, "");
  if (isFolder(join(installs, version))) return version;
  const matches = namesIn(installs)
    .filter((name) => /^[\d.]+$/.test(name) && isFolder(join(installs, name)))
    .filter((name) => version === "latest" || name.startsWith(`${version}.`));
  return matches.sort((a, b) => b.localeCompare(a, "en", { numeric: true }))[0] ?? version;
}

/** Each without its `.toml`, the strongest first. */
const STEMS = [
  ".mise",
  "mise",
  "mise/config",
  ".mise/config",
  ".config/mise",
  ".config/mise/mise",
  ".config/mise/config",
];

/** The strongest first. */
function configurationsFor(root: string): string[] {
  const { env } = process;
  const environments = (env.MISE_ENV?.match(/[^,]+/g) ?? []).toReversed();
  const endings = [...environments.flatMap((name) => [`.${name}.local`, `.${name}`]), ".local", ""];
  const variants = (folder: string, stems: string[]) =>
    endings.flatMap((ending) => stems.map((stem) => join(folder, `${stem}${ending}.toml`)));
  const fragments = (folder: string) =>
    namesIn(join(folder, "conf.d"))
      .filter((name) => name.endsWith(".toml"))
      .map((name) => join(folder, "conf.d", name))
      .reverse();
  const shared = (folder: string) => [
    ...variants(folder, ["mise", "config"]),
    ...fragments(folder),
  ];
  const folders = foldersUpFrom(root);
  const ceilings = env.MISE_CEILING_PATHS?.split(delimiter) ?? [];
  const ceiling = folders.findIndex((folder) => ceilings.includes(folder));
  const own =
    env.MISE_CONFIG_DIR || join(env.XDG_CONFIG_HOME || join(homedir(), ".config"), "mise");
  return [
    ...folders
      .slice(0, ceiling < 0 ? undefined : ceiling)
      .flatMap((folder) => [
        ...variants(folder, STEMS),
        ...fragments(join(folder, ".config", "mise")),
        join(folder, ".tool-versions"),
      ]),
    ...(env.MISE_GLOBAL_CONFIG_FILE ? [env.MISE_GLOBAL_CONFIG_FILE] : shared(own)),
    ...shared(env.MISE_SYSTEM_CONFIG_DIR || "/etc/mise"),
  ];
}

function requestInToml(path: string): Request | undefined {
  const versions = versionsIn(path);
  if (versions.length === 0) return undefined;
  const locked = versionsIn(join(dirname(path), lockFileOf(basename(path))));
  const pinned = (version: string) =>
    locked.find((each) => version === "latest" || each.startsWith(`${version}.`)) ?? version;
  return { versions: versions.map(pinned), origin: path, folder: dirname(path) };
}

function lockFileOf(name: string): string {
  return name.replace(/^\.?(mise|config)/, "mise").replace(/toml$/, "lock");
}

/** Each is spelt as in `.tool-versions`. None for a file that is not TOML, which mise would refuse. */
function versionsIn(path: string): string[] {
  const text = readSettings(path);
  if (!text.includes("erlang")) return [];
  let tools: unknown;
  try {
    tools = load("smol-toml").parse(text).tools;
  } catch {
    return [];
  }
  const entries = isObject(tools) ? [tools.erlang ?? tools["core:erlang"] ?? []].flat() : [];
  return entries.flatMap((entry) => {
    const fields = isObject(entry) ? entry : { version: entry };
    return ["version", "path", "prefix", "ref"].flatMap((kind) => {
      const value = fields[kind];
      if (typeof value !== "string") return [];
      return kind === "version" ? value : `${kind}:${value}`;
    });
  });
}
