/** The docs show what the code does. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ByteBuffer } from "../../src/common/byte-buffer.js";
import { Doc } from "../../src/format/doc/doc.js";
import { render } from "../../src/format/doc/render.js";
import { equivalent, format, tokenize } from "../../src/index.js";
import { STYLE_NAMES } from "../../tools/judge/styles/mixes.js";
import { PROJECT_ROOT } from "../../tools/project.js";

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), "utf8");
const blocks = (text: string, language: string) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(
    (match) => match[1],
  );

const anchorOf = (title: string) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

test("the README's before becomes its after", () => {
  const [before, after] = blocks(read("README.md"), "erlang");
  expect(format(before).text).toBe(after);
});

test("each figure of the README links to a section of the measurements that has it", () => {
  const numbersIn = (text: string): string[] => text.match(/\d+(?:[.,]\d+)*%?/g) ?? [];
  const sections = new Map(
    read("docs/internals/measurements.md")
      .split(/^#+ /m)
      .map((section) => [anchorOf(section.split("\n")[0]), numbersIn(section)]),
  );
  const figures = /^## Figures\n(.*?)^## /ms.exec(read("README.md"))?.[1] ?? "";
  const link = /\[([^\]]+)\]\(docs\/internals\/measurements\.md#([\w-]+)\)/g;
  const claims = [...figures.matchAll(link)].flatMap(([, text, anchor]) =>
    numbersIn(text).map((number) => ({ number, anchor })),
  );
  expect(claims).not.toEqual([]);
  expect(claims.filter(({ number, anchor }) => !sections.get(anchor)?.includes(number))).toEqual(
    [],
  );
  expect(numbersIn(figures.replace(link, "").replace(/OTP \d+/g, ""))).toEqual([]);
});

test("the library's examples return what their comments say", () => {
  const code = blocks(read("docs/library.md"), "js")[0]
    .replace(/^import .*/, "")
    .replace(
      /^(\w.*);\n((?:\/\/.*\n)+)/gm,
      (_, call, comment) => `expect(${call}).toEqual(${comment.replace(/^\/\//gm, "")});`,
    );
  expect.assertions(3);
  new Function("equivalent", "format", "tokenize", "expect", code)(
    equivalent,
    format,
    tokenize,
    expect,
  );
});

describe("the page on style", () => {
  const examples = blocks(read("docs/style.md").split("## The five styles")[0], "erlang");

  test("has examples", () => {
    expect(examples).not.toEqual([]);
  });

  test.each(examples.map((text) => [text.split("\n")[0], text]))("%s is formatted", (_, text) => {
    expect(format(text)).toEqual({ text, diagnostics: [] });
  });

  test.each(blocks(read("docs/classic.md"), "erlang"))(
    "example %# of classic is formatted",
    (text) => {
      expect(format(text, { style: "classic" })).toEqual({ text, diagnostics: [] });
    },
  );

  test.each(STYLE_NAMES)("shows the example in the %s style", (style) => {
    const example = new RegExp(`(### ${style}\\n.*?\`\`\`erlang\\n)(.*?)(?=\`\`\`)`, "s");
    const { text } = format(read("examples/kiln.erl"), { style });
    if (process.env.UPDATE_FIXTURES) {
      const page = read("docs/style.md").replace(example, (_, heading) => heading + text);
      writeFileSync(join(PROJECT_ROOT, "docs/style.md"), page);
    }
    expect(example.exec(read("docs/style.md"))?.[2]).toBe(text);
  });
});

describe("the algebra", () => {
  const examples = blocks(read("CONTRIBUTING.md"), "js");
  const bytes = (text: string) => [Buffer.from(text), 0, Buffer.byteLength(text)] as const;

  test.each(examples)("example %# renders as its comment says", (code) => {
    const doc = new Doc();
    const text = (content: string) => doc.text(...bytes(content));
    doc.build(() => new Function("doc", "text", "bytes", code)(doc, text, bytes));
    const output = new ByteBuffer();
    render(
      doc.stream,
      { paper: 12, ribbon: 12, countsTrailingText: false, usesCrlf: false, suffixColumn: 0 },
      output,
    );
    const expected = [...code.matchAll(/^\/\/ ?(.*)$/gm)].map((match) => match[1]);
    expect(Buffer.from(output.view()).toString()).toBe(expected.join("\n"));
  });

  test("has an example of each primitive", () => {
    const primitives = [...read("src/format/doc/doc.ts").matchAll(/^ {2}(\w+)\(/gm)].map(
      (match) => match[1],
    );
    const missing = primitives.filter((name) => !examples.join().includes(`${name}(`));
    expect(missing).toEqual(["build"]);
  });
});

test("every link leads to a file and a heading", () => {
  const pages = readdirSync(join(PROJECT_ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`);
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) => anchorOf(title));
  const broken = ["README.md", "CONTRIBUTING.md", ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#\s]*)(?:#([^)\s]+))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path === "" ? page : join(dirname(page), path);
        return (
          !existsSync(join(PROJECT_ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor))
        );
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
