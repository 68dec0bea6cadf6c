import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { type CodeAction, Range } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { startServer } from "./client.js";

const KEPT = "-module(a).\n-export([f/0]).\n\nf() -> ok.\n";
const DEAD = `${KEPT.replace("\n\nf", "\n-define(M, 1).\n\nf")}\ndead() -> ?M.\n`;
const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 20_000 });

async function serverWith(text: string, { files = {}, capabilities = {}, lint = true } = {}) {
  const server = await startServer(
    { "src/a.erl": "", ...files },
    { capabilities, initializationOptions: { lint } },
  );
  const uri = server.uriOf("src/a.erl");
  await server.open("src/a.erl", text);
  return {
    ...server,
    actions: (only?: string[]) =>
      server.connection.sendRequest<CodeAction[]>("textDocument/codeAction", {
        textDocument: { uri },
        range: Range.create(0, 0, 99, 0),
        context: { diagnostics: [], only },
      }),
    applied: ({ edit }: CodeAction) =>
      TextDocument.applyEdits(
        TextDocument.create(uri, "erlang", 1, text),
        edit?.changes?.[uri] ?? [],
      ),
  };
}

test("a finding links to its page, which comes back if it is deleted", async () => {
  const { diagnostics, open, cache } = await serverWith(DEAD);
  const link = () =>
    diagnostics("src/a.erl")?.find(({ code }) => code === "unused_function")?.codeDescription;
  await eventually(link).toBeDefined();
  const page = () => readFileSync(new URL(link()?.href ?? ""), "utf8");
  expect(page()).toMatch(/^# unused_function\n/);
  rmSync(cache, { recursive: true });
  await open("src/a.erl", DEAD);
  await eventually(page).toMatch(/^# unused_function\n/);
});

test("what the compiler refuses is an error, although it can be formatted", async () => {
  const { diagnostics } = await serverWith(`${KEPT}s(X) -> X; s(X, Y) -> X + Y.\n`);
  await eventually(() => diagnostics("src/a.erl")).toContainEqual(
    expect.objectContaining({
      code: "head_mismatch",
      severity: 1,
      range: Range.create(4, 11, 4, 12),
    }),
  );
});

test("a finding has no link where the cache cannot be written", async () => {
  const { diagnostics, open, cache } = await startServer({ "a.erl": "" }, {}, ["--lint"]);
  writeFileSync(cache, "");
  await open("a.erl", `${KEPT}dead() -> ok.\n`);
  await eventually(() => diagnostics("a.erl")).toMatchObject([{ code: "unused_function" }]);
  expect(diagnostics("a.erl")?.[0]).not.toHaveProperty("codeDescription");
});

test("a quick fix is offered straight after an edit", async () => {
  const { actions } = await serverWith(DEAD);
  const titles = (await actions(["quickfix"])).map(({ title }) => title);
  expect(titles).toContain("Delete: function dead/0 is unused");
});

test("fix all needs no earlier check, and gives what lint --fix gives", async () => {
  const { actions, applied, write, run, read } = await serverWith(DEAD);
  for (const kind of ["source.fixAll.platen", "source.fixAll", "source"])
    expect((await actions([kind])).map(applied)).toEqual([KEPT]);
  expect(await actions(["source.fixAll.other"])).toEqual([]);
  expect(read("src/a.erl")).toBe("");
  write("src/a.erl", DEAD);
  run(["lint", "--fix"]);
  expect(read("src/a.erl")).toBe(KEPT);
});

test("fix all is in the menu of a client that can ask for its edits later", async () => {
  const codeAction = { resolveSupport: { properties: ["edit"] } };
  const { actions, applied, connection } = await serverWith(DEAD, {
    capabilities: { textDocument: { codeAction } },
  });
  const fixAll = async (only?: string[]) =>
    (await actions(only)).find(({ kind }) => kind === "source.fixAll.platen");
  await eventually(fixAll).toBeDefined();
  expect(await fixAll(["quickfix"])).toBeUndefined();
  expect(applied(await connection.sendRequest("codeAction/resolve", await fixAll()))).toBe(KEPT);
});

test.for([
  ["linting is off", DEAD, { lint: false }],
  ["the file has a syntax error", `${DEAD}g( ->.\n`, {}],
  ["the configuration is bad", DEAD, { files: { ".platenrc": "indent: wide" } }],
  ["the text does not fit its encoding", `%% coding: latin-1\n%% 😀\n${DEAD}`, {}],
  [
    "the only fix is in a header",
    '-module(a).\n-export([f/1]).\n-include("a.hrl").\nf(X) -> ?QUIETLY(X()).\n',
    {
      files: {
        "src/a.hrl": "-define(QUIETLY(X), begin catch X, ok end).\n",
        ".platenrc": '{"lint": {"select": ["deprecated_catch"]}}',
      },
    },
  ],
] as const)("fix all does nothing where %s", async ([, text, setUp]) => {
  const { actions } = await serverWith(text, setUp);
  expect(await actions(["source.fixAll"])).toEqual([]);
});

test("a finding covers what it is about, in the protocol's units, and its fix is offered on any of its lines", async () => {
  const text = `${KEPT}-define(A, "🔥"). -define(B,\n  2).\n`;
  const { diagnostics, connection, uriOf } = await serverWith(text);
  await eventually(() => diagnostics("src/a.erl")?.map(({ range }) => range)).toEqual([
    Range.create(4, 0, 4, 17),
    Range.create(4, 18, 5, 5),
  ]);
  const actions = await connection.sendRequest<CodeAction[]>("textDocument/codeAction", {
    textDocument: { uri: uriOf("src/a.erl") },
    range: Range.create(5, 2, 5, 2),
    context: { diagnostics: [], only: ["quickfix"] },
  });
  expect(actions.map(({ title }) => title)).toEqual(["Delete: macro ?B is unused"]);
});
