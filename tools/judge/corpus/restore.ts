/**
 * Commits OTP's sources, takes them to each style and back, and has git judge the result.
 * `--base NAME` is the style that is committed, or `unformatted`. `--every N` takes every Nth file.
 * `--profile NAME`, which may be repeated, leaves out the other profiles.
 */

import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { STYLES } from "../../../src/format/options/style.js";
import { scanForm } from "../../../src/syntax/scanner.js";
import { Token } from "../../../src/syntax/token.js";
import { Tokens } from "../../../src/syntax/tokens.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import { PLAIN_ENVIRONMENT, PLATEN } from "../../project.js";

const MOST_DETAILS = 15;
const EDIT = "edited, ";
const PROFILES = {
  ...Object.fromEntries(Object.keys(STYLES).map((style) => [style, { style, paper: 72 }])),
  personal: { style: "otp", commaFirst: true, spacesInsideBrackets: true, alignComments: true },
};

const {
  base,
  every,
  profile: chosen,
} = parseArgs({
  options: {
    base: { type: "string", default: "default" },
    every: { type: "string", default: "1" },
    profile: { type: "string", multiple: true },
  },
}).values;
const root = scratchFolder();

function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, {
    cwd: root,
    env: PLAIN_ENVIRONMENT,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
}

const fmt = (...args: string[]) =>
  run(PLATEN[0], ...PLATEN.slice(1), "fmt", "--no-cache", "--quiet", ...args);
const differing = () => run("git", "diff", "--name-only").split("\n").slice(0, -1);
const read = (name: string) => readFileSync(join(root, name));

/** The middle function of a file: from its name to the end of its last line, and its first body. */
function middleFunction(source: Buffer) {
  const tokens = new Tokens();
  const functions: { start: number; body: number; end: number }[] = [];
  for (let at = scanForm(source, 0, tokens); tokens.count > 0; at = scanForm(source, at, tokens)) {
    const arrow = tokens.kinds.subarray(0, tokens.count).indexOf(Token.Arrow);
    // A style may quote a function named `maybe`.
    const isFunction = tokens.kinds[0] === Token.Atom || tokens.kinds[0] === Token.Maybe;
    if (!isFunction || arrow < 0) continue;
    // A comment after the dot, and the lines aligned under it, are the function's own.
    const [tail] = /^.*(\n[ \t]+%.*)*/.exec(source.toString("latin1", at, at + 2000)) ?? [""];
    functions.push({
      start: tokens.starts[0],
      body: tokens.starts[arrow + 1],
      end: at + tail.length,
    });
  }
  return functions.at(functions.length >> 1);
}

/** Adds an expression at the start of the first body, under any comment beside the arrow. */
function editMiddleFunction(name: string): boolean {
  const source = read(name);
  const at = middleFunction(source)?.body;
  if (at === undefined) return false;
  const parts = [source.subarray(0, at), Buffer.from(EDIT), source.subarray(at)];
  writeFileSync(join(root, name), Buffer.concat(parts));
  return true;
}

/** Whether every byte before and after the function is as it was, and the edit lies between. */
function differsInFunctionAlone(before: Buffer, after: Buffer): boolean {
  const { start, end } = middleFunction(before) ?? { start: 0, end: 0 };
  const newEnd = after.length - (before.length - end);
  return (
    before.subarray(0, start).equals(after.subarray(0, start)) &&
    before.subarray(end).equals(after.subarray(newEnd)) &&
    after.subarray(start, newEnd).includes(EDIT.trim())
  );
}

function verdict(claim: string, failures: string[]): void {
  console.log(`${failures.length === 0 ? "ok  " : "FAIL"} ${claim}`);
  for (const name of failures.slice(0, MOST_DETAILS)) console.log(`       ${name}`);
  if (failures.length > 0) process.exitCode = 1;
}

const names = copyOtpSources(root).filter((name, index) => {
  const isTaken = index % Number(every) === 0;
  if (!isTaken) rmSync(join(root, name));
  return isTaken;
});
const style = base === "unformatted" ? "default" : base;
writeFileSync(join(root, ".platenrc"), JSON.stringify({ style, profiles: PROFILES }));
if (base !== "unformatted") fmt();
run("git", "init", "--quiet");
run("git", "add", ".");
const committed = new Map(names.map((name) => [name, read(name)]));

names.forEach(editMiddleFunction);
fmt();
const editedWithoutProfile = new Map(names.map((name) => [name, read(name)]));
run("git", "checkout", "--quiet", "--", ".");

function reportTraces(profile: string): void {
  const marked = [...editedWithoutProfile].filter(([name, bytes]) => !bytes.equals(read(name)));
  console.log(
    `     ${profile}: ${marked.length} diffs differ from that of the same edit without a profile`,
  );
}

for (const profile of chosen ?? Object.keys(PROFILES)) {
  fmt("--profile", profile);
  const restyled = new Map(names.map((name) => [name, read(name)]));
  const count = differing().length;
  fmt("--restore");
  const left = differing();
  verdict(
    `${profile}: ${count} of ${names.length} files restyled, ${left.length} differ once restored`,
    left,
  );

  for (const [name, bytes] of restyled) writeFileSync(join(root, name), bytes);
  const edited = new Set(names.filter(editMiddleFunction));
  fmt("--restore");
  const wider = [...committed]
    .filter(([name, bytes]) => edited.has(name) && !differsInFunctionAlone(bytes, read(name)))
    .map(([name]) => name);
  verdict(`${profile}: ${edited.size} functions edited, ${wider.length} diffs hold more`, wider);
  if (base !== "unformatted") reportTraces(profile);
  run("git", "checkout", "--quiet", "--", ".");
}
