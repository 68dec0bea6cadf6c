import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PLATEN } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { sandbox } from "../sandbox.js";

function formatInNeovim(text: string, task = {}) {
  const { path, read } = sandbox({ "a.erl": text, ".platenrc": "profiles: {two: {indent: 2}}" });
  const script = join(import.meta.dirname, "neovim.lua");
  const TASK = JSON.stringify({ command: [...PLATEN, "lsp"], ...task });
  execFileSync("nvim", ["--headless", "--clean", "-n", "a.erl", "-S", script], {
    cwd: path("."),
    env: { PATH: process.env.PATH, HOME: path("home"), TASK },
    stdio: "pipe",
    timeout: 60_000,
  });
  return { text: read("a.erl"), ...JSON.parse(read("seen.json")) };
}

test.for(["\n", "\r\n"])(
  "Neovim formats lines that end in %j under its profile",
  (end, context) => {
    needs(context, "nvim");
    const input = '\n\nf()->{"😀é",1},b.\n\n\n\ng( Here )->Here.\n\n\n'.replaceAll("\n", end);
    const expected = 'f() ->\n  {"😀é", 1},\n  b.\n\ng(Here) -> Here.\n'.replaceAll("\n", end);
    expect(formatInNeovim(input, { profile: "two" }).text).toBe(expected);
  },
);

test("Neovim marks a broken function, formats the rest and keeps the cursor's line", (context) => {
  needs(context, "nvim");
  const input = 'f( )->"😀" oops.\n\ng( Here )->Here.\n';
  expect(formatInNeovim(input, { hasErrors: true })).toMatchObject({
    text: 'f( )->"😀" oops.\n\ng(Here) -> Here.\n',
    cursorLine: "g(Here) -> Here.",
    // Neovim counts bytes.
    diagnostics: [{ lnum: 0, col: 13, end_col: 17, source: "platen" }],
  });
});
