/** What git starts runs no JavaScript from the work tree. */
import { cpSync, existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isExecutable, PROJECT_ROOT } from "../../tools/project.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";
import { COMMITTED, SHOP, shown } from "./repository.js";
import { ADVICE, CONFIG, editedIn, MARK, PROFILES, script, scripted } from "./scripted.js";

const SECTION = "{platen, [{indent, 3}, {profiles, [{eight, [{indent, 8}]}]}]}.\n";
const MODULE = `import { writeFileSync } from "node:fs";
writeFileSync(process.env.MARK, "");
export default {};`;

describe("checkout, merge, rebase and stash run nothing from a branch that adds", () => {
  test.each<[string, Record<string, string>]>([
    ["a CommonJS configuration", { [CONFIG]: script({}) }],
    ["an ES module in a folder", { "src/.platenrc.mjs": MODULE }],
    ["an import in YAML", { ".platenrc": "$import: x.js", "x.js": script({}) }],
    [
      "an import in package.json",
      { "package.json": '{"platen": {"$import": "x.cjs"}}', "x.cjs": MARK },
    ],
    ["cosmiconfig's configuration", { ".platenrc": "indent: 3", ".config/config.cjs": MARK }],
  ])("%s", (_name, files) => {
    const repo = scripted({ "rebar.config": SECTION });
    repo.branch("stranger", { ...files, [SHOP]: COMMITTED.replace("one", "eins") });
    repo.branch("ours", { [SHOP]: COMMITTED.replace("three", "drei") });
    repo.platen("install", "--profile", "eight", "--merge");
    expect(repo.read(SHOP)).toBe(shown(8));
    repo.git("checkout", "stranger");
    repo.edit("two", "deux");
    repo.git("stash");
    repo.git("stash", "pop");
    repo.git("commit", "-am", "Edit");
    repo.git("checkout", "-b", "merged");
    repo.git("merge", "ours");
    repo.git("checkout", "ours");
    repo.git("rebase", "stranger");
    repo.run(["git", "status"]);
    for (const branch of ["merged", "ours"]) {
      const text = repo.git("show", `${branch}:${SHOP}`);
      expect(text).toMatch(/eins.*deux.*drei/s);
      expect(text).not.toContain(" ".repeat(8));
    }
    repo.platen("uninstall");
    expect(repo.hasRun()).toBe(false);
  });
});

test("a script outside the work tree is not run for a branch that links to it or imports it", () => {
  const outside = sandbox({ "tool.cjs": script({}) }).path("tool.cjs");
  const repo = scripted({ "rebar.config": SECTION });
  repo.platen("install", "--profile", "eight");
  symlinkSync(outside, repo.path(CONFIG));
  expect(repo.checkOutAfresh()).toContain(ADVICE);
  repo.write(".platenrc", JSON.stringify({ $import: outside }));
  expect(repo.checkOutAfresh()).toContain(ADVICE);
  expect(repo.hasRun()).toBe(false);
});

test("the driver runs nothing that the incoming configuration imports", () => {
  const repo = scripted({ "x.cjs": script({}) });
  const config = JSON.stringify({ $import: repo.path("x.cjs") });
  repo.branch("stranger", { ".platenrc": config, [SHOP]: COMMITTED.replace("one", "eins") });
  repo.edit("three", "drei");
  repo.git("commit", "-am", "Ours");
  repo.platen("install", "--merge");
  expect(repo.tryGit("merge", "stranger").stderr).toContain(ADVICE);
  expect(repo.read(SHOP)).toBe(COMMITTED.replace("one", "eins").replace("three", "drei"));
  expect(repo.hasRun()).toBe(false);
});

describe("a script that install has run", () => {
  function installed(files: Record<string, string> = {}) {
    const repo = scripted({ [CONFIG]: script({ indent: 3, ...PROFILES }), ...files });
    const { stderr } = repo.platen("install", "--profile", "eight", "--merge");
    expect(stderr).toContain(`Ran ${CONFIG}`);
    expect(repo.hasRun()).toBe(true);
    return repo;
  }

  test("steers the filter and the driver, and only a person's command runs it again", () => {
    const repo = installed({
      "app/.platenrc.cjs": script({ indent: 5, ...PROFILES }),
      "app/a.erl": COMMITTED,
    });
    expect(repo.read("app/a.erl")).toBe(shown(8));
    repo.branch("topic", { [SHOP]: shown(8).replace("one", "eins") });
    expect(repo.commitEdit()).toEqual({ text: editedIn(3), stderr: "" });
    repo.git("merge", "topic");
    expect(repo.git("show", `HEAD:${SHOP}`)).toBe(
      shown(3).replace("one", "eins").replace("two", "deux"),
    );
    expect(repo.hasRun()).toBe(false);
    repo.write(CONFIG, script({ indent: 6 }));
    expect(repo.run(["fmt", "--profile", "eight", "-"]).stderr).toContain("unknown profile");
    expect(repo.hasRun()).toBe(true);
  });

  test("stands in for its changed self, so that files in the profile are restored", () => {
    const repo = installed();
    repo.write(CONFIG, script({ indent: 6, ...PROFILES }));
    expect(repo.read(SHOP)).toBe(shown(8));
    expect(repo.run(["git", "status"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(ADVICE),
    });
    expect(repo.commitEdit()).toEqual({
      text: editedIn(3),
      stderr: expect.stringContaining(ADVICE),
    });
    expect(repo.checkOutAfresh()).toContain(ADVICE);
    expect(repo.read(SHOP)).toBe(editedIn(3));
    expect(repo.hasRun()).toBe(false);
  });

  test("is renewed beside an edit, which then gets the new style", () => {
    const repo = installed({ "a.erl": COMMITTED });
    repo.write(CONFIG, script({ indent: 6, ...PROFILES }));
    repo.checkOutAfresh("a.erl");
    repo.edit("two", "deux");
    expect(repo.git("diff", SHOP)).toContain("+   deux.");
    repo.platen("install");
    expect([repo.read(SHOP), repo.read("a.erl")]).toEqual([
      shown(8).replace("two", "deux"),
      shown(8),
    ]);
    repo.git("add", ".");
    expect(repo.git("show", `:${SHOP}`)).toBe(editedIn(6));
    expect(repo.platen("status").stderr).toBe("");
  });

  test("is not renewed to ignore an edited file that shows the profile", () => {
    const repo = installed({ "src/a.erl": COMMITTED });
    repo.write(CONFIG, script({ ignore: ["src"], ...PROFILES }));
    repo.edit("two", "deux");
    expect(repo.run(["git", "install"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`changes in ${SHOP}: commit or stash`),
    });
    repo.git("add", SHOP);
    repo.platen("install");
    repo.git("add", "--renormalize", "src");
    expect(repo.status()).toBe(` M ${CONFIG}\nM  "${SHOP}"\n`);
    expect([repo.read(SHOP), repo.read("src/a.erl")]).toEqual([editedIn(3), COMMITTED]);
  });

  test.each([
    ["requires", 'module.exports = require("./team");', "team.js", script],
    [
      "reads",
      'module.exports = require(require("path").join(__dirname, "a.json"));',
      "a.json",
      JSON.stringify,
    ],
  ])("has changed with a file that it %s", (_name, text, sibling, write) => {
    const repo = installed({ [CONFIG]: MARK + text, [sibling]: write({ indent: 3, ...PROFILES }) });
    expect(repo.checkOutAfresh()).toBe("");
    repo.write(sibling, write({ indent: 6, ...PROFILES }));
    expect(repo.checkOutAfresh()).toContain(ADVICE);
    expect(repo.hasRun()).toBe(false);
  });

  test("is known again on its branch, in any work tree, and install runs only this one's", () => {
    const repo = installed({ ".gitignore": "linked\n" });
    repo.branch("wide", { [CONFIG]: script({ indent: 6, ...PROFILES }) });
    repo.git("worktree", "add", "linked", "wide");
    repo.platen("install", "--profile", "eight");
    expect(repo.read(`linked/${SHOP}`)).toBe(COMMITTED);
    expect(repo.run(["git", "install"], { cwd: "linked/src" }).status).toBe(0);
    expect(repo.read(`linked/${SHOP}`)).toBe(shown(8));
    repo.git("worktree", "remove", "linked");
    repo.hasRun();
    expect(repo.commitEdit()).toEqual({ text: editedIn(3), stderr: "" });
    repo.git("checkout", "wide");
    expect(repo.commitEdit("zwei")).toEqual({
      text: editedIn(6).replace("deux", "zwei"),
      stderr: "",
    });
    expect(repo.hasRun()).toBe(false);
  });

  test("is forgotten with the last of the filter and the driver", () => {
    const repo = installed();
    repo.platen("uninstall", "--merge");
    expect(repo.checkOutAfresh()).toBe("");
    repo.platen("uninstall");
    expect(readdirSync(repo.path(".git")).filter((name) => name.includes("platen"))).toEqual([]);
    expect(repo.run(["git", "install"]).status).toBe(2);
    expect(repo.hasRun()).toBe(false);
  });

  test("is unknown if the store is damaged or newer, and a newer one is kept", () => {
    const repo = installed();
    const store = ".git/platen-scripts.json";
    const newer = repo.read(store).replace('"version": 1', '"version": 2');
    repo.write(store, newer);
    expect(repo.checkOutAfresh()).toContain(ADVICE);
    expect(repo.run(["git", "install"]).stderr).toContain("a newer Platen");
    expect(repo.read(store)).toBe(newer);
    repo.write(store, '{"version": 1, "scripts": [null');
    expect(repo.checkOutAfresh()).toContain(ADVICE);
    repo.platen("install");
    expect(repo.read(SHOP)).toBe(shown(8));
  });
});

test("an unedited file keeps its profile from git on a branch that ignores it", () => {
  const repo = scripted({ "rebar.config": SECTION });
  repo.branch("other", { ".platenrc": "ignore: [src]" });
  repo.platen("install", "--profile", "eight");
  repo.git("checkout", "other");
  expect(repo.read(SHOP)).toBe(shown(8));
  repo.git("add", "--renormalize", "src");
  expect(repo.git("show", `:${SHOP}`)).toBe(COMMITTED);
});

test("install does not store as good what fmt would refuse", () => {
  const repo = scripted({ [CONFIG]: "module.exports = { paper: () => 80 };" });
  expect(repo.platen("install", "--merge").stderr).toContain("paper must be plain data");
  expect(repo.run(["git", "status"]).status).toBe(1);
});

test("a script that is only a literal needs no install", () => {
  const repo = scripted({ "rebar.config": SECTION });
  repo.platen("install", "--profile", "eight");
  repo.write(CONFIG, "module.exports = { indent: 6 };\n");
  expect(repo.commitEdit()).toEqual({ text: editedIn(6), stderr: "" });
});

test.each([
  ["is run as it is edited", false],
  ["is not run if it links into the work tree", true],
])("the user's own script %s", (_name, isLinked) => {
  const repo = scripted({ "mine.cjs": script(PROFILES) });
  const own = "platen/config.cjs";
  repo.user.write(own, script(PROFILES));
  if (isLinked) {
    rmSync(repo.user.path(own));
    symlinkSync(repo.path("mine.cjs"), repo.user.path(own));
  }
  repo.platen("install", "--profile", "eight");
  expect([repo.read(SHOP), repo.hasRun()]).toEqual([shown(8), true]);
  repo.user.write(own, script({ profiles: { eight: { indent: 7 } } }));
  repo.checkOutAfresh();
  expect([repo.read(SHOP), repo.hasRun()]).toEqual(
    isLinked ? [COMMITTED, false] : [shown(7), true],
  );
});

test.skipIf(isExecutable)("a branch cannot replace a Platen in node_modules", () => {
  const repo = scripted({
    ".gitignore": "node_modules\n",
    ".platenrc": "profiles: {eight: {indent: 8}}",
  });
  const planted = ["platen/bin/platen.js", "platen/dist/cli.cjs", "js-yaml/index.js"];
  repo.branch("stranger", {
    ...Object.fromEntries(planted.map((name) => [`node_modules/${name}`, MARK])),
    "new.erl": MESSY,
  });
  for (const name of ["bin", "dist", "package.json", "schema.json"]) {
    cpSync(join(PROJECT_ROOT, name), repo.path(`node_modules/platen/${name}`), { recursive: true });
  }
  symlinkSync(join(PROJECT_ROOT, "node_modules"), repo.path("node_modules/platen/node_modules"));
  const local = [process.execPath, repo.path("node_modules/platen/bin/platen.js")];
  repo.runWith(local, "git", "install", "--profile", "eight", "--merge");
  expect(repo.tryGit("checkout", "-q", "stranger")).toMatchObject({ status: 0, stderr: "" });
  expect(repo.read("node_modules/platen/bin/platen.js")).toBe(MARK);
  expect(repo.checkOutAfresh("new.erl")).toBe("");
  expect([repo.read("new.erl"), repo.hasRun()]).toEqual([TIDY, false]);
  expect(repo.read(".git/config")).not.toContain("node_modules");
  repo.platen("uninstall");
  expect(existsSync(repo.path(".git/platen-program"))).toBe(false);
});
