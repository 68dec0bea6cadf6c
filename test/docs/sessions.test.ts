/**
 * The docs show real output. Each page is one session in an empty folder: a block that starts with a
 * comment such as `%% src/shop.erl` writes that file, and a `console` block runs each line after a `$`.
 */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";

const BLOCK = /^```(\w+)\n(.*?)^```/gms;
const read = (page: string) => readFileSync(join(PROJECT_ROOT, page), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(PROJECT_ROOT, "docs")).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith(".md"))
  .filter((page) => read(page).includes("```console"));

test.each(PAGES)("%s shows what its commands print", (page) => {
  const box = sandbox();
  const replayed = read(page).replace(BLOCK, (block, language: string, text: string) => {
    const path = /^(?:%%|#) (\S*\.\S+)\n/.exec(text)?.[1];
    if (path) box.write(path, text);
    if (language !== "console") return block;
    const commands = text.match(/(?<=^\$ ).*/gm) ?? [];
    return `\`\`\`console\n${commands.map((command) => `$ ${command}\n${box.shell(command)}`).join("")}\`\`\``;
  });
  if (process.env.UPDATE_FIXTURES) writeFileSync(join(PROJECT_ROOT, page), replayed);
  expect(read(page)).toBe(replayed);
});
