import { spawn, spawnSync } from "node:child_process";
import { expect, onTestFinished } from "vitest";
import { commandNames } from "../../src/cli/commands/all.js";
import { PLAIN_ENVIRONMENT } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";

const MODULE = "-module(a).\n-export([f/1]).\nf(X)->catch b:g(X),ok.\ndead()->ok.\n";
const message = (body: object) => {
  const text = JSON.stringify({ jsonrpc: "2.0", ...body });
  return `Content-Length: ${text.length}\r\n\r\n${text}`;
};
const INITIALIZE = message({
  id: 1,
  method: "initialize",
  params: { processId: null, rootUri: null, capabilities: {} },
});

/** Runs each command of an installed `platen` in a new project, and expects a sign of its real work. */
export async function expectEveryCommandToRun(platen: string[]) {
  const box = sandbox({
    "src/a.erl": MODULE,
    "src/b.erl": "-module(b).\n-export([g/1]).\n\ng(X) -> a:f(X).\n",
    ".editorconfig": "[*.erl]\nmax_line_length = 90\n",
    forms: "{atom, 1, ok}.",
  });
  box.git("init");
  const env = { ...PLAIN_ENVIRONMENT, HOME: box.path("home"), PLATEN_CACHE_DIR: box.cache };
  const steps: [line: string, expected: string][] = [
    ["init --yes --style default", "from max_line_length in .editorconfig"],
    ["config", "paper"],
    ["lint", "holds back 1 finding"],
    ["lint --no-baseline --fix --jobs 2", "1 file fixed"],
    ["lint --explain deprecated_catch", "# deprecated_catch"],
    ["upgrade", "deprecated_catch: 1 mended"],
    ["xref callers b", "a:f/1 calls b:g/1"],
    ["xref graph --cycles", "a -> b -> a"],
    ["xref query XC|a", "a:f/1 -> b:g/1"],
    ["fmt --diff src", "+f(X) ->"],
    ["equiv src/a.erl src/b.erl", "src/b.erl:1"],
    ["parse src/b.erl", '"FunctionDeclaration"'],
    ["print forms", "ok\n"],
    ["cache stats", box.cache],
    ["git install --merge", "merge"],
    ["completions bash", "complete -o default"],
  ];
  for (const [line, expected] of steps) {
    const options = { cwd: box.path("."), env, encoding: "utf8" } as const;
    const { stdout, stderr, status } = spawnSync(
      platen[0],
      [...platen.slice(1), ...line.split(" ")],
      options,
    );
    expect({ line, output: stdout + stderr, hasFailed: status === 2 }).toEqual({
      line,
      output: expect.stringContaining(expected),
      hasFailed: false,
    });
  }
  const server = spawn(platen[0], [...platen.slice(1), "lsp"], { cwd: box.path("."), env });
  onTestFinished(() => void server.kill());
  let answer = "";
  server.stdout.on("data", (chunk) => {
    answer += chunk;
  });
  server.stdin.write(INITIALIZE);
  await expect
    .poll(() => answer, { timeout: 60_000 })
    .toContain('"documentFormattingProvider":true');
  const commands = [...steps.map(([line]) => line.split(" ")[0]), "lsp"];
  expect(new Set(commands)).toEqual(new Set(commandNames()));
}
