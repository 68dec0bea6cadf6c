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
  return { page, requests, textOf, type, output: () => eventually(() => textOf("output")) };
}

test("formats as you type, follows the controls, and fetches only its own files", async () => {
  const { page, type, output, requests } = await open();
  await type(MESSY);
  await output().toBe(TIDY);
  await page.locator("#ribbon").fill("10");
  await output().toBe("f(X) ->\n    X + 1.\n");
  expect(await page.locator("#output .ruled").nth(1).getAttribute("style")).toMatch(
    /--paper-at: 68; --ribbon-at: 14/,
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

test("the linter knows OTP, and the upgrade shows its changes and what is left", async () => {
  const source =
    '-module(a).\n-include_lib("kernel/include/file.hrl").\n-export([f/1]).\nf(0.0)->catch lists:revers(#file_info{sise=1}),ok.\n';
  const { page, output } = await open(linkTo({ source }));
  const codes = async () =>
    (await page.locator("#problems button").allTextContents()).map(
      (text) => /\[(\w+)\]$/.exec(text)?.[1],
    );
  expect(await codes()).toEqual(["undefined_function_calls", "undefined_field"]);
  await page.getByRole("tab", { name: "Upgrade" }).click();
  await output().toContain("+f(0.0)->try lists:revers(#file_info{sise=1}) catch _:_ -> ok end,ok.");
  expect(await codes()).toEqual(["match_float_zero", "deprecated_catch"]);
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

test("it fits a phone, and follows dark mode", async () => {
  const { page } = await open("", {
    viewport: { width: 360, height: 740 },
    colorScheme: "dark",
    isMobile: true,
  });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  expect(await page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe(
    "rgb(29, 31, 36)",
  );
});
