import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { format } from "../../src/index.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { STYLE_NAMES } from "../../tools/styles/mixes.js";

const path = join(PROJECT_ROOT, "docs", "styles.md");
const source = readFileSync(join(PROJECT_ROOT, "examples", "kiln.erl"), "utf8");

test.each(STYLE_NAMES)("the page shows the example in the %s style", (style) => {
  const example = new RegExp(`(### ${style}\\n.*?\`\`\`erlang\\n)(.*?)(?=\`\`\`)`, "s");
  const { text } = format(source, { style });
  if (process.env.UPDATE_FIXTURES) {
    const page = readFileSync(path, "utf8");
    writeFileSync(
      path,
      page.replace(example, (_, heading) => heading + text),
    );
  }
  expect(example.exec(readFileSync(path, "utf8"))?.[2]).toBe(text);
});
