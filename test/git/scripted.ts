/** A repository whose scripts leave a mark when they are run. */
import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { expect } from "vitest";
import { PLAIN_ENVIRONMENT, PLATEN } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";
import { COMMITTED, SHOP } from "./repository.js";

export const CONFIG = "platen.config.cjs";
export const PROFILES = { profiles: { eight: { indent: 8 } } };
export const ADVICE = 'run "platen git install"';
export const MARK = 'require("node:fs").writeFileSync(process.env.MARK, "");\n';

export function script(config: object): string {
  return `${MARK}module.exports = ${JSON.stringify(config)};\n`;
}

/** What `commitEdit` commits in a project with this indent. */
export function editedIn(indent: number): string {
  return COMMITTED.replace("( )->\n  two", `() ->\n${" ".repeat(indent)}deux`);
}

/** It has one commit, on the branch `main`. The user's folder lies outside it. */
export function scripted(files: Record<string, string>) {
  const { path, read, write, cache } = sandbox({ [SHOP]: COMMITTED, ...files });
  const user = sandbox();
  const mark = user.path("mark");
  const env = {
    ...PLAIN_ENVIRONMENT,
    MARK: mark,
    XDG_CONFIG_HOME: user.path("."),
    PLATEN_CACHE_DIR: cache,
  };
  const start = ([program, ...args]: string[], cwd = ".") =>
    spawnSync(program, args, { cwd: path(cwd), env, encoding: "utf8", input: "" });
  function runWith(command: string[], ...args: string[]) {
    const result = start([...command, ...args]);
    expect(result.status, result.stderr).toBe(0);
    return result;
  }
  const git = (...args: string[]) => runWith(["git"], ...args).stdout;
  const edit = (from: string, to: string) => write(SHOP, read(SHOP).replace(from, to));
  git("init", "--initial-branch=main");
  git("config", "user.name", "Test");
  git("config", "user.email", "test@example.org");
  git("add", ".");
  git("commit", "-m", "First");
  return {
    ...{ path, read, write, user, runWith, git, edit },
    run: (args: string[], { cwd = "." } = {}) => start([...PLATEN, ...args], cwd),
    platen: (...args: string[]) => runWith(PLATEN, "git", ...args),
    tryGit: (...args: string[]) => start(["git", ...args]),
    status: () => git("status", "--porcelain"),
    /** Whether a script has run since the last call. */
    hasRun() {
      const isMarked = existsSync(mark);
      rmSync(mark, { force: true });
      return isMarked;
    },
    /** Commits `changes` on a new branch, and comes back. */
    branch(name: string, changes: Record<string, string>) {
      git("checkout", "-b", name);
      for (const [file, text] of Object.entries(changes)) write(file, text);
      git("add", "--force", "--", ...Object.keys(changes));
      git("commit", "-m", name);
      git("checkout", "main");
    },
    /** Returns what the filter says. */
    checkOutAfresh(file = SHOP) {
      rmSync(path(file));
      return runWith(["git"], "checkout", "-q", "--", file).stderr;
    },
    commitEdit(word = "deux") {
      edit("two", word);
      const { stderr } = runWith(["git"], "commit", "-am", "Edit");
      return { text: git("show", `HEAD:${SHOP}`), stderr };
    },
  };
}
