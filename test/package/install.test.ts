import { execFile, execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";
import { expectEveryCommandToRun } from "./every-command.js";

const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];
const PRETTIER = join(PROJECT_ROOT, "node_modules/prettier");

const LIBRARY_USER = `
import { format } from "platen";
import { parse, print } from "platen/tree";
const text = ${JSON.stringify(MESSY)};
process.stdout.write(format(text).text + print(parse(text).tree));
`;

const TYPES_USER = `
import { format, resolveOptions } from "platen";
import * as plugin from "platen/prettier";
import { type Call, print } from "platen/tree";
import type { Plugin } from "prettier";
export const text: string = format("", resolveOptions(".")).text;
const call: Call = { type: "Call", callee: { type: "Atom", value: "f" }, arguments: [] };
export const printed: string = print(call);
export const plugins: Plugin[] = [plugin];
// @ts-expect-error
export const options: plugin.PlatenOptions = { platenStyle: "none" };
`;

async function run(cwd: string, program: string, ...args: string[]) {
  return (await promisify(execFile)(program, args, { cwd })).stdout;
}

/** Packing builds, so it is done in a copy: other tests are running the checkout's build. */
function copyOfCheckout() {
  const copy = sandbox();
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const names = execFileSync("git", listing, { cwd: PROJECT_ROOT, encoding: "utf8" }).split("\0");
  for (const name of names.filter((each) => each && existsSync(join(PROJECT_ROOT, each)))) {
    cpSync(join(PROJECT_ROOT, name), copy.path(name));
  }
  copy.git("init");
  copy.git("add", ".");
  copy.git("commit", "-m", "Copy");
  symlinkSync(join(PROJECT_ROOT, "node_modules"), copy.path("node_modules"));
  return copy;
}

async function expectWorkingInstall(source: string) {
  const user = sandbox({
    "package.json": '{ "type": "module" }',
    ".prettierrc": '{ "plugins": ["platen/prettier"] }',
    "library.js": LIBRARY_USER,
    "types.ts": TYPES_USER,
    "a.erl": MESSY,
  });
  const inProject = (program: string, ...args: string[]) => run(user.path("."), program, ...args);
  await inProject("npm", ...INSTALL, source);
  expect(existsSync(user.path("node_modules/prettier"))).toBe(false);
  expect(await inProject("node", "library.js")).toBe(TIDY + TIDY);
  await expectEveryCommandToRun([user.path("node_modules/.bin/platen")]);
  await inProject(user.path("node_modules/.bin/platen"), "fmt", "--no-cache", "a.erl");
  expect(user.read("a.erl")).toBe(TIDY);

  user.write("a.erl", MESSY);
  cpSync(PRETTIER, user.path("node_modules/prettier"), { recursive: true });
  expect(await inProject("node", "node_modules/prettier/bin/prettier.cjs", "a.erl")).toBe(TIDY);

  const tsc = join(PROJECT_ROOT, "node_modules/.bin/tsc");
  await inProject(tsc, "--noEmit", "--strict", "--module", "nodenext", "types.ts");
  expect(readdirSync(user.path("node_modules/platen")).sort()).toEqual([
    "LICENSE",
    "README.md",
    "bin",
    "dist",
    "package.json",
    "schema.json",
  ]);
}

test("installs from a tarball and from git work as command, library and plugin", async () => {
  const copy = copyOfCheckout();
  const tarball = (await run(copy.path("."), "npm", "pack")).trim();
  await expectWorkingInstall(copy.path(tarball));
  await expectWorkingInstall(`git+${pathToFileURL(copy.path("."))}`);
}, 300_000);
