import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { PLATEN, PROJECT_ROOT } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";

/** A sandbox in which host programs run, with the built `platen` on their PATH. */
export function hostProject(files: Record<string, string> = {}) {
  const box = sandbox(files);
  const outside = sandbox();
  mkdirSync(outside.path("bin"));
  symlinkSync(PLATEN[PLATEN.length - 1], outside.path("bin/platen"));
  const env = {
    ...process.env,
    PATH: `${outside.path("bin")}${delimiter}${process.env.PATH}`,
    LC_ALL: "C.UTF-8",
    MAKELEVEL: undefined,
    PLATEN_CACHE_DIR: box.cache,
    PRE_COMMIT_HOME: outside.path("pre-commit"),
    REBAR_CACHE_DIR: outside.path("rebar3"),
    REBAR_GLOBAL_CONFIG_DIR: outside.path("rebar3"),
    XDG_CONFIG_HOME: outside.path("config"),
  };
  return {
    ...box,
    host: ([program, ...args]: string[], variables = {}) =>
      spawnSync(program, args, {
        cwd: box.path("."),
        env: { ...env, ...variables },
        encoding: "utf8",
      }),
  };
}

export function pathWithoutPlaten() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.filter((folder) => !existsSync(join(folder, "platen"))).join(delimiter);
}

export function commitAll(box: Pick<ReturnType<typeof sandbox>, "git">) {
  box.git("init", "--initial-branch=main");
  box.git("add", ".");
  box.git("commit", "--message=Start");
}

/** A repository that holds the checkout, or these parts of it, as it is now and unbuilt. */
export function copyOfCheckout(...parts: string[]) {
  const box = sandbox();
  const list = ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", ...parts];
  const { stdout } = spawnSync("git", list, { cwd: PROJECT_ROOT, encoding: "utf8" });
  for (const name of stdout.split("\0").slice(0, -1)) {
    if (existsSync(join(PROJECT_ROOT, name))) cpSync(join(PROJECT_ROOT, name), box.path(name));
  }
  commitAll(box);
  return box.path(".");
}
