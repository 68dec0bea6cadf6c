/** `since`, the merge driver and `platen init`. */

import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { format } from "../../src/index.js";
import { formatDocument } from "../../src/lsp/format-document.js";
import { PLATEN } from "../../tools/project.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";
import { COMMITTED, repository, SHOP, shown, withEdit } from "./repository.js";

vi.setConfig({ testTimeout: 60_000 });

function adopted(files: Record<string, string> = {}) {
  const repo = repository(files);
  const since = repo.git("rev-parse", "HEAD").trim();
  repo.write(".platenrc", JSON.stringify({ since, profiles: { eight: { indent: 8 } } }));
  repo.git("commit", "-am", "Adopt");
  return { ...repo, since };
}

describe("since", () => {
  const edited = COMMITTED.replace("two", "deux");
  const expected = withEdit(COMMITTED, "two", "deux");

  test("passes old forms, and formats the edited one alone", () => {
    const repo = adopted();
    expect(repo.listed()).toEqual([]);
    repo.edit("two", "deux");
    expect(repo.listed()).toEqual([SHOP]);
    repo.fmt();
    expect(repo.read(SHOP)).toBe(expected);
    expect(repo.listed()).toEqual([]);
    // The cache has now seen this text pass.
    expect(repo.listed("--no-since")).toEqual([SHOP]);
    repo.git("commit", "-am", "Edit");
    repo.write(SHOP, edited);
    repo.git("commit", "-am", "Sloppy");
    expect(repo.listed("--since", "HEAD")).toEqual([]);
    expect(repo.listed("--since", "HEAD~")).toEqual([SHOP]);
  });

  test.each([
    ["a comment above it", (text: string) => text.replace("g(", "%% New.\ng(")],
    ["other line endings", (text: string) => text.replaceAll("\n", "\r\n")],
    ["another place", (text: string) => text.replace(/(f\(.*?)(g\(.*?)(?=h\()/s, "$2$1")],
  ])("a form is still old with %s", (_name, change) => {
    expect(format(change(COMMITTED), { earlier: COMMITTED }).text).toBe(change(COMMITTED));
  });

  test("follows a rename that is not staged, and formats a new file", () => {
    const repo = adopted();
    repo.edit("two", "deux");
    renameSync(repo.path(SHOP), repo.path("moved.erl"));
    repo.write("new.erl", MESSY);
    repo.fmt();
    expect([repo.read("moved.erl"), repo.read("new.erl")]).toEqual([expected, TIDY]);
  });

  test("holds for standard input, the language server and Prettier", async () => {
    const repo = adopted();
    expect(repo.run(["fmt", "--stdin-filepath", SHOP], { input: edited }).stdout).toBe(expected);
    const { TextDocument } = await import("vscode-languageserver-textdocument");
    const document = TextDocument.create(pathToFileURL(repo.path(SHOP)).href, "erlang", 1, edited);
    expect(formatDocument(document, {}, repo.path(".")).text).toBe(expected);
    const [prettier, plugin] = await Promise.all([
      import("prettier"),
      import("../../src/prettier/plugin.js"),
    ]);
    expect(await prettier.format(edited, { plugins: [plugin], filepath: repo.path(SHOP) })).toBe(
      expected,
    );
  });

  test("goes with a profile", () => {
    const repo = adopted();
    repo.install();
    repo.edit("two", "deux");
    expect(repo.listed()).toEqual([]);
    repo.git("commit", "-am", "Edit");
    expect(repo.git("show", `HEAD:${SHOP}`)).toBe(expected);
  });

  test("a shallow clone is told how to fetch the commit, or does so", () => {
    const repo = adopted();
    repo.git("clone", "--depth=1", pathToFileURL(repo.path(".")).href, "shallow");
    const check = (...flags: string[]) =>
      repo.run(["fmt", "--check", ...flags], { cwd: "shallow" });
    const advice = expect.stringContaining(`git fetch --depth=1 origin ${repo.since}`);
    expect(check()).toMatchObject({ status: 2, stderr: advice });
    expect(check("--fetch-since").status).toBe(0);
  });

  test.each([
    ['{"since": "nowhere"}', 'no commit named "nowhere"'],
    ["since: 1234567", "in quotes"],
  ])("%s is an error, and nothing is written", (config, message) => {
    const repo = repository({ ".platenrc": config });
    expect(repo.fmt()).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(repo.read(SHOP)).toBe(COMMITTED);
  });
});

describe("the merge driver", () => {
  /** `main` is reformatted, and `topic` is from before. */
  function forked(topicText: string, mainEdit = (text: string) => text) {
    const repo = repository({ ".platenrc": "" });
    repo.git("rm", ".platenrc");
    repo.git("commit", "-m", "No configuration");
    repo.git("checkout", "-b", "topic");
    repo.write(SHOP, topicText);
    repo.git("commit", "-am", "Topic");
    repo.git("checkout", "main");
    repo.write(".platenrc", "indent: 2");
    repo.fmt();
    repo.write(SHOP, mainEdit(repo.read(SHOP)));
    repo.git("add", ".");
    repo.git("commit", "-m", "Reformat");
    repo.git("checkout", "topic");
    expect(repo.run(["git", "install", "--merge"]).status).toBe(0);
    return repo;
  }

  test.each(["rebase", "merge"])("lets git %s over a reformat, in the project's style", (verb) => {
    const repo = forked(COMMITTED.replace("g( )->\n  two", "g( X )->\n  deux"));
    repo.git(verb, "main");
    expect(repo.read(SHOP)).toBe(shown(2).replace("g() ->\n  two", "g(X) ->\n  deux"));
  });

  test("leaves a real conflict, in formatted code", () => {
    const repo = forked(COMMITTED.replace("two", "deux"), (text) => text.replace("two", "zwei"));
    expect(() => repo.git("rebase", "main")).toThrow();
    const conflict = "<<<<<<< ours\n  zwei.\n=======\n  deux.\n>>>>>>> theirs\n";
    expect(repo.read(SHOP)).toBe(shown(2).replace("  two.\n", conflict));
  });

  test("merges as git would if a side cannot be formatted", () => {
    const repo = forked(COMMITTED.replace("two", "(two"));
    expect(() => repo.git("rebase", "main")).toThrow();
    expect(repo.read(SHOP)).toContain("g( )->\n  (two.");
  });

  test("merges as git would if Platen is gone, and status says so", () => {
    const repo = forked(COMMITTED.replace("g( )", "g( X )"));
    const config = repo.path(".git/config");
    writeFileSync(
      config,
      readFileSync(config, "utf8").replaceAll(PLATEN[PLATEN.length - 1], "/gone.js"),
    );
    expect(repo.run(["git", "status"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("gone.js is gone"),
    });
    expect(() => repo.git("rebase", "main")).toThrow();
    expect(repo.read(SHOP)).toMatch(/=======.*g\( X \).*>>>>>>> theirs/s);
  });

  test("goes with a profile, and each can be seen and removed", () => {
    const repo = repository();
    const status = () => repo.run(["git", "status"]).stdout;
    repo.run(["git", "install", "--merge"]);
    repo.install();
    expect(status()).toBe("Profile: eight\nMerge driver: installed\n");
    expect(repo.read(".git/info/attributes")).toContain("*.erl filter=platen merge=platen\n");
    repo.run(["git", "uninstall", "--merge"]);
    expect(status()).toBe("Profile: eight\nMerge driver: none\n");
    expect(repo.status()).toBe("");
    repo.run(["git", "install", "--merge"]);
    repo.uninstall();
    expect(status()).toBe("Profile: none\nMerge driver: none\n");
    expect(existsSync(repo.path(".git/info/attributes"))).toBe(false);
  });

  test("does not displace another", () => {
    const repo = repository({ ".gitattributes": "*.erl merge=union\n" });
    expect(repo.run(["git", "install", "--merge"]).stderr).toContain('merge driver "union"');
  });
});

describe("init", () => {
  test("takes the style that changes least, and prints both ways on", () => {
    const repo = repository({ [SHOP]: shown(2), ".platenrc": "" });
    repo.write(SHOP, format("f(X) -> a(X), b(X).\ng() -> ok.\n", { style: "steamroller" }).text);
    repo.git("rm", ".platenrc");
    const { stdout } = repo.run(["init", "--no-lint"]);
    expect(JSON.parse(repo.read(".platenrc"))).toEqual({ style: "steamroller", paper: 100 });
    expect(stdout).toContain(`"since": "${repo.git("rev-parse", "HEAD").trim()}"`);
    expect(stdout).toContain("platen git install --merge");
  });

  test("with --since, day one has no diff", () => {
    const before = "%% Ours.\r\n{deps,[ ]}. % none";
    const repo = repository({ "rebar.config": before });
    repo.git("rm", ".platenrc");
    repo.run(["init", "--since", "HEAD", "--style", "otp"]);
    expect(repo.read("rebar.config").startsWith(`${before}\r\n\r\n{platen,\r\n`)).toBe(true);
    expect(repo.fmt("--check").status).toBe(0);
  });

  test("takes over another formatter's section", () => {
    const section = '{erlfmt, [{print_width, 80}, {files, ["src/*.erl", "test/*.erl"]}]}.\n';
    const box = sandbox({ "rebar.config": section, "src/a.erl": TIDY });
    box.run(["init", "--no-lint"]);
    const ours =
      '{platen, [\n    {style, erlfmt},\n    {paper, 80},\n    {files, ["src/*.erl"]}\n]}.\n';
    expect(box.read("rebar.config")).toBe(`${section}\n${ours}`);
  });

  test("offers the other kinds of Erlang file, and no others", () => {
    const box = sandbox({
      "a.erl": TIDY,
      "parser.yrl": "Nonterminals a.\n",
      "app.config": "[].\n",
      "web.config": "<configuration/>\n",
      "bin/tool": "#!/usr/bin/env escript\nmain(_) -> ok.\n",
    });
    expect(box.run(["init"]).stdout).toContain('"files": [".","app.config","bin/tool","**/*.yrl"]');
    expect(box.read(".platenrc")).not.toContain("files");
  });

  test.each([
    [".platenrc.yml", "paper: 80\n"],
    ["rebar.config", "{platen, []}.\n"],
  ])("does not overwrite %s", (name, text) => {
    const box = sandbox({ [name]: text });
    expect(box.run(["init"])).toMatchObject({ status: 2, stderr: expect.stringContaining(name) });
    expect(box.read(name)).toBe(text);
  });
});

describe("choosing files", () => {
  test.each([
    ["--changed=main"],
    ["--changed=main...HEAD"],
    ["--changed", "main"],
    ["--changed=main...topic"],
  ])("%s %s takes the branch's own files", (...flags) => {
    const repo = repository({ "a.erl": MESSY });
    repo.git("branch", "topic");
    repo.edit("one", "un");
    repo.git("commit", "-am", "Main moves on");
    repo.git("checkout", "topic");
    repo.write("a.erl", `${MESSY}\n`);
    repo.git("commit", "-am", "Topic");
    expect(repo.listed(...flags)).toEqual(["a.erl"]);
  });

  test("--staged checks the staged text, and rewrites the work tree's", () => {
    const repo = repository();
    repo.write("a.erl", MESSY);
    repo.write("b.erl", TIDY);
    repo.git("add", ".");
    repo.write("a.erl", TIDY);
    repo.write("b.erl", MESSY);
    expect(repo.listed("--staged")).toEqual(["a.erl"]);
    repo.fmt("--staged");
    expect([repo.read("b.erl"), repo.read(SHOP)]).toEqual([TIDY, COMMITTED]);
  });

  test("--staged sees a file that the work tree has lost", () => {
    const repo = repository();
    repo.write("a.erl", MESSY);
    repo.git("add", ".");
    renameSync(repo.path("a.erl"), repo.path("a.txt"));
    expect(repo.listed("--staged")).toEqual(["a.erl"]);
  });

  test("--range may be repeated", () => {
    const repo = repository();
    repo.fmt("--range", "4", "--range", "12-13", SHOP);
    expect(repo.read(SHOP)).toBe(withEdit(withEdit(COMMITTED, "one", "one"), "three", "three"));
  });
});
