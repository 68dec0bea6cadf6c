import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { type CodeAction, Range } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { MESSY, sandbox, TIDY } from "../sandbox.js";
import { startServer } from "./client.js";

const BODY = "f()->a,b.\n";
const indented = (width: number) => "f() ->\n_a,\n_b.\n".replaceAll("_", " ".repeat(width));
const PROFILES = { ".platenrc": "profiles: {two: {indent: 2}, three: {indent: 3}}" };
const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 20_000 });

test.for([
  ["LF", BODY, indented(4)],
  ["CRLF", "f()->a,b.\r\n", "f() ->\r\n    a,\r\n    b.\r\n"],
  ["wide characters", 'f()->{"😀é",1}.', 'f() -> {"😀é", 1}.\n'],
  ["a lone CR", 'f()->"a\rb".\n\ng( )->1.\n', 'f() -> "a\rb".\n\ng() -> 1.\n'],
  ["a byte-order mark", `\uFEFF${MESSY}`, `\uFEFF${TIDY}`],
  [
    "a half-typed function",
    `${MESSY}\ng( X )->case X of\n\nh( )->1.\n`,
    `${TIDY}\ng( X )->case X of\n\nh() -> 1.\n`,
  ],
])("formats a document with %s as the command does", async ([, input, expected]) => {
  const server = await startServer();
  expect(await server.format("a b.erl", input)).toBe(expected);
  expect(server.run(["fmt", "-"], { input }).stdout).toBe(expected);
  expect(await server.stop()).toBe(0);
});

test("formats only the forms that a range touches", async () => {
  const { format } = await startServer();
  const text = 'f( )->"\r\r".\ng( )->2.\nh( )->3.\n';
  const expected = 'f( )->"\r\r".\ng() -> 2.\nh( )->3.\n';
  expect(await format("a.erl", text, Range.create(3, 0, 4, 0))).toBe(expected);
  expect(await format("a.erl", text, Range.create(3, 0, 3, 0))).toBe(expected);
});

test("reports a syntax error in UTF-16 units, until it is mended", async () => {
  const { open, diagnostics, connection, uriOf } = await startServer();
  await open("a.erl", 'f() -> "\r".\ng() -> "😀😀" oops.\n');
  const range = Range.create(2, 14, 2, 18);
  await eventually(() => diagnostics("a.erl")).toMatchObject([
    { range, severity: 1, code: "syntax" },
  ]);
  await connection.sendNotification("textDocument/didChange", {
    textDocument: { uri: uriOf("a.erl"), version: 2 },
    contentChanges: [{ range, text: "" }],
  });
  await eventually(() => diagnostics("a.erl")).toEqual([]);
});

test("clears the diagnostics of a closed document", async () => {
  const { open, diagnostics, connection, uriOf } = await startServer();
  await open("a.erl", "f( -> 1.\n");
  await eventually(() => diagnostics("a.erl")).toHaveLength(1);
  await connection.sendNotification("textDocument/didClose", {
    textDocument: { uri: uriOf("a.erl") },
  });
  await eventually(() => diagnostics("a.erl")).toEqual([]);
});

test("follows the configuration, also for an untitled document", async () => {
  const { format, write } = await startServer({ ".platenrc": "{indent: 2, ignore: [gen/**]}" });
  expect(await format("src/a.erl", BODY)).toBe(indented(2));
  expect(await format("untitled:Untitled-1", BODY)).toBe(indented(2));
  expect(await format("gen/a.erl", BODY)).toBe(BODY);
  write("src/rebar.config", "{platen, [{indent, 3}]}.");
  expect(await format("src/a.erl", BODY)).toBe(indented(3));
});

test.for([
  ["platen.config.mjs", "export default"],
  ["platen.config.cjs", "module.exports ="],
])("picks up edits to %s, which may log", async ([name, exporting]) => {
  const { format, write, shown } = await startServer();
  for (const indent of [2, 3]) {
    write(name, `console.log("hello"); ${exporting} { indent: ${indent} };`);
    expect(await format("a.erl", BODY)).toBe(indented(indent));
  }
  write(name, `throw new Error("oops"); ${exporting} {};`);
  expect(await format("a.erl", BODY)).toBe(BODY);
  expect(shown).toEqual([expect.stringContaining(`${name}: cannot load: oops`)]);
  write(name, `${exporting} { indent: 5 };`);
  expect(await format("a.erl", BODY)).toBe(indented(5));
});

test("shows a bad configuration, and formats nothing until it is mended", async () => {
  const { format, write, shown, diagnostics, connection } = await startServer({
    ".platenrc": "indent: wide",
  });
  expect(await format("a.erl", BODY)).toBe(BODY);
  expect(shown).toEqual([expect.stringMatching(/\.platenrc.*indent/)]);
  await eventually(() => diagnostics("a.erl")).toMatchObject([{ code: "config" }]);
  write(".platenrc", "indent: 2");
  await connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  await eventually(() => diagnostics("a.erl")).toEqual([]);
});

test("takes the profile from the start-up options, then from changed settings", async () => {
  const { format, connection, shown } = await startServer(PROFILES, {
    initializationOptions: { profile: "two" },
  });
  const choose = (profile: string) =>
    connection.sendNotification("workspace/didChangeConfiguration", {
      settings: { platen: { profile } },
    });
  expect(await format("a.erl", BODY)).toBe(indented(2));
  await choose("three");
  expect(await format("a.erl", BODY)).toBe(indented(3));
  await choose("four");
  expect(await format("a.erl", BODY)).toBe(BODY);
  expect(shown).toEqual([expect.stringContaining('unknown profile "four"')]);
});

test("asks for each document's profile, and falls back on --profile", async () => {
  const capabilities = { workspace: { configuration: true } };
  const { format, connection } = await startServer(PROFILES, { capabilities }, ["--profile=two"]);
  connection.onRequest("workspace/configuration", ({ items }) => [
    items[0].scopeUri.endsWith("a.erl") ? { profile: "three" } : null,
  ]);
  expect(await format("a.erl", BODY)).toBe(indented(3));
  expect(await format("b.erl", BODY)).toBe(indented(2));
});

test("formats for a client that has stopped answering, and asks again after a change", async () => {
  const capabilities = { workspace: { configuration: true } };
  const { format, connection } = await startServer(PROFILES, { capabilities });
  connection.onRequest("workspace/configuration", () => [{ profile: "two" }]);
  expect(await format("a.erl", BODY)).toBe(indented(2));
  connection.onRequest("workspace/configuration", () => new Promise(() => {}));
  expect(await format("a.erl", BODY)).toBe(indented(2));
  connection.onRequest("workspace/configuration", () => [{ profile: "three" }]);
  await connection.sendNotification("workspace/didChangeConfiguration", { settings: null });
  expect(await format("a.erl", BODY)).toBe(indented(3));
});

test("notices a profile that is installed while it runs", async () => {
  const { format, git, run } = await startServer(PROFILES);
  git("init");
  git("add", ".");
  git("commit", "-m", "Start");
  expect(await format("a.erl", BODY)).toBe(indented(4));
  expect(run(["git", "install", "--profile", "two"]).status).toBe(0);
  expect(await format("a.erl", BODY)).toBe(indented(2));
});

test("refuses requests after shutdown", async () => {
  const { connection, format } = await startServer();
  await connection.sendRequest("shutdown");
  await expect(format("a.erl", MESSY)).rejects.toMatchObject({ code: -32600 });
});

test("knows a document's kind by its name", async () => {
  const { format } = await startServer();
  expect(await format("a.escript", `\n${MESSY}`)).toBe(`\n${TIDY}`);
});

const WITH_DEAD_CODE =
  '-module(a).\n-export([f/0]).\n\nf() -> b:g("😀").\n\n%% Gone.\ndead() -> ok.\n';

test("lints the editor's text within its project when asked, and offers the fix", async () => {
  const files = { "src/a.erl": "", "src/b.erl": "-module(b).\n" };
  const { open, diagnostics, connection, uriOf } = await startServer(files, {
    initializationOptions: { lint: true },
  });
  await open("src/a.erl", WITH_DEAD_CODE);
  await eventually(() => diagnostics("src/a.erl")?.map(({ code }) => code)).toEqual([
    "unused_function",
    "undefined_function_calls",
  ]);
  const uri = uriOf("src/a.erl");
  const actionsOn = (line: number) =>
    connection.sendRequest<CodeAction[]>("textDocument/codeAction", {
      textDocument: { uri },
      range: Range.create(line, 0, line, 0),
      context: { diagnostics: [] },
    });
  expect(await actionsOn(3)).toEqual([]);
  const [{ edit }] = await actionsOn(6);
  const document = TextDocument.create(uri, "erlang", 1, WITH_DEAD_CODE);
  expect(TextDocument.applyEdits(document, edit?.changes?.[uri] ?? [])).toBe(
    WITH_DEAD_CODE.replace("\n%% Gone.\ndead() -> ok.\n", ""),
  );
});

test("offers the safe and the unsafe fix, and one in the header of a macro", async () => {
  const text = [
    '-module(a).\n-export([f/1]).\n-include("a.hrl").\n',
    "f(X) ->\n    ?QUIETLY(X()),\n    case catch X() of\n        {'EXIT', _} -> 0;\n        Y -> {Y}\n    end.\n",
  ].join("");
  const header = "-define(QUIETLY(X),begin catch X, ok end).\n";
  const files = {
    "src/a.erl": "",
    "src/a.hrl": header,
    ".platenrc": '{"lint": {"select": ["deprecated_catch"]}}',
  };
  const { open, diagnostics, connection, uriOf } = await startServer(files, {
    initializationOptions: { lint: true },
  });
  await open("src/a.erl", text);
  await eventually(() => diagnostics("src/a.erl")?.length).toBe(2);
  const [inHeader, safe, unsafe] = await connection.sendRequest<CodeAction[]>(
    "textDocument/codeAction",
    {
      textDocument: { uri: uriOf("src/a.erl") },
      range: Range.create(4, 0, 5, 0),
      context: { diagnostics: [] },
    },
  );
  const applied = ({ edit }: CodeAction, path: string, before: string) =>
    TextDocument.applyEdits(
      TextDocument.create(path, "erlang", 1, before),
      edit?.changes?.[uriOf(path)] ?? [],
    );
  expect(applied(inHeader, "src/a.hrl", header)).toContain(
    "begin try X catch _:_ -> ok end, ok end",
  );
  expect(applied(safe, "src/a.erl", text)).toMatch(/case catching\(X\) of.*\ncatching\(Fun\) ->/s);
  expect(unsafe).toMatchObject({ title: expect.stringMatching(/^Unsafe fix/), isPreferred: false });
  expect(applied(unsafe, "src/a.erl", text)).toContain(
    "    try X() of\n        Y -> {Y}\n    catch\n",
  );
});

test.each<[string, (uri: string) => string]>([
  ["more escapes", (uri) => uri.replace("@(", "%40%28")],
  ["a host", (uri) => uri.replace("file://", "file://localhost")],
  ["a link", (uri) => uri.replace("/@(lib)/", "/link/")],
])("a header is known to be open under a URI with %s", async (_, respell) => {
  const text = '-module(a).\n-export([f/1]).\n-include("a.hrl").\nf(X) -> ?QUIETLY(X()).\n';
  const header = "-define(QUIETLY(X), begin catch X, ok end).\n";
  const [module, included] = ["@(lib)/a.erl", "@(lib)/a.hrl"];
  const lint = { select: ["deprecated_catch"] };
  const files = { [module]: text, [included]: header, ".platenrc": JSON.stringify({ lint }) };
  const { open, connection, uriOf, path } = await startServer(files, {}, ["--lint"]);
  symlinkSync(path("@(lib)"), path("link"));
  const uri = respell(uriOf(included));
  const editedFiles = async () => {
    const actions = await connection.sendRequest<CodeAction[]>("textDocument/codeAction", {
      textDocument: { uri: uriOf(module) },
      range: Range.create(3, 0, 4, 0),
      context: { diagnostics: [] },
    });
    return actions.flatMap(({ edit }) => Object.keys(edit?.changes ?? {}));
  };
  await open(module, text);
  await open(uri, header);
  expect(await editedFiles()).toEqual([uri]);
  await open(uri, `%% Not saved.\n${header}`);
  expect(await editedFiles()).toEqual([]);
});

test("does not lint unasked", async () => {
  const { open, diagnostics } = await startServer();
  await open("a.erl", WITH_DEAD_CODE);
  await eventually(() => diagnostics("a.erl")).toEqual([]);
});

test.for([
  ["a.erl", 2],
  ["--unknown", 2],
  ["--help", 0],
] as const)("with %s it ends by itself, and does not wait for the editor", ([argument, code]) => {
  // A process that watched this editor would end with 1, on finding it gone.
  const editor = spawnSync(process.execPath, ["--version"]).pid;
  expect(sandbox().run(["lsp", "--clientProcessId", `${editor}`, argument]).status).toBe(code);
});
