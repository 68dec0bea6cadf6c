/** What a command parses, what its help says and what a shell completes must be the same. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { allCommands, commandNames } from "../../src/cli/commands/all.js";
import { choicesOf, shownFlags } from "../../src/cli/commands/declaration.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";

const scripts = new Map<string, string>();
function scriptFor(shell: string): string {
  if (!scripts.has(shell)) scripts.set(shell, sandbox().run(["completions", shell]).stdout);
  return scripts.get(shell);
}

/** What bash offers for the last word. */
function completed(...words: string[]): string[] {
  const script = `${scriptFor("bash")}
    COMP_WORDS=(platen "$@") COMP_CWORD=$#; _platen; echo "\${COMPREPLY[@]}"`;
  const offers = execFileSync("bash", ["-c", script, "bash", ...words], { encoding: "utf8" });
  return offers.match(/\S+/g) ?? [];
}

const captured = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, it]) => it);

describe.each(allCommands())("$name", (command) => {
  const { name, actions = [] } = command;
  const flags = Object.entries(command.flags);
  const shown = shownFlags(command).map(([flag]) => `--${flag}`);

  test("it parses every flag, and its help and the shells show all but the hidden", () => {
    const line = flags.flatMap(([long, flag]) =>
      [`--${long}`, ...(flag.short ? [`-${flag.short}`] : [])].flatMap((spelling) =>
        flag.type === "boolean" || flag.isValueOptional ? [spelling] : [spelling, ""],
      ),
    );
    const { status, stdout, stderr } = sandbox().run([name, ...line]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(new RegExp(`^Usage: platen ${name} `));
    expect(captured(stdout, /(?:^ {2}-\w, |^ {6}|; also )(--[\w-]+)/gm)).toEqual(shown);
    expect(completed(name, "--")).toEqual(shown);
    const inFish = captured(scriptFor("fish"), new RegExp(`from ${name}" -l (\\S+)`, "g"));
    expect(inFish.map((flag) => `--${flag}`)).toEqual(shown);
    expect(completed(name, "")).toEqual(actions);
  });

  test.for(flags.filter(([, flag]) => choicesOf(flag)))(
    "--%s completes to the values that its refusal names",
    ([long]) => {
      const operands = { xref: ["graph"], print: ["forms"] }[name] ?? [];
      const box = sandbox({ forms: "{atom, 1, ok}." });
      const { status, stderr } = box.run([name, ...operands, `--${long}`, "?"]);
      const listed = /must be (?:one of )?(.*?)(?:, not .*)?$/m.exec(stderr)?.[1];
      expect(status).toBe(2);
      expect(listed?.replaceAll('"', "").split(/, | or /)).toEqual(
        completed(name, `--${long}`, ""),
      );
    },
  );
});

test("the main help and the shells name every command", () => {
  const named = captured(sandbox().run(["--help"]).stdout, /^ {2}platen ([a-z]+)/gm);
  expect(new Set(named)).toEqual(new Set([...commandNames(), "help"]));
  expect(completed("")).toEqual([...commandNames(), "help"]);
  expect(scriptFor("zsh")).toContain(scriptFor("bash"));
});

test("no flag is declared beside the table", () => {
  const folder = join(PROJECT_ROOT, "src/cli");
  const declaring = readdirSync(folder)
    .filter((file) => file.endsWith(".ts"))
    .filter((file) => /type: "(boolean|string)"/.test(readFileSync(join(folder, file), "utf8")));
  expect(declaring).toEqual([]);
});
