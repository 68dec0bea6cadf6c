/**
 * The installation that the `erl` on the PATH leads to. No program is run: a version manager would
 * run code, or install some, on the word of a project that may not be trusted.
 */
import { delimiter, dirname, join } from "node:path";
import { followLinks } from "../system/disk.js";
import { isFile, shownPath } from "../system/paths.js";
import { asdfBehind } from "./asdf.js";
import { miseBehind } from "./mise.js";
import { namesIn, readText } from "./term-files.js";
import { folderFor, type VersionManager } from "./tool-versions.js";

export interface Installed {
  /** Its `lib`. */
  folder: string;
  release: number;
}

/** An `erl` that leads to no installation. */
export interface LostErlang {
  problem: string;
  /** What mends it. */
  step: string;
}

/** Nothing if there is no `erl`. A version manager is taken to start in the folder `root`. */
export function findInstalled(root: string): Installed | LostErlang | undefined {
  const programs = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["erl", "erl.exe", "erl.cmd"].map((name) => join(folder, name)));
  let passedOn: LostErlang | undefined;
  for (const program of programs) {
    if (!isFile(program)) continue;
    const manager = miseBehind(program, root) ?? asdfBehind(program, root);
    if (manager === undefined) return installedRound(program) ?? unknownWrapper(program);
    const chosen = chosenBy(manager);
    if (chosen === "system") passedOn ??= lostBy(manager, program);
    else return chosen ?? lostBy(manager, program);
  }
  return passedOn;
}

/** `system` is the next `erl` on the PATH. */
function chosenBy(manager: VersionManager): Installed | "system" | undefined {
  const { request, passesOn } = manager;
  if (request === undefined) return passesOn ? "system" : undefined;
  for (const version of request.versions) {
    if (version === "system") return version;
    const installed = installedIn(folderFor(version, manager, request.folder));
    if (installed) return installed;
  }
  return undefined;
}

/** The program may be a link, or a script that names the root. */
function installedRound(program: string): Installed | undefined {
  const above = dirname(dirname(followLinks(program)));
  const named = program.endsWith(".exe")
    ? undefined
    : /^\s*ROOTDIR="?([^"$\n]+)/m.exec(readText(program))?.[1];
  return installedIn(above) ?? installedIn(dirname(above)) ?? installedIn(named ?? above);
}

function installedIn(prefix: string): Installed | undefined {
  for (const root of [prefix, join(prefix, "lib", "erlang")]) {
    const release = Math.max(...namesIn(join(root, "releases")).map(Number).filter(Boolean));
    if (release > 0) return { folder: join(root, "lib"), release };
  }
  return undefined;
}

function unknownWrapper(program: string): LostErlang {
  return {
    problem: `${program} does not show where it is installed`,
    step: 'put the bin folder of the installation first on the PATH; in erl, "code:root_dir()." prints the folder above that',
  };
}

function lostBy({ name, request }: VersionManager, program: string): LostErlang {
  const shim = `${program} is a shim of ${name}`;
  if (request === undefined || request.versions.includes("system"))
    return {
      problem: `${shim}, and none of its versions is chosen for this project`,
      step: 'choose one, with a line "erlang VERSION" in .tool-versions',
    };
  const { versions, origin } = request;
  return {
    problem: `${shim}, and no installation matches "${versions.join(" ")}" in ${shownPath(origin)}`,
    step: `run "${name} install", or set ${name.toUpperCase()}_ERLANG_VERSION to a version that is installed`,
  };
}
