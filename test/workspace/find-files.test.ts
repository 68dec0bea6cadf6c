import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MESSY, messy, sandbox } from "../sandbox.js";

describe("a folder", () => {
  test("yields the files with Erlang's names, in order", () => {
    const wanted = [
      "a.app.src",
      "a.appup.src",
      "a.escript",
      "elvis.config",
      "my été/b c.erl",
      "rebar.config",
      "rebar.config.script",
      "src/a.hrl",
      "sys.config",
    ];
    const box = sandbox(messy(...wanted, "README.md", "other.config", "a.erl.bak"));
    expect(box.listed()).toEqual(wanted);
  });

  test("leaves out builds, dependencies and generated parsers, unless they are named", () => {
    const skipped = ["_build/a.erl", "x/node_modules/a.erl", "p.erl", "s.erl", "notes.txt"];
    skipped.push("_checkouts/d/a.erl", "_rel/a.erl", ".erlang.mk/a.erl");
    const box = sandbox(messy("a.erl", "p.yrl", "s.xrl", ...skipped));
    expect(box.listed()).toEqual(["a.erl"]);
    expect(box.listed(...skipped)).toEqual(skipped);
  });

  test("leaves out nested repositories and submodules, unless they are named", () => {
    const box = sandbox(messy("a.erl", "clone/b.erl", "sub/src/c.erl"));
    box.git("init");
    box.git("init", "clone");
    box.write("sub/.git", "gitdir: ../.git/modules/sub\n");
    expect(box.listed()).toEqual(["a.erl"]);
    expect(box.listed("**/*.erl")).toEqual(["a.erl"]);
    expect(box.listed("clone", "sub")).toEqual(["clone/b.erl", "sub/src/c.erl"]);
  });

  test("lists a file once, and passes over links to folders and to nothing", () => {
    const box = sandbox(messy("a.erl"));
    symlinkSync("a.erl", box.path("b.erl"));
    symlinkSync(".", box.path("loop"));
    symlinkSync("nowhere", box.path(".#a.erl"));
    expect(box.fmt("--check", ".", "a.erl")).toMatchObject({ status: 1, stdout: "a.erl\n" });
  });
});

describe(".gitignore", () => {
  const files = {
    ".gitignore": "gen/\n*_pb.erl\r\n/top.erl\n",
    "app/.gitignore": "!keep_pb.erl\n!gen/\nlocal.erl\n",
    ...messy("top.erl", "local.erl", "gen/g.erl", "gen/g_pb.erl", "lib/a_pb.erl", "lib/A_PB.erl"),
    ...messy("app/top.erl", "app/local.erl", "app/keep_pb.erl", "app/x_pb.erl", "app/gen/g.erl"),
  };

  test("nested files agree with git", () => {
    const box = sandbox(files);
    box.git("init");
    const byGit = box.git("ls-files", "--others", "--exclude-standard", "*.erl").toString();
    expect(box.listed()).toEqual(byGit.trim().split("\n"));
    expect(box.listed()).toContain("app/gen/g.erl");
  });

  test("the files above the current folder count, up to the repository's root", () => {
    const box = sandbox({ ...files, ...messy("lib/inner/b_pb.erl") });
    box.git("init");
    box.git("init", "lib/inner");
    expect(box.run(["fmt", "-c"], { cwd: "lib" }).stdout).toBe("A_PB.erl\n");
    expect(box.run(["fmt", "-c"], { cwd: "lib/inner" }).stdout).toBe("b_pb.erl\n");
  });

  test.each([true, false])("an ignored file or folder is formatted when named (%#)", (inGit) => {
    const box = sandbox(files);
    if (inGit) box.git("init");
    expect(box.listed("top.erl", "gen")).toEqual(["top.erl", "gen/g.erl"]);
  });

  test("info/exclude, core.excludesFile and core.ignoreCase count", () => {
    const box = sandbox({
      ...messy("a.erl", "b.erl", "src/c.erl", "src/D.erl"),
      mine: "c.erl\nd.erl",
    });
    box.git("init");
    box.write(".git/info/exclude", "b.erl\n");
    box.git("config", "core.excludesFile", box.path("mine"));
    expect(box.listed()).toEqual(["a.erl", "src/D.erl"]);
    box.git("config", "core.ignoreCase", "true");
    expect(box.listed()).toEqual(["a.erl"]);
    expect(box.fmt("src").stderr).toContain("no Erlang files found");
  });

  test("a tracked file is never ignored", () => {
    const box = sandbox(files);
    box.git("init");
    box.git("add", "--force", "top.erl", "gen/g_pb.erl");
    expect(box.listed()).toEqual(expect.arrayContaining(["top.erl", "gen/g_pb.erl"]));
    expect(box.listed()).not.toContain("gen/g.erl");
    expect(box.listed("gen")).toEqual(["gen/g.erl", "gen/g_pb.erl"]);
  });

  test("without git, the .gitignore files still count", () => {
    const box = sandbox({ ".gitignore": "b.erl\n", ".git/HEAD": "", ...messy("a.erl", "b.erl") });
    expect(box.run(["fmt", "-c"], { variables: { PATH: "" } }).stdout).toBe("a.erl\n");
  });
});

describe("globs", () => {
  const files = messy("src/a.erl", "src/deep/b.erl", "src/README", "test/c.hrl", "x/dev.config");

  test.each([
    ["src/*.erl", ["src/a.erl"]],
    ["./src/**/*.erl", ["src/a.erl", "src/deep/b.erl"]],
    ["{src,test}/*.{erl,hrl}", ["src/a.erl", "test/c.hrl"]],
    ["src/*", ["src/a.erl", "src/deep/b.erl"]],
    ["*/deep/", ["src/deep/b.erl"]],
    ["**/*.config", ["x/dev.config"]],
    ["{src}/*.{erl}", ["src/a.erl"]],
    ["src\\*.erl", ["src/a.erl"]],
    ["{src,test}\\**\\*.erl", ["src/a.erl", "src/deep/b.erl"]],
  ])("%s", (glob, expected) => {
    expect(sandbox(files).listed(glob)).toEqual(expected);
  });

  test("an absolute glob, and a file whose name looks like one", () => {
    const box = sandbox({ ...files, "[a].erl": MESSY, "a.erl": MESSY });
    expect(box.listed(box.path("src/*.erl"), "[a].erl")).toEqual([
      box.path("src/a.erl"),
      "[a].erl",
    ]);
  });

  test.each([
    ["src/deep", ["src/a.erl", "test/c.hrl"]],
    ["src/deep/", ["src/a.erl", "test/c.hrl"]],
    ["./src/a.erl", ["src/deep/b.erl", "test/c.hrl"]],
    ["**/*.erl", ["test/c.hrl"]],
    ["{src,test}/*.?rl", ["src/deep/b.erl"]],
  ])("--exclude-files %s overrides folders and named files", (glob, expected) => {
    expect(sandbox(files).listed("src", "test/c.hrl", "--exclude-files", glob)).toEqual(expected);
  });
});

test.each([
  ["missing.erl", "missing.erl: cannot read: no such file or directory"],
  ["missing/*.erl", "missing/*.erl: no Erlang files found"],
  ["docs", "docs: no Erlang files found"],
])("%s matches nothing: an error, and the rest is done", (path, message) => {
  const { status, stdout, stderr } = sandbox(messy("a.erl", "docs/x.md")).fmt("-c", path, "a.erl");
  expect([status, stdout]).toEqual([2, "a.erl\n"]);
  expect(stderr).toContain(message);
});
