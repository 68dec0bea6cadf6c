/** The server keeps its project, and is told of none of these changes. */
import { mkdirSync, renameSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { type CodeAction, type PublishDiagnosticsParams, Range } from "vscode-languageserver/node";
import { startServer } from "./client.js";

/** Past this, the server trusts a file's times and does not read it again. */
const SETTLING_MS = 150;

const moduleOf = (name: string, head: string, body = "ok") =>
  `-module(${name}).\n-export([f/0]).\n${head}\nf() -> ${body}.\n`;
const CALLS_B = moduleOf("a", "", "b:f()");
const B = moduleOf("b", "");
const B_WITHOUT_F = B.replaceAll("f/0", "g/0").replace("f()", "g()");
const USES_FIELD = moduleOf("a", '-include("r.hrl").', "#r{x = 1}");
const [WITH_X, WITH_Y] = ["-record(r, {x}).\n", "-record(r, {y}).\n"];
const DEAD = `${moduleOf("a", "")}dead() -> ok.\n`;
const QUIET = "{erl_opts, [nowarn_unused_function]}.\n";
const [CALL, FIELD, UNUSED] = [
  ["undefined_function_calls"],
  ["undefined_field"],
  ["unused_function"],
];

async function editorWith(files: Record<string, string>) {
  const server = await startServer(files, {}, ["--lint"]);
  const waiting = new Map<string, (codes: unknown[]) => void>();
  const opened = new Set<string>();
  let version = 0;
  server.connection.onNotification(
    "textDocument/publishDiagnostics",
    (params: PublishDiagnosticsParams) =>
      waiting.get(`${params.uri} ${params.version}`)?.(params.diagnostics.map(({ code }) => code)),
  );
  return {
    ...server,
    remove: (name: string) => rmSync(server.path(name), { recursive: true }),
    move: (from: string, to: string) => renameSync(server.path(from), server.path(to)),
    /** The rules that the server finds against this text. */
    async type(name: string, text: string) {
      const textDocument = { uri: server.uriOf(name), version: ++version };
      const answer = new Promise((resolve) =>
        waiting.set(`${textDocument.uri} ${version}`, resolve),
      );
      await (opened.has(name)
        ? server.connection.sendNotification("textDocument/didChange", {
            textDocument,
            contentChanges: [{ text }],
          })
        : server.connection.sendNotification("textDocument/didOpen", {
            textDocument: { ...textDocument, languageId: "erlang", text },
          }));
      opened.add(name);
      return answer;
    },
    close(name: string) {
      opened.delete(name);
      const textDocument = { uri: server.uriOf(name) };
      return server.connection.sendNotification("textDocument/didClose", { textDocument });
    },
  };
}

type Editor = Awaited<ReturnType<typeof editorWith>>;

interface Case {
  /** That of `src/a.erl`, which is open. */
  text: string;
  files?: Record<string, string>;
  prepare?(editor: Editor): unknown;
  /** What is found at first. */
  found: string[];
  /** Each change, with what is found after it. */
  steps: [change: (editor: Editor) => unknown, found: string[]][];
}

const writes = (name: string, text: string) => (editor: Editor) => editor.write(name, text);
const removes = (name: string) => (editor: Editor) => editor.remove(name);
const runsGit =
  (...args: string[]) =>
  (editor: Editor) =>
    editor.git(...args);

const CASES: Record<string, Case> = {
  "a header that changes": {
    text: USES_FIELD,
    files: { "include/r.hrl": WITH_X },
    found: [],
    steps: [
      [writes("include/r.hrl", WITH_Y), FIELD],
      [writes("include/r.hrl", WITH_X), []],
    ],
  },
  "a header that appears, is shadowed, and goes": {
    text: USES_FIELD,
    found: [],
    steps: [
      [writes("include/r.hrl", WITH_Y), FIELD],
      [writes("src/r.hrl", WITH_X), []],
      [removes("src/r.hrl"), FIELD],
      [removes("include"), []],
    ],
  },
  "a header of a dependency": {
    text: USES_FIELD.replace('include("r', 'include_lib("dep/include/r'),
    found: [],
    steps: [
      [writes("_build/default/lib/dep/include/r.hrl", WITH_Y), FIELD],
      [writes("_build/default/lib/dep/include/r.hrl", WITH_X), []],
      [writes("_checkouts/dep/include/r.hrl", WITH_Y), FIELD],
    ],
  },
  "a link that leads elsewhere": {
    text: USES_FIELD,
    files: { "_build/one/r.hrl": WITH_X, "_build/two/r.hrl": WITH_Y },
    prepare: ({ path }) => symlinkSync("_build/one", path("include")),
    found: [],
    steps: [
      [
        ({ path, remove }) => {
          remove("include");
          symlinkSync("_build/two", path("include"));
        },
        FIELD,
      ],
    ],
  },
  "a header beside a link that leads in a circle": {
    text: USES_FIELD,
    prepare: ({ path }) => symlinkSync(".", path("src/again")),
    found: [],
    steps: [[writes("src/r.hrl", WITH_Y), FIELD]],
  },
  "a header in a new folder below src": {
    text: USES_FIELD,
    found: [],
    steps: [[writes("src/deep/er/r.hrl", WITH_Y), FIELD]],
  },
  "a module that is added, changed, renamed and deleted": {
    text: CALLS_B,
    found: CALL,
    steps: [
      [writes("src/b.erl", B), []],
      [writes("src/b.erl", B_WITHOUT_F), CALL],
      [writes("src/b.erl", B), []],
      [({ move }) => move("src/b.erl", "src/b.txt"), CALL],
      [writes("src/deep/er/b.erl", B), []],
      [removes("src/deep/er/b.erl"), CALL],
    ],
  },
  "a module that is rewritten with its old size and time": {
    text: CALLS_B,
    files: { "src/b.erl": B },
    prepare: ({ path }) => utimesSync(path("src/b.erl"), 1000.5, 1000.5),
    found: [],
    steps: [
      [
        ({ path, write }) => {
          write("src/b.erl", B_WITHOUT_F);
          utimesSync(path("src/b.erl"), 1000.5, 1000.5);
        },
        CALL,
      ],
    ],
  },
  "a module of a dependency, and the header that has its exports": {
    text: CALLS_B,
    files: { "_build/default/lib/dep/src/b.erl": B_WITHOUT_F },
    found: CALL,
    steps: [
      [writes("_build/default/lib/dep/src/b.hrl", "-export([f/0]).\n"), CALL],
      [
        writes("_build/default/lib/dep/src/b.erl", '-module(b).\n-include("b.hrl").\nf() -> ok.\n'),
        [],
      ],
      [writes("_build/default/lib/dep/src/b.hrl", "\n"), CALL],
    ],
  },
  "rebar.config": {
    text: DEAD,
    found: UNUSED,
    steps: [
      [writes("rebar.config", QUIET), []],
      [writes("rebar.config", ""), UNUSED],
    ],
  },
  "a baseline": {
    text: DEAD,
    found: UNUSED,
    steps: [
      [(editor) => editor.run(["lint", "--update-baseline"]), []],
      [removes(".platen-baseline.json"), UNUSED],
    ],
  },
  "a Makefile, and what it includes": {
    text: USES_FIELD,
    files: { "one/r.hrl": WITH_Y, "two/s.hrl": "" },
    prepare: removes("rebar.config"),
    found: [],
    steps: [
      [writes("Makefile", "include flags.mk\nall:\n\terlc $(ERLC_OPTS) src/*.erl\n"), []],
      [writes("flags.mk", "ERLC_OPTS = -I one\n"), FIELD],
      [writes("flags.mk", "ERLC_OPTS = -I two\n"), []],
    ],
  },
  "an .app.src that names a dependency which is not on disk": {
    text: CALLS_B,
    files: { "src/app.app.src": "{application, app, []}.\n" },
    found: CALL,
    steps: [[writes("src/app.app.src", "{application, app, [{applications, [absent]}]}.\n"), []]],
  },
  "a .platenrc, its import, and a fault that is mended": {
    text: DEAD,
    found: UNUSED,
    steps: [
      [writes(".platenrc", '{"lint": {"skip": ["no_such_rule"]}}'), ["config"]],
      [writes(".platenrc", '{"$import": "base.json"}'), ["config"]],
      [writes("base.json", '{"lint": {"skip": ["unused_function"]}}'), []],
      [writes("base.json", "{}"), UNUSED],
    ],
  },
  "what a configuration script reads": {
    text: DEAD,
    files: {
      "platen.config.cjs": `module.exports = { lint: { skip: JSON.parse(require("fs").readFileSync(__dirname + "/skip.txt")) } };`,
      "skip.txt": "[]",
    },
    found: UNUSED,
    steps: [[writes("skip.txt", '["unused_function"]'), []]],
  },
  "a .gitignore outside a repository": {
    text: CALLS_B,
    files: { "apps/more/src/b.erl": B },
    found: [],
    steps: [
      [writes(".gitignore", "more\n"), CALL],
      [writes(".gitignore", "less\n"), []],
    ],
  },
  "what git ignores": {
    text: CALLS_B,
    files: { "apps/more/src/b.erl": B, ".gitignore": "less\n" },
    prepare: runsGit("init"),
    found: [],
    steps: [
      [writes(".gitignore", "more\n"), CALL],
      [writes(".gitignore", "less\n"), []],
      [writes(".git/info/exclude", "more\n"), CALL],
      [runsGit("add", "--force", "apps"), []],
    ],
  },
  "a module in a folder that had only ignored files": {
    text: CALLS_B,
    files: { "apps/more/x.log": "", ".gitignore": "*.log\n" },
    prepare({ git, path }) {
      git("init");
      mkdirSync(path("apps/more/src"));
    },
    found: CALL,
    steps: [
      [writes("apps/more/src/b.erl", B), []],
      [removes("apps/more/src"), CALL],
      [writes("apps/more/src/b.erl", B), []],
    ],
  },
  "a checkout of another branch": {
    text: CALLS_B,
    files: { "src/b.erl": B },
    prepare({ git, write }) {
      git("init", "--initial-branch=one");
      git("add", ".");
      git("commit", "--message=One");
      git("checkout", "-b", "two");
      write("src/b.erl", B_WITHOUT_F);
      git("commit", "--all", "--message=Two");
    },
    found: CALL,
    steps: [
      [runsGit("checkout", "one"), []],
      [runsGit("checkout", "two"), CALL],
    ],
  },
};

test.for(Object.keys(CASES))("the server notices %s", async (name) => {
  const { text, files, prepare, found, steps } = CASES[name];
  const editor = await editorWith({ "rebar.config": "", "src/a.erl": text, ...files });
  prepare?.(editor);
  for (const [at, [change, expected]] of [[() => {}, found] as const, ...steps].entries()) {
    change(editor);
    await sleep(SETTLING_MS);
    expect(await editor.type("src/a.erl", text), `after step ${at}`).toEqual(expected);
    // Only the second check has all of its answers from memory.
    expect(await editor.type("src/a.erl", text), `again after step ${at}`).toEqual(expected);
  }
});

test("an unsaved text counts only for its own document, and not once that is closed", async () => {
  const { type, close } = await editorWith({
    "rebar.config": "",
    "src/a.erl": CALLS_B,
    "src/b.erl": B,
  });
  expect(await type("src/b.erl", B_WITHOUT_F)).toEqual([]);
  expect(await type("src/c.erl", moduleOf("c", "", "c:f()"))).toEqual([]);
  expect(await type("src/a.erl", CALLS_B)).toEqual([]);
  expect(await type("src/a.erl", moduleOf("a", "", "c:f()"))).toEqual(CALL);
  await close("src/b.erl");
  expect(await type("src/a.erl", CALLS_B)).toEqual([]);
});

test("two projects that are edited at once keep apart", async () => {
  const { type, write } = await editorWith({
    "one/rebar.config": "",
    "one/src/a.erl": "",
    "one/src/b.erl": B,
    "two/rebar.config": "",
    "two/src/a.erl": "",
  });
  const both = () => Promise.all(["one", "two"].map((each) => type(`${each}/src/a.erl`, CALLS_B)));
  expect(await both()).toEqual([[], CALL]);
  write("one/src/b.erl", B_WITHOUT_F);
  write("two/src/b.erl", B);
  expect(await both()).toEqual([CALL, []]);
});

test("no fix rests on the disk as it was, and fixing all leaves nothing behind", async () => {
  const header = "-define(M, 1).\n";
  const user = moduleOf("a", '-include("m.hrl").');
  const { type, write, connection, uriOf } = await editorWith({
    "rebar.config": "",
    "src/a.erl": user,
    "src/m.hrl": header,
  });
  const countOf = async (kind: string) => {
    const actions = await connection.sendRequest<CodeAction[]>("textDocument/codeAction", {
      textDocument: { uri: uriOf("src/m.hrl") },
      range: Range.create(0, 0, 0, 0),
      context: { diagnostics: [], only: [kind] },
    });
    return actions.length;
  };
  const counts = async () => [await countOf("source.fixAll"), await countOf("quickfix")];
  expect(await type("src/m.hrl", header)).toEqual(["unused_macros"]);
  expect(await counts()).toEqual([1, 1]);
  expect(await counts()).toEqual([1, 1]);
  write("src/a.erl", user.replace("ok", "?M"));
  expect(await counts()).toEqual([0, 0]);
});
