/**
 * Runs one seeded sequence of edits and git commands in two clones, of which one has a profile.
 * After every step, git must hold the same trees in both.
 */
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { PLAIN_ENVIRONMENT, PLATEN } from "../../project.js";

const PROFILES = [
  "{style, otp}, {comma_first, true}",
  "{style, steamroller}",
  "{style, classic}",
  "{style, erlfmt}, {paper, 30}, {indent, 2}",
];

/** In the project's style, with line breaks that only their author would choose. */
const BODIES = [
  " [VALUE, two].",
  "\n    [VALUE, two].",
  "\n    [\n        VALUE,\n        two\n    ].",
  "\n    call(\n        VALUE, two, three, four, five\n    ).",
  "\n    first(), % why\n\n    VALUE.",
  "\n    #{\n        a    => VALUE,\n        long => 2\n    }.",
];

const ENVIRONMENT = {
  ...PLAIN_ENVIRONMENT,
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: "maintenance.auto",
  GIT_CONFIG_VALUE_0: "false",
  GIT_EDITOR: "true",
  ...Object.fromEntries(
    ["AUTHOR", "COMMITTER"].flatMap((role) => [
      [`GIT_${role}_NAME`, "Test"],
      [`GIT_${role}_EMAIL`, "test@example.org"],
      [`GIT_${role}_DATE`, "2020-01-01T00:00:00Z"],
    ]),
  ),
};

class Clone {
  readonly root = mkdtempSync(join(tmpdir(), "platen-clone-"));

  run(command: string[], input = "") {
    const options = { cwd: this.root, env: ENVIRONMENT, input, encoding: "utf8" } as const;
    return spawnSync(command[0], command.slice(1), options);
  }

  git(line: string, input = ""): string {
    return this.run(["git", ...line.split(" ")], input).stdout;
  }

  /** Gives up a command that meets a conflict. */
  attempt(verb: string, target: string): void {
    if (this.run(["git", verb, target]).status !== 0) this.git(`${verb} --abort`);
  }

  commit(flags = ""): void {
    this.git("add -A");
    this.git(`commit -q -m Work${flags}`);
  }

  /** Shows git the work tree. docs/profiles.md lists what the filter cannot know without that. */
  look(): void {
    this.git(
      "hash-object --stdin-paths",
      readdirSync(this.root)
        .filter((name) => name.endsWith(".erl"))
        .join("\n"),
    );
  }

  /** The `pick`th module, counting round. */
  module(pick: number): string {
    const names = readdirSync(this.root).filter((name) => name.endsWith(".erl"));
    return join(this.root, names.sort()[pick % names.length]);
  }

  /** The branch that is not checked out. */
  other(): string {
    return this.git("branch --show-current") === "main\n" ? "topic" : "main";
  }
}

interface Choice {
  pick: number;
  /** New in each step, and always as wide. */
  name: string;
}

function newFunction({ pick, name }: Choice): string {
  return `f${name}() ->${BODIES[pick % BODIES.length].replace("VALUE", `v${name}`)}\n`;
}

function append(path: string, text: string): void {
  writeFileSync(path, `${readFileSync(path, "utf8")}\n${text}`);
}

/** Takes a function out of a module that has several, with the blank lines above it. */
function cutFunction(path: string, pick: number): string | undefined {
  const text = readFileSync(path, "utf8");
  const found = [...text.matchAll(/(?<=\n)\n*(f\d+\(\)[\s\S]*?\.\n)/g)];
  if (found.length < 2) return undefined;
  const [whole, own] = found[pick % found.length];
  writeFileSync(path, text.replace(whole, ""));
  return own;
}

function edit(clone: Clone, { pick, name }: Choice): void {
  const text = readFileSync(clone.module(pick), "utf8");
  const values = text.match(/\bv\d+/g) ?? [];
  writeFileSync(clone.module(pick), text.replace(values[pick % values.length], `v${name}`));
}

const STEPS: Record<string, (clone: Clone, choice: Choice) => void> = {
  edit,
  add(clone, choice) {
    clone.look();
    append(clone.module(choice.pick), newFunction(choice));
    clone.look();
  },
  remove: (clone, { pick }) => void cutFunction(clone.module(pick), pick),
  move(clone, { pick }) {
    clone.look();
    const text = cutFunction(clone.module(pick), pick);
    if (text !== undefined) append(clone.module(pick + 1), text);
    clone.look();
  },
  rename: (clone, { pick, name }) =>
    renameSync(clone.module(pick), join(clone.root, `m${name}.erl`)),
  stage: (clone) => void clone.git("add -A"),
  commit: (clone) => clone.commit(),
  amend: (clone) => clone.commit(" --amend"),
  reset: (clone) => void clone.git("reset -q HEAD~"),
  restore: (clone) => void clone.git(`restore --source=${clone.other()} .`),
  stash(clone) {
    clone.git("stash -q");
    clone.git("stash pop -q");
  },
  apply: (clone) => void clone.git("apply", clone.git(`diff HEAD...${clone.other()}`)),
  checkout(clone) {
    clone.commit();
    clone.git(`checkout -q ${clone.other()}`);
  },
  ...Object.fromEntries(
    ["merge", "rebase", "cherry-pick"].map((verb) => [
      verb,
      (clone: Clone) => {
        clone.commit();
        clone.attempt(verb, clone.other());
      },
    ]),
  ),
};

function start(clone: Clone, seed: number): void {
  const profile = `{mine, [${PROFILES[seed % PROFILES.length]}]}`;
  const config = `{platen, [{style, default}, {profiles, [${profile}]}]}.\n`;
  writeFileSync(join(clone.root, "rebar.config"), config);
  for (const [at, name] of ["a", "b"].entries()) {
    const functions = [0, 1, 2].map((each) =>
      newFunction({ pick: 3 * at + each, name: `9${at}${each}` }),
    );
    writeFileSync(
      join(clone.root, `${name}.erl`),
      [`-module(${name}).\n`, ...functions].join("\n"),
    );
  }
  clone.git("init -q --template= --initial-branch=main");
  clone.commit();
  clone.git("checkout -q -b topic");
  append(clone.module(0), newFunction({ pick: seed, name: "999" }));
  clone.commit();
  clone.git("checkout -q main");
  edit(clone, { pick: 1, name: "998" });
  clone.commit();
}

/** The steps up to the first difference, and that difference. Nothing if there is none. */
export function differenceIn(seed: number, length = 10): string | undefined {
  const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(59));
  const steps = [
    ...fc.sample(step, { seed, numRuns: length, unbiased: true }),
    ["commit", 0] as const,
  ];
  const clones = [new Clone(), new Clone()];
  try {
    start(clones[0], seed);
    cpSync(clones[0].root, clones[1].root, { recursive: true });
    const { stderr } = clones[1].run([...PLATEN, "git", "install", "--profile", "mine"]);
    if (!existsSync(join(clones[1].root, ".git", "platen-profile"))) throw new Error(stderr);
    for (const [at, [name, pick]] of steps.entries()) {
      for (const clone of clones) STEPS[name](clone, { pick, name: `${100 + at}` });
      const [plain, personal] = clones.map(
        (clone) => clone.git("log --branches --format=%T") + clone.git("ls-files --stage"),
      );
      if (plain === personal) continue;
      const texts = clones.map((clone) => clone.git("grep --cached -h -e ^ -- *.erl"));
      const taken = steps.slice(0, at + 1).map((each) => each.join(" "));
      return `${taken.join(", ")}\nWithout a profile:\n${texts[0]}With one:\n${texts[1]}`;
    }
    return undefined;
  } finally {
    for (const { root } of clones) rmSync(root, { recursive: true, force: true });
  }
}
