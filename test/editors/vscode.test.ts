import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NODE_COMMAND, PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";
import { BRIEFLY, openInVsCode, retrying } from "./code-server.js";
import {
  documented,
  eventually,
  FIXED_SHOP,
  MESSY_SHOP,
  TIDY_SHOP,
  writePlaten,
} from "./documented.js";

const CART = "-module(cart).\n-export([f/0]).\n\nf() -> ok.\n";

/** A project with four things to run, each of which leaves its name in `ran`. */
function shop() {
  const box = sandbox({
    "shop/rebar.config": "{platen, [{profiles, [{two, [{indent, 2}]}]}]}.\n",
    "shop/src/shop.erl": MESSY_SHOP,
    "shop/src/cart.erl": `${CART}\ng() -> h().\n\nh() -> ok.\n`,
    "shop/src/part.hrl": `${MESSY}\ng( )->a,b.\n`,
    "shop/scripted/run.escript": `\n${MESSY}`,
    "shop/other/.platenrc": '{ "indnet": 2 }\n',
    "shop/.vscode/settings.json": '{ "platen.path": "tools/platen", "platen.profile": "two" }',
    "ran/.keep": "",
  });
  const mark = (name: string) =>
    `require("node:fs").writeFileSync("${box.path(`ran/${name}`)}", "");`;
  box.write("shop/scripted/platen.config.cjs", `${mark("script")} module.exports = {};`);
  box.write(
    "shop/node_modules/platen/bin/platen.js",
    `${mark("package")} require("${NODE_COMMAND[1]}");`,
  );
  writePlaten(box, "shop/platen", `: >'${box.path("ran/executable")}'`);
  writePlaten(box, "shop/tools/platen", `: >'${box.path("ran/setting")}'`);
  return {
    box,
    ran: () =>
      readdirSync(box.path("ran"))
        .filter((name) => name !== ".keep")
        .sort(),
  };
}

// One session, since starting VS Code takes as long as all that is done in it.
test("the extension works in VS Code, before and after trust", {
  timeout: 400_000,
}, async (context) => {
  needs(context, "code-server", "chromium");
  const { box, ran } = shop();
  const settings = JSON.parse(documented("VS Code", "json")[0]);
  const { page, open, run, editorOf } = await openInVsCode(box, "shop", settings);
  const problem = (text: string) =>
    page.locator(".markers-panel .monaco-list-row", { hasText: text });
  const deadFunction = editorOf("shop.erl").getByText("round_up");
  const save = () => page.keyboard.press("Control+s");
  const becomes = (name: string, text: string, steps: () => Promise<unknown>) =>
    retrying(async () => {
      await steps();
      await expect.poll(() => box.read(`shop/${name}`), BRIEFLY).toBe(text);
    });

  // A finding, and formatting on save.
  await open("shop.erl");
  await run("Problems: Focus on Problems View");
  await problem("round_up/1").waitFor();
  await deadFunction.click();
  await becomes("src/shop.erl", TIDY_SHOP, save);

  // The finding's link.
  await retrying(async () => {
    await problem("round_up/1").getByText("unused_function").click();
    await editorOf("unused_function.md").getByText("locals_not_used").waitFor(BRIEFLY);
  });
  await run("View: Close Editor");

  // Its quick fix.
  await retrying(async () => {
    await page.keyboard.press("Escape");
    await deadFunction.click();
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget").getByText("Delete:").waitFor(BRIEFLY);
  });
  if (process.env.UPDATE_FIXTURES)
    await page.screenshot({ path: join(PROJECT_ROOT, "docs/vscode.png") });
  await page.keyboard.press("Enter");
  await deadFunction.waitFor({ state: "detached" });
  await becomes("src/shop.erl", FIXED_SHOP, save);

  // Fix all.
  await open("cart.erl");
  await retrying(async () => {
    await run("Platen: Apply All Safe Fixes");
    await editorOf("cart.erl")
      .getByText("g()")
      .waitFor({ state: "detached", ...BRIEFLY });
  });
  await becomes("src/cart.erl", CART, save);

  // A selection, under the profile.
  await open("part.hrl");
  await becomes("src/part.hrl", `${MESSY}\ng() ->\n  a,\n  b.\n`, async () => {
    for (const key of ["Control+Home", "ArrowDown", "ArrowDown", "Shift+End"])
      await page.keyboard.press(key);
    await run("Format Selection");
    await editorOf("part.hrl")
      .getByText("a,b")
      .waitFor({ state: "detached", ...BRIEFLY });
    await run("File: Save without Formatting");
  });

  // The schema.
  await open(".platenrc");
  await problem("indnet").waitFor();

  // A file under a script is left as it is, and nothing from the folder has run.
  await open("run.escript");
  await retrying(async () => {
    await save();
    await page
      .locator(".notifications-toasts")
      .getByText("is not run until you trust")
      .waitFor(BRIEFLY);
  });
  expect(box.read("shop/scripted/run.escript")).toBe(`\n${MESSY}`);
  expect(ran()).toEqual([]);

  // Trust restarts the server, as the Platen that the folder names, and then as the one that it holds.
  await run("Notifications: Clear All Notifications");
  await run("Workspaces: Manage Workspace Trust");
  await page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await eventually(ran).toEqual(["script", "setting"]);
  box.write("shop/.vscode/settings.json", "{}");
  await eventually(ran).toEqual(["package", "script", "setting"]);

  // With none of those, the Platen that the extension carries runs the script.
  await open("run.escript");
  for (const name of ["shop/node_modules", "shop/platen", "ran/script"])
    rmSync(box.path(name), { recursive: true });
  await run("Platen: Restart the Server");
  await eventually(ran).toContain("script");
  await becomes("scripted/run.escript", `\n${TIDY}`, save);

  // Only a project far larger than this one starts the worker.
  expect(readdirSync(box.path("extensions"), { recursive: true })).toContainEqual(
    expect.stringMatching(/server\/dist\/lint-worker\.cjs$/),
  );
});
