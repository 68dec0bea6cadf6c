import { spawnSync } from "node:child_process";
import { join } from "node:path";
import * as prettier from "prettier";
import { describe, expect, test } from "vitest";
import * as plugin from "../../src/prettier/plugin.js";
import { isFoundBySearch } from "../../src/syntax/source/kind.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";

const ERLANG = { parser: "erlang", plugins: [plugin] };
const format = (text: string, options = {}) => prettier.format(text, { ...ERLANG, ...options });
const crlf = (text: string) => text.replaceAll("\n", "\r\n");

const CALL = `g(${"a".repeat(40)}, ${"b".repeat(40)})`;
const WIDE = `f() -> ${CALL}.\n`;
const broken = (indent: number) => `f() ->\n${" ".repeat(indent)}${CALL}.\n`;
const STRING = 'f() ->\n    "a  \nb".\n';

function project(files: Record<string, string | Uint8Array>) {
  const box = sandbox(files);
  const command = [
    join(PROJECT_ROOT, "node_modules/prettier/bin/prettier.cjs"),
    `--plugin=${join(PROJECT_ROOT, "dist/prettier.js")}`,
  ];
  return {
    ...box,
    format: (name: string, options = {}) =>
      prettier.format(box.read(name), { plugins: [plugin], filepath: box.path(name), ...options }),
    prettier: (...args: string[]) =>
      spawnSync(process.execPath, [...command, ...args], { cwd: box.path("."), encoding: "utf8" }),
  };
}

test("a generated file stays as it is, as in a search, but not a code block that says so", async () => {
  const generated = `% @generated\n${MESSY}`;
  const block = (code: string) => `\`\`\`erlang\n${code}\`\`\`\n`;
  const box = project({ "a.erl": generated, "a.md": block(generated) });
  expect(await box.format("a.erl")).toBe(generated);
  expect(await box.format("a.md")).toBe(block(`% @generated\n${TIDY}`));
});

describe("options", () => {
  test("Prettier's default widths do not apply, but chosen ones do", async () => {
    expect(await format(WIDE)).toBe(WIDE);
    expect(await format(WIDE, { printWidth: 90 })).toBe(broken(4));
    expect(await format(WIDE, { printWidth: 90, tabWidth: 2 })).toBe(broken(2));
    expect(await format(WIDE, { printWidth: 80 })).toContain("g(\n");
  });

  test("the project's configuration decides alone, and is read afresh", async () => {
    const box = project({ "a.erl": WIDE, "rebar.config": "{platen, [{paper, 90}]}." });
    expect(await box.format("a.erl", { printWidth: 120, tabWidth: 3 })).toBe(broken(4));
    box.write("rebar.config", "{platen, [{paper, 100}]}.");
    expect(await box.format("a.erl", { printWidth: 40 })).toBe(WIDE);
    box.write("rebar.config", "{platen, [{papr, 100}]}.");
    await expect(box.format("a.erl")).rejects.toThrow(/rebar\.config.*papr/);
  });

  test("ribbon and style", async () => {
    expect(await format(WIDE, { platenRibbon: 88 })).toBe(broken(4));
    expect(await format(WIDE, { platenRibbon: 88, platenStyle: "steamroller" })).toBe(broken(2));
  });

  test("a named profile, and the installed one", async () => {
    const profiles = { mine: { paper: 90, indent: 3 } };
    const box = project({ "a.erl": WIDE, ".platenrc": JSON.stringify({ profiles }) });
    expect(await box.format("a.erl")).toBe(WIDE);
    expect(await box.format("a.erl", { platenProfile: "mine" })).toBe(broken(3));
    box.write(".git/platen-profile", "mine\n");
    expect(await box.format("a.erl")).toBe(broken(3));
  });

  test("a file's own options are strongest", async () => {
    const own = "% @format #{paper => 90}.\n";
    expect(await format(own + WIDE, { printWidth: 120 })).toBe(own + broken(4));
  });

  test("pragmas", async () => {
    const pragma = "%%% % @format\n\n";
    expect(await format(MESSY, { requirePragma: true })).toBe(MESSY);
    expect(await format(pragma + MESSY, { requirePragma: true })).toBe(pragma + TIDY);
    expect(await format(MESSY, { insertPragma: true })).toBe(pragma + TIDY);
    expect(await format(pragma + MESSY, { insertPragma: true })).toBe(pragma + TIDY);
  });
});

describe("line endings and encodings", () => {
  test("endOfLine and a byte-order mark", async () => {
    expect(await format(crlf(MESSY))).toBe(TIDY);
    expect(await format(MESSY, { endOfLine: "crlf" })).toBe(crlf(TIDY));
    expect(await format(crlf(MESSY), { endOfLine: "auto" })).toBe(crlf(TIDY));
    expect(await format(`\uFEFF${MESSY}`)).toBe(`\uFEFF${TIDY}`);
    await expect(format(MESSY, { endOfLine: "cr" })).rejects.toThrow("CR alone");
  });

  test.each([
    [STRING, "lf"],
    [crlf(STRING), "crlf"],
    [crlf(STRING), "auto"],
  ])("%j is kept under %s", async (text, endOfLine) => {
    expect(await project({ "a.erl": text }).format("a.erl", { endOfLine })).toBe(text);
  });

  test.each([
    [STRING, "crlf"],
    [crlf(STRING), "lf"],
    ['f() ->\n    "a\rb".\n', "lf"],
    ['f() ->\r\n    "a\nb".\r\n', "auto"],
    ['f() ->\n    """\n    a\n    b\n    """.\n', "crlf"],
    ["f() ->\n    $\n.\n", "crlf"],
  ])("%j is refused under %s", async (text, endOfLine) => {
    await expect(project({ "a.erl": text }).format("a.erl", { endOfLine })).rejects.toThrow(
      /would change the value of this literal.*\(2:5\)/,
    );
  });

  test("an edited buffer is judged by its file", async () => {
    const filepath = project({ "a.erl": crlf(TIDY) }).path("a.erl");
    await expect(format(crlf(STRING), { filepath })).rejects.toThrow("would change the value");
  });
});

test("a syntax error has its place, in UTF-16 units", async () => {
  await expect(format('a() -> ok.\nf() -> {"😀", ]}.\n')).rejects.toMatchObject({
    name: "SyntaxError",
    loc: { start: { line: 2, column: 15 } },
  });
});

test("the cursor stays at its token", async () => {
  const text = `${MESSY.repeat(500)}g( )->[one,two].\n${MESSY}`;
  const result = await prettier.formatWithCursor(text, {
    ...ERLANG,
    cursorOffset: text.indexOf("wo]"),
  });
  expect(result.formatted).toBe(`${TIDY.repeat(500)}g() -> [one, two].\n${TIDY}`);
  expect(result.cursorOffset).toBe(result.formatted.indexOf("wo]"));
});

describe("Markdown", () => {
  const block = (code: string) => `\`\`\`erlang\n${code}\`\`\`\n`;
  const item = (text: string) => `- item\n\n${text.replace(/^(?=.)/gm, "  ")}`;
  const markdown = (text: string, options = {}) => format(text, { parser: "markdown", ...options });

  test("blocks get Platen's defaults, and no pragma", async () => {
    expect(await markdown(block(MESSY + WIDE), { insertPragma: true })).toBe(
      `<!-- @format -->\n\n${block(TIDY + WIDE)}`,
    );
  });

  test("a block in a list keeps its blank lines and the blanks in its strings", async () => {
    expect(await markdown(item(block(`${MESSY}\n${STRING}`)))).toBe(
      item(block(`${TIDY}\n${STRING}`)),
    );
  });

  test.each(["f( ->\n", "1> f( 1 ).\n"])("%j is left alone", async (code) => {
    expect(await markdown(block(code))).toBe(block(code));
  });

  test("a configured width applies though it equals Prettier's default", () => {
    const box = project({ "a.md": block(WIDE), ".prettierrc": "printWidth: 90\ntabWidth: 2\n" });
    expect(box.prettier("a.md").stdout).toBe(block(broken(2)));
  });
});

describe("Prettier's command", () => {
  test("formats what platen fmt does, to the same bytes", () => {
    const [{ extensions = [], filenames = [] }] = plugin.languages;
    const names = [...extensions.map((extension) => `a${extension}`), ...filenames];
    expect(names.filter(isFoundBySearch)).toHaveLength(9);
    const box = project({
      ...Object.fromEntries(names.map((name) => [name, "{a,b}.\n"])),
      "wide.erl": WIDE,
      "vendor/b.erl": crlf(MESSY),
      ".platenrc": '{ "ignore": ["vendor/**"] }',
    });
    expect(box.prettier("--write", ".").status).toBe(0);
    for (const name of names) expect(box.read(name)).toBe("{a, b}.\n");
    expect(box.read("wide.erl")).toBe(WIDE);
    expect(box.read("vendor/b.erl")).toBe(crlf(MESSY));
    expect(box.fmt("--check").status).toBe(0);
  });

  test.each([
    ["rebar.config", '{erlfmt, [{files, ["a.erl"]}]}.\n'],
    [".platenrc", ""],
  ])("widths meant for JavaScript do not fight with %s", (name, config) => {
    const box = project({
      [name]: config,
      "a.erl": `${WIDE}g()->a,b.\n`,
      ".editorconfig": "[*]\nindent_size = 2\nmax_line_length = 60\n",
    });
    expect(box.prettier("--write", "a.erl").status).toBe(0);
    expect(box.fmt("--check", "a.erl").status).toBe(0);
  });

  test("--debug-check passes", () => {
    expect(project(messy("a.erl")).prettier("--debug-check", "a.erl")).toMatchObject({
      status: 0,
      stderr: "",
    });
  });

  test("knows a file's kind by its name", () => {
    const box = project({ "a.escript": `\n${MESSY}` });
    expect(box.prettier("a.escript").stdout).toBe(`\n${TIDY}`);
  });

  test("takes the plugin's options as flags", () => {
    const flags = ["--platen-ribbon=88", "--platen-style=steamroller"];
    expect(project({ "a.erl": WIDE }).prettier(...flags, "a.erl").stdout).toBe(broken(2));
  });

  test("reports errors, and leaves a Latin-1 file undamaged", () => {
    const latin1 = '%% coding: latin-1\nf( )->"é".\n';
    const box = project({
      ...messy("good.erl"),
      "bad.erl": "f() -> ].\n",
      "old.erl": Buffer.from(latin1, "latin1"),
    });
    const { status, stderr } = box.prettier("--write", ".");
    expect(status).toBe(2);
    expect(stderr).toMatch(/bad\.erl: SyntaxError: .*\(1:8\)/);
    expect(stderr).toContain("old.erl: Error: the file is not UTF-8");
    expect(box.read("old.erl", "latin1")).toBe(latin1);
    expect(box.read("good.erl")).toBe(TIDY);
  });
});
