import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { format } from "../../src/index.js";
import { PROJECT_ROOT } from "../../tools/project.js";

const page = readFileSync(join(PROJECT_ROOT, "docs", "style.md"), "utf8");
const examples = [...page.matchAll(/^```erlang\r?\n(.*?)^```/gms)].map((match) => match[1]);

test("the page has examples", () => {
  expect(examples).not.toEqual([]);
});

test.each(examples.map((text) => [text.split("\n")[0], text]))("%s is formatted", (_, text) => {
  expect(format(text)).toEqual({ text, diagnostics: [] });
});
