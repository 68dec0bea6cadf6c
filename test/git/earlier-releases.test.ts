/** A clone that an earlier release set up, after Platen was upgraded where it lay. */
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { buildRelease } from "../../tools/last-release.js";
import { isExecutable, PROJECT_ROOT } from "../../tools/project.js";
import { MESSY } from "../sandbox.js";
import { COMMITTED, SHOP, shown } from "./repository.js";
import { ADVICE, CONFIG, editedIn, PROFILES, script, scripted } from "./scripted.js";

const OPTIONS = { indent: 3, ignore: ["vendor"], ...PROFILES };

/** For the tests of the enclosing `describe`: makes a clone that `commit` has set up. */
function installsBy(commit: string) {
  let release: string;
  beforeAll(() => {
    release = realpathSync(mkdtempSync(join(tmpdir(), "platen-release-")));
    buildRelease(release, commit);
    return () => rmSync(release, { recursive: true });
  }, 120_000);

  return function upgraded(files: Record<string, string>, isInWorkTree = false) {
    const repo = scripted({ ".gitignore": "node_modules\n", ...files });
    const home = isInWorkTree ? repo.path("node_modules/platen") : repo.user.path("program");
    const put = (source: string) => {
      for (const name of ["bin", "dist", "package.json", "schema.json"]) {
        rmSync(join(home, name), { recursive: true, force: true });
        cpSync(join(source, name), join(home, name), { recursive: true });
      }
    };
    put(release);
    symlinkSync(join(PROJECT_ROOT, "node_modules"), join(home, "node_modules"));
    const command = [process.execPath, join(home, "bin/platen.js")];
    repo.runWith(command, "git", "install", "--profile", "eight", "--merge");
    expect(repo.read(SHOP)).toBe(shown(8));
    put(PROJECT_ROOT);
    repo.hasRun();
    return { ...repo, command };
  };
}

describe.skipIf(isExecutable)("an install by b5db300", () => {
  const upgraded = installsBy("b5db300");

  test("still has the options that it stored for a script", () => {
    const repo = upgraded({ [CONFIG]: script(OPTIONS) });
    expect(repo.commitEdit()).toEqual({ text: editedIn(3), stderr: "" });
    expect(repo.hasRun()).toBe(false);
  });

  test("yields to a filter that comes later, with no new install", () => {
    const repo = upgraded({ ".platenrc": JSON.stringify(OPTIONS) });
    repo.git("config", "filter.crypt.clean", "tr a-z n-za-m");
    repo.write(".gitattributes", "sys.config filter=crypt\n");
    repo.write("sys.config", "[secret].\n");
    repo.git("add", ".");
    expect(repo.git("show", ":sys.config")).toBe("[frperg].\n");
  });
});

describe.skipIf(isExecutable)("an install by 37aca09, which stored no script's options", () => {
  const upgraded = installsBy("37aca09");

  test.each([
    [".platenrc", JSON.stringify(OPTIONS)],
    [CONFIG, `// Ours.\nmodule.exports = ${JSON.stringify(OPTIONS)};\n`],
  ])("works as before with %s", (name, text) => {
    const repo = upgraded({ [name]: text });
    repo.branch("topic", { [SHOP]: shown(8).replace("one", "eins") });
    expect(repo.commitEdit()).toEqual({ text: editedIn(3), stderr: "" });
    repo.git("merge", "topic");
    const merged = (indent: number) => shown(indent).replace("one", "eins").replace("two", "deux");
    expect([repo.git("show", `HEAD:${SHOP}`), repo.read(SHOP)]).toEqual([merged(3), merged(8)]);
    expect(repo.platen("status").stderr).toBe("");
  });

  test("runs nothing from a branch, and takes edits there", () => {
    const repo = upgraded({ ".platenrc": JSON.stringify(OPTIONS) });
    repo.branch("stranger", { "src/.platenrc.cjs": script({}), "src/a.erl": MESSY });
    expect(repo.tryGit("checkout", "stranger").stderr).toContain(ADVICE);
    expect(repo.commitEdit().text).toBe(editedIn(3));
    expect(repo.hasRun()).toBe(false);
  });

  test("with a script, holds back edits until one command, and loses none", () => {
    const repo = upgraded({ [CONFIG]: script(OPTIONS), "vendor/a.erl": MESSY });
    repo.git("add", "--renormalize", ".");
    expect(repo.status()).toBe("");
    repo.edit("two", "deux");
    repo.write("vendor/a.erl", ` ${MESSY}`);
    for (const command of [
      ["add", SHOP],
      ["add", "vendor"],
      ["stash"],
      ["commit", "-am", "Edit"],
    ]) {
      const { status, stderr } = repo.tryGit(...command);
      expect(status).not.toBe(0);
      expect(stderr).toContain(ADVICE);
    }
    expect(repo.hasRun()).toBe(false);
    repo.platen("install");
    expect(repo.read(SHOP)).toBe(shown(8).replace("two", "deux"));
    repo.git("commit", "-am", "Edit");
    expect(repo.git("show", `HEAD:${SHOP}`, "HEAD:vendor/a.erl")).toBe(`${editedIn(3)} ${MESSY}`);
  });

  test("with a script, can be uninstalled without running it, even if the memory is lost", () => {
    const repo = upgraded({ [CONFIG]: script(OPTIONS) });
    rmSync(repo.path(".git/platen-forms.store"));
    repo.git("add", "--renormalize", ".");
    repo.platen("uninstall");
    expect([repo.read(SHOP), repo.hasRun()]).toEqual([COMMITTED, false]);
    expect(readdirSync(repo.path(".git")).filter((name) => name.includes("platen"))).toEqual([]);
  });

  test("in node_modules says that a branch could replace it, until it is renewed", () => {
    const repo = upgraded({ ".platenrc": JSON.stringify(OPTIONS) }, true);
    expect(repo.checkOutAfresh()).toContain("a branch could replace");
    expect(repo.run(["git", "status"]).status).toBe(1);
    repo.runWith(repo.command, "git", "install");
    expect([repo.checkOutAfresh(), repo.read(SHOP)]).toEqual(["", shown(8)]);
    expect(repo.platen("status").stderr).toBe("");
  });
});
