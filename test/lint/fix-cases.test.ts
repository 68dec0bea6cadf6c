/** Projects in which a careless fix breaks the build or changes a result. fixtures/README.md has the format. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needsOtp } from "../hosts.js";
import { sandbox } from "../sandbox.js";

const CASES = join(PROJECT_ROOT, "fixtures/fixes");
/** `npm ci` empties it. */
const ANSWERS = join(PROJECT_ROOT, "node_modules/.cache/fix-cases");
mkdirSync(ANSWERS, { recursive: true });

/** Prints what `t/0` gives in each module of the folder that has one, without the frames of stacks. */
const RESULTS = `
  Bare = fun
    B([{_, _, _, Place} | _]) when is_list(Place) -> stack;
    B([Head | Tail]) -> [B(Head) | B(Tail)];
    B(Tuple) when is_tuple(Tuple) -> list_to_tuple([B(Each) || Each <- tuple_to_list(Tuple)]);
    B(Other) -> Other
  end,
  Modules = [list_to_atom(filename:basename(File, ".beam")) || File <- filelib:wildcard("*.beam")],
  [io:format("~0p~n", [Bare(try Module:t() catch Class:Reason -> {Class, Reason} end)])
   || Module <- Modules, lists:member({t, 0}, Module:module_info(exports))],
  halt().`;

test.for(readdirSync(CASES))("%s builds and runs as it did", (name, context) => {
  const otp = needsOtp(context, 29);
  const env = { ...process.env, ...otp, ERL_LIBS: "_build/default/lib:apps" };
  const erl = execFileSync("sh", ["-c", "command -v erl"], { env, encoding: "utf8" });

  function checkOut() {
    const box = sandbox();
    cpSync(join(CASES, name), box.path("."), { recursive: true });
    const lines = (key: string) =>
      Array.from(box.read("case").matchAll(new RegExp(`^${key}: *(.*)`, "gm")), ([, rest]) => rest);
    const shell = (line: string) =>
      execFileSync("sh", ["-ec", line], { cwd: box.path("."), env, encoding: "utf8" });
    lines("setup").forEach(shell);
    box.git("init", "--quiet");
    box.write(".git/info/exclude", "_build\nout\n");
    const sources = () => shell("find . -name '*.[eh]rl' | sort | xargs cat");
    /** Erlang is asked once for each state of the project, though the package and the executable both lead to it. */
    function outputOf(line: string) {
      const state = shell(
        "rm -rf out; find -L . -name .git -prune -o -type f -print | sort | xargs tail -n +1",
      );
      const key = createHash("sha256").update([erl, line, state].join("\0")).digest("hex");
      const file = join(ANSWERS, key);
      if (!existsSync(file)) writeFileSync(file, shell(line));
      return readFileSync(file, "utf8");
    }
    const results = () =>
      lines("build").map((build) =>
        outputOf(
          `rm -rf out; mkdir out; erlc -W0 -o out ${build}; cd out; erl -noshell -eval '${RESULTS}'`,
        ),
      );
    const fix = (PATH: string) =>
      box.run([...lines("run")[0].split(" "), "--no-cache"], { variables: { PATH } });
    return { sources, results, fix };
  }

  const [withErlang, without] = [checkOut(), checkOut()];
  const [before, expected] = [withErlang.sources(), withErlang.results()];
  expect(expected).not.toContain("");
  // Without Erlang, Platen has only its own outlines of OTP's headers.
  const git = execFileSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).trim();
  const tools = sandbox();
  execFileSync("ln", ["-s", git, tools.path("git")]);
  const seen = new Set([before]);
  for (const [project, PATH] of [
    [withErlang, otp.PATH],
    [without, dirname(tools.path("git"))],
  ] as const) {
    expect(project.fix(PATH).status).toBeLessThan(2);
    if (seen.size < seen.add(project.sources()).size) expect(project.results()).toEqual(expected);
  }
});
