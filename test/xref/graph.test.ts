import { execFileSync } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { fetchMember } from "../../tools/npm-member.js";
import { launchChromium } from "../browser.js";
import { needs } from "../hosts.js";
import { shop } from "./shop.js";

test("shows the dependencies in scope, and round a name those on libraries too", () => {
  const { xref, lines } = shop();
  expect(xref("graph")).toMatchObject({
    stdout: "cart -> ids\ncart -> till\ntill -> cart\n",
    stderr: "3 modules, 3 dependencies; 2 more lead out of the scope, which --scope widens\n",
  });
  expect(lines("graph", "till")).toEqual(["cart -> till", "till -> cart", "till -> logger"]);
  expect(lines("graph", "util")).toEqual(["cart -> ids"]);
  expect(lines("graph", "--level=application")).toEqual(["shop -> util"]);
  expect(lines("graph", "stdlib", "--level=application")).toEqual(["shop -> stdlib"]);
  expect(xref("graph", "carts")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "cart"'),
  });
  expect(xref("query", "E", "--cycles").stderr).toContain("xref query does not take --cycles");
});

test("examples are no part of the graph, and calls into no application are mentioned", () => {
  const { xref } = shop({
    "examples/demo/src/demo.erl": "f() -> cart:empty().\n",
    "apps/util/src/log.erl": "f() -> unfetched:write().\n",
  });
  expect(xref("graph", "--level=application")).toMatchObject({
    stdout: "shop -> util\n",
    stderr: expect.stringContaining("such as those to unfetched"),
  });
});

test("a cycle has a call for each step of its shortest circle, or of the one through the name", () => {
  const { xref, lines } = shop({
    "apps/util/src/ids.erl": "-export([next/0]).\nnext() -> till:round(1).\n",
  });
  expect(lines("graph", "--cycles")).toEqual([
    "3 modules call each other: cart, ids, till",
    "  The shortest circle is cart -> till -> cart",
    "  apps/shop/src/cart.erl:3:17: cart:total/1 calls till:round/1",
    "  apps/shop/src/till.erl:6:21: till:close/1 calls cart:empty/0",
  ]);
  expect(lines("graph", "--cycles", "ids")[1]).toBe(
    "  The shortest circle is ids -> till -> cart -> ids",
  );
  const { cycles } = JSON.parse(
    xref("graph", "--cycles", "--level=application", "--reporter=json").stdout,
  );
  expect(cycles).toMatchObject([
    {
      members: ["shop", "util"],
      circle: [
        { from: "shop", to: "util", call: { caller: "cart:empty/0", line: 4 } },
        { from: "util" },
      ],
    },
  ]);
});

/** As they are written, which is also how a picture must show them. */
const ODD_NAMES = [
  "'end'",
  `'a"]; b --> <i>c</i>'`,
  "'&amp; #35; *x* `y` _z_'",
  "'\\\\N\\né'",
  "a__b__c",
];

function pictureIn(reporter: string) {
  const calls = ODD_NAMES.map((name) => `${name}:f()`).join(", ");
  return shop({ "apps/util/src/odd.erl": `f() -> ${calls}, ids:next().\n` }).xref(
    "graph",
    "odd",
    `--reporter=${reporter}`,
  ).stdout;
}

test("Graphviz draws the dot, with each name as text and modules within their application", (context) => {
  needs(context, "dot");
  const { objects, edges } = JSON.parse(
    execFileSync("dot", ["-Tjson"], { input: pictureIn("dot"), encoding: "utf8" }),
  );
  const drawn = objects.map(({ _ldraw_ }) => _ldraw_.find(({ op }) => op === "T").text);
  expect(drawn.sort()).toEqual([...ODD_NAMES, "ids", "odd", "util"].sort());
  expect([objects[0].nodes.length, edges.length]).toEqual([2, ODD_NAMES.length + 1]);
});

test("Mermaid draws the other, with each name as text", async (context) => {
  needs(context, "chromium");
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({
    path: fetchMember("mermaid@13.0.0", "package/dist/mermaid.min.js", "mermaid-13.0.0.js"),
  });
  await page.evaluate(`mermaid.render("picture", ${JSON.stringify(pictureIn("mermaid"))})
    .then(({ svg }) => { document.body.innerHTML = svg; })`);
  // A long label is wrapped, which takes a space out of its text.
  const squeezed = (names: string[]) => names.map((name) => name.replaceAll(" ", "")).sort();
  expect(squeezed(await page.locator(".node").allTextContents())).toEqual(
    squeezed([...ODD_NAMES, "ids", "odd"]),
  );
  expect(await page.locator(".cluster").allTextContents()).toEqual(["util"]);
});
