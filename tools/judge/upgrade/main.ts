/**
 * Usage: npm run corpus:upgrade -- [--applications A,B] [PROJECT...]
 * Upgrades copies of the installed OTP's sources, or of the projects, and has OTP 29 compile each
 * module before and after. Each error or warning that OTP 29 gives and OTP 25 does not must then be
 * gone, or be listed at its line. What compiled must still compile, with no new warning.
 */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { parseArgs } from "node:util";
import { indexBy, reachable } from "../../../src/common/collections.js";
import { memoized } from "../../../src/common/memoized.js";
import { tokenize } from "../../../src/syntax/tokenize.js";
import { scratchFolder } from "../../otp.js";
import { PLATEN } from "../../project.js";
import { copyOfSubject } from "../lint/copy.js";
import type { Subject } from "../lint/judge.js";
import { buildTransforms, type Compilations, type Compiled, compile } from "./compiler.js";
import { type Listed, type Tally, tallyNews } from "./news.js";

const [OLD, NEW] = [25, 29];
const LEAST_SHARE_OF_CATCHES = 0.99;

const { values, positionals } = parseArgs({
  options: { applications: { type: "string" } },
  allowPositionals: true,
});

interface Report {
  files: { path: string; fixed?: boolean; diagnostics: Omit<Listed, "path">[] }[];
  notBuilt: string[];
}

function upgrade({ root, flags }: Subject, ...args: string[]) {
  const [program, ...rest] = [
    ...PLATEN,
    "upgrade",
    "--no-cache",
    "--reporter=json",
    ...flags,
    ...args,
  ];
  const { stdout } = spawnSync(program, rest, { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  const { files, notBuilt }: Report = JSON.parse(stdout);
  return {
    notBuilt,
    changed: files.flatMap(({ path, fixed }) => (fixed ? resolve(root, path) : [])),
    listed: files.flatMap(({ path, diagnostics }) =>
      diagnostics.map((each) => ({ ...each, path: resolve(root, path) })),
    ),
  };
}

const textOf = (path: string) => readFileSync(path, "latin1");

function commentsIn(text: string): string[] {
  return tokenize(text, { comments: true }).flatMap(({ category, text }) =>
    category === "comment" ? text.trim() : [],
  );
}

/** A fix may bring a comment of its own. */
function losesComment(before: string, after: string): boolean {
  const left = commentsIn(after);
  for (const comment of commentsIn(before)) {
    if (!left.includes(comment)) return true;
    left.splice(left.indexOf(comment), 1);
  }
  return false;
}

function harmTo(was: Compiled, is: Compiled): string[] {
  if (!was.compiles) return [];
  if (!is.compiles) return ["it no longer compiles"];
  const count = ({ messages }: Compiled, kind: string) =>
    messages.filter((each) => each.kind === kind).length;
  return [...new Set(is.messages.map(({ kind }) => kind))]
    .filter((kind) => count(is, kind) > count(was, kind))
    .map((kind) => `a new warning ${kind}`);
}

function printTallies(tallies: ReadonlyMap<string, Tally>): void {
  for (const [kind, { before, listed, following, missed }] of [...tallies].sort()) {
    // An error hides the warnings of later passes, so more may be left than there were.
    const mended = Math.max(before - listed.length - following - missed.length, 0);
    const rules = listed.length > 0 ? ` by ${[...new Set(listed)].join(" and ")}` : "";
    const caused = following > 0 ? `, ${following} caused by a listed error` : "";
    console.log(
      `  ${kind}: ${mended} mended, ${listed.length} listed${rules}${caused}, ${missed.length} missed`,
    );
  }
}

function check(subject: Subject, ebin: string): boolean {
  const { units } = subject.projectFiles;
  const grammars = units.filter(({ path, isBuilt }) => isBuilt && /\.[xy]rl$/.test(path));
  const modules = [...subject.modules, ...grammars];
  const texts = new Map(units.map(({ path }) => [path, textOf(path)]));
  const readWith = includesAmong(texts);
  const before = compile(NEW, "checks", subject, modules, ebin);
  const withMessages = modules.filter(({ path }) => before.get(path)?.messages.length);
  const old = compile(OLD, "checks", subject, withMessages, ebin);

  const { changed, listed, notBuilt } = upgrade(subject);
  const originals = new Map(changed.map((path) => [path, texts.get(path) ?? ""]));
  const affected = modules.filter(({ path }) => readWith(path).some((each) => originals.has(each)));
  const after: Compilations = new Map([
    ...before,
    ...compile(NEW, "whole", subject, affected, ebin),
  ]);
  const tallies = tallyNews({ old, before, after, originals, listed });

  const faults = [
    ...upgrade(subject, "--diff").changed.map((path) => `${path}: a second run changes it`),
    ...[...originals].flatMap(([path, text]) =>
      losesComment(text, textOf(path)) ? `${path}: a comment is lost` : [],
    ),
    ...[...before].flatMap(([path, was]) =>
      harmTo(was, after.get(path) ?? was).map((harm) => `${path}: ${harm}`),
    ),
    ...[...tallies.values()]
      .flatMap(({ missed }) => missed)
      .map(({ path, line, kind }) => `${path}:${line}: ${kind} is neither mended nor listed`),
  ];
  const catches = tallies.get("deprecated_catch");
  const kept = (catches?.listed.length ?? 0) + (catches?.missed.length ?? 0);
  if (kept > (1 - LEAST_SHARE_OF_CATCHES) * (catches?.before ?? 0))
    faults.push(`${kept} of ${catches?.before} catches are left`);
  if (tallies.size === 0) faults.push(`OTP ${NEW} says nothing new, so nothing was judged`);

  for (const fault of faults) console.log(`FAIL ${fault.replace(`${subject.root}/`, "")}`);
  const compiling = (all: Compilations) => [...all.values()].filter((each) => each.compiles).length;
  const refused = old.size - compiling(old);
  console.log(
    `${changed.length} files changed; of ${modules.length} modules, ${compiling(before)} compiled before and ${compiling(after)} after; OTP ${OLD} refuses ${refused} too; ${notBuilt.length} more are samples or not built`,
  );
  printTallies(tallies);
  return faults.length === 0;
}

/** Gives a file with all that it may include, by the names in their texts. */
function includesAmong(texts: ReadonlyMap<string, string>): (path: string) => string[] {
  const byName = indexBy(texts.keys(), (path) => [basename(path)]);
  const namedIn = memoized((path: string) =>
    (texts.get(path)?.match(/[\w.-]+\.[eh]rl(?=")/g) ?? []).flatMap(
      (name) => byName.get(name) ?? [],
    ),
  );
  return (path) => [...reachable([path], namedIn)];
}

for (const project of positionals.length > 0 ? positionals : [undefined]) {
  console.log(`\n${project ?? "OTP"}`);
  const subject = copyOfSubject(project, values.applications);
  // Each release has OTP's own transforms.
  if (!check(subject, project ? buildTransforms(OLD, subject) : scratchFolder()))
    process.exitCode = 1;
}
