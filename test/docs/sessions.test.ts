/**
 * The docs show real output. Each page is one session in an empty folder: a block that starts with a
 * comment such as `%% src/shop.erl` writes that file, and a `console` block runs each line after a `$`.
 */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { sandbox } from "../sandbox.js";

const BLOCK = /^```(\w+)\n(.*?)^```/gms;
const read = (page: string) => readFileSync(join(PROJECT_ROOT, page), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(PROJECT_ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md") && !page.startsWith("docs/internals"));

/** With one identity and one date, a commit has the same hash on every machine and run. */
const GIT_SETTINGS = ["AUTHOR", "COMMITTER"]
  .flatMap((role) => [
    `GIT_${role}_NAME=Test`,
    `GIT_${role}_EMAIL=test@example.org`,
    `GIT_${role}_DATE=2026-01-01T00:00:00Z`,
  ])
  .join(" ");

/** What a command prints, without what depends on the machine. */
function outputOf(command: string, box: ReturnType<typeof sandbox>) {
  return box
    .shell(`export ${GIT_SETTINGS}\n${command}`)
    .replaceAll(box.cache, "~/.cache/platen")
    .replaceAll(box.path("."), "~/shop")
    .replace(/^(bytes: +)\d+ \(\d+ in use\)$/gm, "$1... (... in use)");
}

test.for(PAGES.filter((page) => read(page).includes("```console")))(
  "%s shows what its commands print",
  (page, context) => {
    if (/^\$ .*--verify erlc/m.test(read(page))) needs(context, "escript");
    const box = sandbox();
    const replayed = read(page).replace(BLOCK, (block, language: string, text: string) => {
      const path = /^(?:%%|#|\/\/) (\S*\.\S+)\n/.exec(text)?.[1];
      if (path) box.write(path, text);
      if (language !== "console") return block;
      const commands = text.match(/(?<=^\$ ).*/gm) ?? [];
      return `\`\`\`console\n${commands.map((command) => `$ ${command}\n${outputOf(command, box)}`).join("")}\`\`\``;
    });
    if (process.env.UPDATE_FIXTURES) writeFileSync(join(PROJECT_ROOT, page), replayed);
    expect(read(page)).toBe(replayed);
  },
);

test("no page shows a command's output in a text block, which nothing checks", () => {
  const promptDiagnosticOrSummary = /^(\$ |\S+:\d+:\d+: |\d+ (file|finding)s? )/m;
  const unchecked = PAGES.flatMap((page) =>
    [...read(page).matchAll(BLOCK)]
      .filter(([, language, text]) => language === "text" && promptDiagnosticOrSummary.test(text))
      .map(([, , text]) => `${page}: ${text.split("\n")[0]}`),
  );
  expect(unchecked).toEqual([]);
});
