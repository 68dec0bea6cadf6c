import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { PLAIN_ENVIRONMENT, PLATEN } from "../tools/project.js";

export const MESSY = "f( X )->X+1.\n";
export const TIDY = "f(X) -> X + 1.\n";

/** A temporary folder that holds `files` and lasts for one test. Runs the built command in it. */
export function sandbox(files: Record<string, string | Uint8Array> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "platen-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const cache = `${root}-cache`;
  onTestFinished(() => rmSync(cache, { recursive: true, force: true }));
  const path = (name: string) => join(root, name);
  const home = {
    HOME: path("home"),
    XDG_CONFIG_HOME: undefined,
    XDG_CACHE_HOME: undefined,
    PLATEN_CACHE_DIR: cache,
  };

  function write(name: string, content: string | Uint8Array) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }

  function run(
    args: string[],
    { input = "" as string | Uint8Array, cwd = ".", variables = {} } = {},
  ) {
    const options = {
      cwd: path(cwd),
      input,
      env: { ...PLAIN_ENVIRONMENT, ...home, ...variables },
      maxBuffer: Infinity,
    };
    const { status, stdout, stderr } = spawnSync(PLATEN[0], [...PLATEN.slice(1), ...args], options);
    return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
  }

  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    path,
    cache,
    write,
    run,
    read: (name: string, encoding: BufferEncoding = "utf8") => readFileSync(path(name), encoding),
    /** All that a line of shell prints, in which `platen` is the built command. */
    shell(line: string) {
      const script = `platen() { ${PLATEN.map((word) => `'${word}'`).join(" ")} "$@"; }\nexec 2>&1\n${line}`;
      const env = { ...PLAIN_ENVIRONMENT, ...home };
      return spawnSync("sh", ["-c", script], { cwd: root, env, encoding: "utf8" }).stdout;
    },
    fmt: (...args: string[]) => run(["fmt", ...args]),
    /** The files that `--check` lists. */
    listed: (...args: string[]) =>
      run(["fmt", "--check", ...args])
        .stdout.split("\n")
        .slice(0, -1),
    git: (...args: string[]) =>
      execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.org", ...args], {
        cwd: root,
        env: { ...PLAIN_ENVIRONMENT, ...home },
        stdio: "pipe",
      }),
  };
}

/** Files of these names, each in need of formatting. */
export function messy(...names: string[]) {
  return Object.fromEntries(names.map((name) => [name, MESSY]));
}
