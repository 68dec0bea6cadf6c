import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { MESSY, TIDY } from "../sandbox.js";
import { startServer } from "./client.js";

const SCRIPT = 'require("node:fs").writeFileSync(__dirname + "/ran", ""); module.exports = {};';
const FLAGS = ["--untrusted", "--lint"];
const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 20_000 });

test.for([
  ["found", { "platen.config.cjs": SCRIPT }],
  ["imported", { ".platenrc": "$import: style.cjs", "style.cjs": SCRIPT }],
] as const)("--untrusted runs no script that is %s, and says so", async ([, files]) => {
  const { format, shown, diagnostics, path, connection, uriOf } = await startServer(
    files,
    {},
    FLAGS,
  );
  const reason = expect.stringContaining(".cjs: a JavaScript configuration is not run until");
  expect(await format("a.erl", MESSY)).toBe(MESSY);
  expect(shown).toEqual([reason]);
  await eventually(() => diagnostics("a.erl")).toMatchObject([{ message: reason }]);
  const fixAll = { textDocument: { uri: uriOf("a.erl") }, context: { only: ["source"] } };
  expect(await connection.sendRequest("textDocument/codeAction", fixAll)).toEqual([]);
  expect(existsSync(path("ran"))).toBe(false);
});

test.for([
  [["--lint"], true],
  [FLAGS, false],
] as const)("with %j, whether the repository's hook runs is %s", async ([flags, runs]) => {
  const { format, git, path, diagnostics } = await startServer({ "a.erl": "" }, {}, [...flags]);
  git("init");
  git("add", ".");
  git("config", "core.fsmonitor", `touch '${path("ran")}'; false`);
  expect(await format("a.erl", `-module(a).\n${MESSY}`)).toContain(TIDY);
  await eventually(() => diagnostics("a.erl")).toMatchObject([{ code: "unused_function" }]);
  expect(existsSync(path("ran"))).toBe(runs);
});

test("--untrusted says why it cannot follow since", async () => {
  const { format, shown } = await startServer({ ".platenrc": "since: v1" }, {}, FLAGS);
  expect(await format("a.erl", MESSY)).toBe(MESSY);
  expect(shown).toEqual([expect.stringContaining("since needs git, which is not run until")]);
});
