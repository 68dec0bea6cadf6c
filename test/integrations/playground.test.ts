import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { deflateSync } from "node:zlib";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../tools/otp.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { launchChromium } from "../browser.js";
import { needs } from "../hosts.js";
import { MESSY, TIDY } from "../sandbox.js";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
};
const folder = scratchFolder();
/** Under a path, as GitHub Pages serves it. */
const server = createServer(({ url = "" }, response) => {
  const path = join(folder, url.replace(/^\/platen\//, "") || "index.html");
  if (!existsSync(path)) response.writeHead(404).end();
  else response.writeHead(200, { "content-type": TYPES[extname(path)] }).end(readFileSync(path));
});
let browser: Browser | undefined;

beforeEach(async (context) => {
  needs(context, "chromium");
  if (browser) return;
  execFileSync("npm", ["run", "build:playground", "--", folder], { cwd: PROJECT_ROOT });
  await once(server.listen(0, "127.0.0.1"), "listening");
  browser = await launchChromium();
}, 120_000);

afterAll(async () => {
  await browser?.close();
  server.close();
});

const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 30_000 });
const linkTo = (state: object) => `#${deflateSync(JSON.stringify(state)).toString("base64url")}`;

async function open(fragment = "", options: BrowserContextOptions = {}) {
  const page = await (browser as Browser).newPage(options);
  const [requests, errors]: string[][] = [[], []];
  page.on("request", (request) => requests.push(new URL(request.url()).pathname));
  page.on("pageerror", (error) => errors.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/platen/${fragment}`);
  await page.locator("#output[aria-busy=false]").waitFor();
  const textOf = async (pane: string) =>
    (await page.locator(`#${pane} .cm-line`).allTextContents()).join("\n");
  async function type(text: string) {
    await page.getByLabel("Erlang source").focus();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }
  return {
    page,
    requests,
    textOf,
    type,
    source: () => eventually(() => textOf("source")),
    output: () => eventually(() => textOf("output")),
    status: () => eventually(() => page.getByRole("status").textContent()),
    /** In the same page, which is quicker than a new one. */
    follow: (state: object) => page.evaluate(`location.hash = "${linkTo(state)}"`),
    choose: (label: string) => page.getByLabel("Example").selectOption({ label }),
  };
}

test("formats as you type, follows the controls, and fetches only its own files", async () => {
  const { page, type, output, requests } = await open();
  await type(MESSY);
  await output().toBe(TIDY);
  await page.locator("#ribbon").fill("10");
  await output().toBe("f(X) ->\n    X + 1.\n");
  expect(await page.locator("#output .ruled").nth(1).getAttribute("style")).toMatch(
    /--paper-at: 100; --ribbon-at: 14/,
  );
  await page.locator("#paper").fill("0");
  await eventually(() => page.getByRole("status").textContent()).toContain("paper");
  expect(requests.sort()).toEqual(
    ["", "page.js", "style.css", "worker.js"].map((name) => `/platen/${name}`),
  );
});

test("the keyboard reaches each tab", async () => {
  const { page, output } = await open(linkTo({ source: MESSY }));
  await page.getByLabel("Erlang source").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await output().toBe(`@@ -1,1 +1,1 @@\n-${MESSY}+${TIDY.trim()}`);
  await page.keyboard.press("ArrowRight");
  await output().toContain('left: Variable name="X"  % 1:9');
  await page.keyboard.press("ArrowRight");
  await output().toContain("% line 1\n");
});

test("errors and findings are marked, and lead to their lines", async () => {
  const { page } = await open(linkTo({ source: "-module(a).\ndead() -> ok.\nf( -> 1.\n" }));
  const problems = page.locator("#problems button");
  expect(await problems.allTextContents()).toEqual([
    "2:1 function dead/0 is unused [unused_function]",
    "3:4 syntax error before: '->' [syntax]",
  ]);
  await eventually(() => page.locator(".cm-lint-marker").count()).toBe(2);
  await problems.first().click();
  await page.keyboard.type("un");
  await eventually(() => problems.first().textContent()).toContain("undead/0");
});

test("pasted functions are checked for what the compiler refuses", async () => {
  const { page } = await open(linkTo({ source: "s(X) -> X; s(X, Y) -> X + Y.\nt() -> u().\n" }));
  expect(await page.locator("#problems button").allTextContents()).toEqual([
    "1:12 a clause of s/2 follows one of s/1; a dot may be meant before it [head_mismatch]",
  ]);
});

test("the linter knows OTP, and the upgrade shows its changes and what is left", async () => {
  const source =
    '-module(a).\n-include_lib("kernel/include/file.hrl").\n-export([f/1]).\nf(X)->catch lists:revers(#file_info{sise=1}),0.0=X.\n';
  const { page, output } = await open(linkTo({ source }));
  const codes = async () =>
    (await page.locator("#problems button").allTextContents()).map(
      (text) => /\[(\w+)\]$/.exec(text)?.[1],
    );
  expect(await codes()).toEqual(["undefined_function_calls", "undefined_field"]);
  await page.getByRole("tab", { name: "Upgrade" }).click();
  await output().toContain(
    "+f(X)->try lists:revers(#file_info{sise=1}) catch _:_ -> ok end,0.0=X.",
  );
  expect(await codes()).toEqual(["deprecated_catch", "match_float_zero"]);
  expect(await page.getByRole("status").textContent()).toContain("1 mended, 1 left for you");
});

test("a link carries the state, and what it carries stays text", async () => {
  const source = "-module(a).\n'<img src=x>'() -> \"</div><script>1</script>é😀\".\n";
  const first = await open("", { permissions: ["clipboard-read", "clipboard-write"] });
  await first.type(source);
  await first.page.getByLabel("Style").selectOption("otp");
  await first.page.getByText("Copy link").click();
  await first.page.getByText("Copied").waitFor();
  const link = await first.page.evaluate(() => navigator.clipboard.readText());
  const { page, textOf } = await open(new URL(link).hash);
  expect([await textOf("source"), await page.getByLabel("Style").inputValue()]).toEqual([
    source,
    "otp",
  ]);
  expect(await page.locator("#problems").textContent()).toContain("<img src=x>");
  expect(await page.locator("body img[src], body script").count()).toBe(0);
});

test.each([
  ["cut short", linkTo({ source: MESSY }).slice(0, -9)],
  ["too large", linkTo({ source: " ".repeat(9 << 20) })],
])("a link that is %s is refused", async (_, link) => {
  const { page } = await open(link);
  expect(await page.getByRole("status").textContent()).toContain("damaged");
});

test("of 5,000 lines, only those in view are drawn", async () => {
  const { page, output } = await open(
    linkTo({ source: Array.from({ length: 5000 }, (_, at) => `f${at}( X )->X.\n`).join("") }),
  );
  await page.getByLabel("Erlang source").focus();
  await page.keyboard.type("new_");
  await output().toMatch(/^new_f0\(X\) -> X\./);
  expect(await page.locator(".cm-line").count()).toBeLessThan(500);
});

test("text is characters, whatever encoding it declares or mark it starts with", async () => {
  const { page, output, source, follow, type } = await open();
  const code = (word: string) => `-module(a).\n-export([f/0]).\nf() -> "${word}", catch g(), ok.\n`;
  for (const [top, word] of [
    ["%% coding: latin-1\n", "café"],
    ["%% coding: latin-1\n", "€😀"],
    ["\uFEFF", "thé"],
  ]) {
    await follow({ source: top + code(word), tab: "upgrade" });
    await output().toContain(`\n+f() -> "${word}", try g() catch _:_ -> ok end, ok.`);
  }
  await follow({ source: '\uFEFF-module(a). f() -> "😀", X.\n-export([f/0]).\n' });
  await page.getByText("[unbound_var]").click();
  await page.keyboard.type("_");
  await source().toContain('"😀", _X.');
  await type("a.\n");
  await follow({ source: "b() -> 1.\r\n" });
  await source().toBe("b() -> 1.\n");
});

const MODULE = "-module(a).\n-export([f/0]).\n";

test("it says what was not checked", async () => {
  const { page, status, follow } = await open();
  for (const [source, words, tab] of [
    [`${MODULE}-include("gone.hrl").\nf() -> ?GONE.\n`, /Not fully checked: .*gone\.hrl/],
    ["f() -> X.\n", /Not fully checked: there is no -module/],
    [`${MODULE}f() -> shop:total().\n`, /calls to shop cannot be followed/],
    [`${MODULE}-compile({parse_transform, odd}).\nf() -> 1.\n`, /Not fully checked: .*odd/],
    ["{deps, []}.\n", /only a module, a header or an escript is linted/],
    [`${MODULE}-include("lost.hrl").\nf() -> 1.\n`, /in what could be checked.*lost/, "upgrade"],
    ["-compile(nowarn_deprecated_catch).\nf() -> catch 1.\n", /silences 1/, "upgrade"],
  ] as const) {
    await follow({ source, tab });
    await status().toMatch(words);
  }
  await follow({ source: `${MODULE}f() -> lists:reverse([]).\n` });
  await status().not.toContain("Not fully");
  await follow({ source: "#!/usr/bin/env escript\nmain(_) -> X.\n" });
  await page.getByText("[unbound_var]").waitFor();
});

test("it says what was not formatted, and shows no findings of an earlier text", async () => {
  const { page, status, follow } = await open();
  for (const [source, words] of [
    [`${MESSY}g( -> 1.\n`, /Partly formatted: the code at line 2 cannot be parsed/],
    ["g( -> 1.\n", /Not formatted: the code at line 1/],
    [`% @format #{paper => wide}.\n${MESSY}`, /Not formatted: .*paper/],
    ['f() -> "\uD800".\n', /Nothing was done: .*surrogate/],
  ] as const) {
    await follow({ source });
    await status().toMatch(words);
  }
  await follow({ source: `${MODULE}-define(A, ?A).\nf() -> ?A.\n` });
  await page.locator("#problems").getByText("expands without end").waitFor();
  await page.locator("#paper").fill("0");
  await status().toContain("Nothing was done");
  expect(await page.locator("#problems li").count()).toBe(0);
});

test("an example's widths go with its text, and what overrules the paper is named", async () => {
  const { page, type, output, status, choose } = await open();
  const wide = `f() -> [${Array(9).fill("quince").join(", ")}].\n`;
  await page.locator("#paper").fill("120");
  await type(wide);
  await output().toBe(wide);
  expect(await page.locator("#paper").inputValue()).toBe("120");
  await choose("Paper and ribbon");
  await status().toContain("The ribbon of 36 breaks lines");
  await type(wide);
  await output().toBe(wide);
  await type(`% @format #{paper => 40}.\n${wide}`);
  await status().toContain("comment sets the paper");
  expect(await page.getByText("widest without its indentation.").first().isVisible()).toBe(true);
});

test("the visitor's source outlasts examples, links and reloads", async () => {
  const { page, type, source, choose, follow } = await open();
  await type(MESSY);
  await page.locator("#paper").fill("50");
  await choose("Tables and comments");
  await source().toContain("recipe()");
  await choose("Your own");
  await source().toBe(MESSY);
  expect(await page.locator("#paper").inputValue()).toBe("50");
  await choose("Dead code and slips");
  await type("second() -> 2.\n");
  await follow({ source: TIDY });
  await source().toBe(TIDY);
  await type("last() -> 3.\n");
  await page.reload();
  await source().toBe("last() -> 3.\n");
  await choose("Your own 2");
  await source().toBe("second() -> 2.\n");
  await choose("Your own");
  await source().toBe(MESSY);
});

test("undo takes back the visitor's edits, and nothing else", async () => {
  const { page, type, source, choose } = await open(linkTo({ source: MESSY }));
  async function undo() {
    await page.getByLabel("Erlang source").focus();
    await page.keyboard.press("ControlOrMeta+z");
  }
  await undo();
  await source().toBe(MESSY);
  await type(TIDY);
  await choose("Tables and comments");
  await choose("Your own");
  await undo();
  await source().toBe(MESSY);
});

test("a list that is cut says so, and can be shown whole", async () => {
  const dead = Array.from({ length: 230 }, (_, at) => `f${at}() -> 1.\n`).join("");
  const { page, status } = await open(linkTo({ source: `-module(a).\n${dead}` }));
  await status().toContain("230 to look at, of which 200 are listed");
  await page.getByText("List all").click();
  expect(await page.locator("#problems li").count()).toBe(230);
});

test("a link of the first release opens whole", async () => {
  const { page, source } = await open(
    "#eJyrVirOLy1KTlWyUkrTUIhQ0NS1i1E6vPLD_BkNMUp6MXlKOkrFJZU5IPn8kgIlHaWCxILUIiUrMwsdpaLMpKT8PCUrMwMdpZLEJCUrpZTMtDSlWgCfLBr5",
  );
  await source().toBe('f( X )->"é😀".\n');
  const values = ["#style", "#paper", "#ribbon"].map((each) => page.locator(each).inputValue());
  expect(await Promise.all(values)).toEqual(["otp", "68", "60"]);
  expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Diff");
});

test("a phone shows both panes and the messages on its first screen, and follows dark mode", async () => {
  const { page } = await open("", {
    viewport: { width: 360, height: 640 },
    colorScheme: "dark",
    isMobile: true,
  });
  for (const part of ["#source", "#output", "#upgrade", "[role=status]", "#problems li"]) {
    const box = await page.locator(part).first().boundingBox();
    expect(box && box.y + box.height <= 640 && box.x + box.width <= 360, part).toBe(true);
  }
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  expect(await page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe(
    "rgb(29, 31, 36)",
  );
});
