/** A filter or a merge driver that the project names wins over ours, whenever it comes. */
import { existsSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SHOP, shown } from "./repository.js";
import { PROFILES, scripted } from "./scripted.js";

const SECRETS = "config/it's/sys.config";
const [PLAIN, HIDDEN] = ["[{password,secret}].\n", "[{cnffjbeq,frperg}].\n"];
const RULE = "sys.config filter=crypt\n";

function installed(files: Record<string, string> = {}) {
  const repo = scripted({ ".platenrc": JSON.stringify(PROFILES), ...files });
  repo.platen("install", "--profile", "eight", "--merge");
  for (const way of ["clean", "smudge"])
    repo.git("config", `filter.crypt.${way}`, "test -n %f && tr a-z n-za-m");
  return repo;
}

type Repository = ReturnType<typeof installed>;

describe("another filter", () => {
  test.each<[string, (repo: Repository) => unknown]>([
    ["at the top", (repo) => repo.write(".gitattributes", RULE)],
    ["in the file's folder", (repo) => repo.write("config/.gitattributes", RULE)],
    [
      "through a macro",
      (repo) => repo.write(".gitattributes", "[attr]secret filter=crypt\nconfig/** secret\n"),
    ],
    ["of the user's own", (repo) => repo.user.write("git/attributes", RULE)],
    [
      "in the file that the clone names",
      (repo) => {
        repo.write(".git/mine", RULE);
        repo.git("config", "core.attributesFile", ".git/mine");
      },
    ],
    [
      "above our lines",
      (repo) => repo.write(".git/info/attributes", RULE + repo.read(".git/info/attributes")),
    ],
    [
      "that only the index has",
      (repo) => {
        repo.write(".gitattributes", RULE);
        repo.git("add", ".gitattributes");
        rmSync(repo.path(".gitattributes"));
      },
    ],
  ])("wins by a rule %s", (_, addRule) => {
    const repo = installed();
    addRule(repo);
    repo.write(SECRETS, PLAIN);
    repo.git("add", SECRETS);
    expect(repo.git("show", `:${SECRETS}`)).toBe(HIDDEN);
  });

  test("gets its files both ways, and ours keeps the rest and none of the secret", () => {
    const repo = installed({ ".gitattributes": "*.png filter=lfs\n" });
    repo.branch("secret", { ".gitattributes": RULE, [SECRETS]: PLAIN });
    expect(existsSync(repo.path(SECRETS))).toBe(false);
    repo.git("checkout", "secret");
    expect([repo.read(SECRETS), repo.read(SHOP), repo.status()]).toEqual([PLAIN, shown(8), ""]);
    expect(repo.git("show", `HEAD:${SECRETS}`)).toBe(HIDDEN);
    expect(repo.git("archive", "HEAD")).toContain(PLAIN);
    expect(repo.read(".git/platen-forms.store", "latin1")).not.toContain("password");
  });

  test("is the one that git names, once the line that Platen gives is added", () => {
    const repo = installed({ ".gitattributes": RULE });
    const path = "é [1]/sys.config";
    repo.write(path, PLAIN);
    const line = /attributes: (.*\n)/.exec(repo.tryGit("add", ".").stderr)?.[1];
    repo.write(".git/info/attributes", repo.read(".git/info/attributes") + line);
    expect(repo.git("check-attr", "filter", path)).toContain("filter: crypt");
  });

  test("--check reads the plain text of its file", () => {
    const repo = installed();
    repo.git("config", "filter.crypt.clean", "base64");
    repo.write(".gitattributes", RULE);
    repo.write(SECRETS, "[{password, secret}].\n");
    repo.git("add", ".");
    expect(repo.run(["fmt", "--check", SECRETS]).status).toBe(0);
  });

  test("does not get the profile with a file that still shows it", () => {
    const repo = installed();
    const committed = repo.git("show", `HEAD:${SHOP}`);
    repo.git("config", "filter.copy.clean", "cat");
    repo.write(".gitattributes", "*.erl filter=copy\n");
    repo.git("add", "--renormalize", ".");
    expect(repo.git("show", `:${SHOP}`)).toBe(committed);
  });

  test.each([
    ["clean", "false", "has failed"],
    ["process", "serve", "at the end of .git/info/attributes"],
    ["required", "true", "is required"],
    ["required", "false", "is not set up"],
  ])("stops git if it has only %s = %s", (key, value, message) => {
    const repo = installed({ ".gitattributes": "sys.config filter=vault\n" });
    repo.git("config", `filter.vault.${key}`, value);
    repo.write(SECRETS, PLAIN);
    const { status, stderr } = repo.tryGit("add", ".");
    expect([status, stderr]).toEqual([128, expect.stringContaining(message)]);
    expect(repo.git("ls-files", "config")).toBe("");
  });
});

describe("another merge driver", () => {
  function merged(prepare: (repo: Repository) => unknown, ...command: string[]) {
    const repo = installed({ "sys.config": "[base].\n" });
    repo.branch("topic", { "sys.config": "[theirs].\n" });
    repo.write("sys.config", "[ours].\n");
    repo.git("commit", "-am", "Ours");
    repo.git("config", "merge.mine.driver", "echo %P %L > %A && cat %O %B >> %A");
    prepare(repo);
    const { status } = repo.tryGit(...(command.length > 0 ? command : ["merge"]), "topic");
    return [status, repo.read("sys.config")];
  }
  const BY_MINE = "sys.config 7\n[base].\n[theirs].\n";

  test.each([
    ["merge=mine", 0, BY_MINE],
    ["merge=union", 0, "[ours].\n[theirs].\n"],
    ["binary", 1, "[ours].\n"],
  ])("wins with %s", (attribute, status, text) => {
    const rule = `sys.config ${attribute}\n`;
    expect(merged((repo) => repo.write(".gitattributes", rule))).toEqual([status, text]);
  });

  test("wins as merge.default", () => {
    expect(merged((repo) => repo.git("config", "merge.default", "mine"))).toEqual([0, BY_MINE]);
  });

  test("is how the docs get round -X theirs", () => {
    const driver = "merge.platen.driver=git merge-file --theirs %A %O %B";
    expect(merged(() => {}, "merge", "-X", "theirs")[0]).toBe(1);
    expect(merged(() => {}, "-c", driver, "merge", "-X", "theirs")).toEqual([0, "[theirs].\n"]);
  });
});
