/** What the tests of the editors share: the set-ups as docs/editors.md gives them, and a module. */
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { NODE_COMMAND, PROJECT_ROOT } from "../../tools/project.js";
import type { sandbox } from "../sandbox.js";

export const MESSY_SHOP =
  "-module(shop).\n-export([total/1]).\n\ntotal( Items )->lists:sum(Items).\n\nround_up( Price )->ceil(Price).\n";
export const FIXED_SHOP =
  "-module(shop).\n-export([total/1]).\n\ntotal(Items) -> lists:sum(Items).\n";
export const TIDY_SHOP = `${FIXED_SHOP}\nround_up(Price) -> ceil(Price).\n`;

export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 60_000 });

/** The code blocks of a language in one section of the page. */
export function documented(heading: string, language: string): string[] {
  const section = readFileSync(join(PROJECT_ROOT, "docs/editors.md"), "utf8")
    .split(/^## /m)
    .find((each) => each.startsWith(`${heading}\n`));
  const blocks = section?.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"));
  return Array.from(blocks ?? [], ([, code]) => code);
}

/** Writes a program that runs a line of shell, and then the built command. */
export function writePlaten(box: ReturnType<typeof sandbox>, name: string, line = "") {
  box.write(name, `#!/bin/sh\n${line}\nexec '${NODE_COMMAND.join("' '")}' "$@"\n`);
  chmodSync(box.path(name), 0o755);
}

/** The variables of a user who has `platen` on the PATH, and whose home is in the sandbox. */
export function userWithPlaten(box: ReturnType<typeof sandbox>) {
  writePlaten(box, "bin/platen");
  return { PATH: `${box.path("bin")}:${process.env.PATH}`, HOME: box.path("home") };
}
