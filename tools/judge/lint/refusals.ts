/**
 * Usage: npx tsx tools/judge/lint/refusals.ts [--slips N] [--forms N] [--seed N] [--least PERCENT]
 *          [--keep FOLDER] [--verbose] [SOURCES]
 *
 * Holds the linter's errors against the compiler's, on two kinds of module: copies of the small modules
 * in SOURCES, by default OTP's, with one token mistyped; and forms generated from the whole grammar.
 * Of the modules that the compiler refuses, at least PERCENT must get an error. The rules about what
 * it refuses must say nothing of any other. --verbose lists the findings at other lines than its own.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { indexBy } from "../../../src/common/collections.js";
import { RULES, STRICT_RULES } from "../../../src/lint/rules.js";
import { JUDGING_RELEASES, releaseOf } from "../../erlang-releases.js";
import { otpLibrary, scratchFolder } from "../../otp.js";
import { PROJECT_ROOT } from "../../project.js";
import { unmarkGenerated } from "../../unmark-generated.js";
import { sampleOf, textOf } from "../generated/sample.js";
import { diceFor, mistyped } from "./mistype.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    slips: { type: "string", default: "2000" },
    forms: { type: "string", default: "5000" },
    seed: { type: "string", default: "1" },
    least: { type: "string", default: "99.5" },
    keep: { type: "string" },
    verbose: { type: "boolean" },
  },
});
const [slips, forms, seed, least] = [values.slips, values.forms, values.seed, values.least].map(
  Number,
);
const top = values.keep ?? scratchFolder();
const OUTPUT = { encoding: "utf8", maxBuffer: 1 << 30 } as const;
const SLIPS_PER_ORIGINAL = 4;

type Modules = readonly (readonly [name: string, text: string])[];

interface Complaint {
  file: string;
  line: number;
  column: number;
  reason: string;
}

/** Returns the folder of sources in a new project. */
function projectOf(title: string, modules: Modules): string {
  const folder = join(top, title, "src");
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of modules) {
    writeFileSync(join(folder, `${name}.erl`), text);
    unmarkGenerated(join(folder, `${name}.erl`));
  }
  return folder;
}

function askCompiler(folder: string): Complaint[] {
  const script = join(import.meta.dirname, "refusals.escript");
  const lines = execFileSync("escript", [script, folder], OUTPUT).split("\n").filter(Boolean);
  return lines.map((each) => {
    const [file, line, column, reason] = each.split("\t");
    return { file, line: Number(line), column: Number(column), reason };
  });
}

function askLinter(folder: string): Complaint[] {
  const rules = RULES.filter(
    (rule) => rule.isDefault && rule.kind === "error" && rule.origin === "erl_lint",
  );
  const command = [join(PROJECT_ROOT, "bin/platen.js"), "lint", "--reporter=json", "--no-cache"];
  const select = `--select=${rules.map(({ name }) => name)}`;
  const { stdout } = spawnSync("node", [...command, select], {
    ...OUTPUT,
    cwd: join(folder, ".."),
  });
  const files: { path: string; diagnostics: { line: number; column: number; code: string }[] }[] =
    JSON.parse(stdout).files;
  return files.flatMap(({ path, diagnostics }) =>
    diagnostics.map(({ line, column, code }) => ({
      file: basename(path),
      line,
      column,
      reason: code,
    })),
  );
}

/** Nearly every generated form has the name of something, or of a file, that is not there, which would be found and hide the rest. */
const ABOUT_NAMES =
  /^(include|(module)?doc|unbound_var|unsafe_var|(spec_fun_)?undefined(_(function|nif|record|native_record|field|type|macro))?|native_record_illegal_record_info)$/;

/** After these, the compiler leaves a part of the form unread. A bare `undefined` is a macro. */
const HIDES_OTHERS = /^(crash|undefined(_(record|native_record|field))?)$/;

/** Has the compiler and the linter read the modules, and prints how they differ. */
function judge(title: string, modules: Modules, leastShare: number, ignored?: RegExp): void {
  const folder = projectOf(title, modules);
  const [all, found] = [askCompiler(folder), askLinter(folder)];
  const byFile = (complaints: Complaint[]) =>
    indexBy(complaints, ({ file, reason }) =>
      reason === "crash" || ignored?.test(reason) ? [] : [file],
    );
  const [theirs, ours] = [byFile(all), byFile(found)];
  const missed = [...theirs].flatMap(([file, [first]]) => (ours.has(file) ? [] : [first]));

  const partlyRead = new Set(
    all.flatMap(({ file, reason }) => (HIDES_OTHERS.test(reason) ? file : [])),
  );
  const strict = found.filter(
    ({ file, reason }) => !partlyRead.has(file) && STRICT_RULES.some(({ name }) => name === reason),
  );
  const lines = new Set(all.map(({ file, line }) => `${file}:${line}`));
  const elsewhere = strict.filter(({ file, line }) => !lines.has(`${file}:${line}`));
  const wrong = elsewhere.filter(({ file }) => !theirs.has(file));
  if (leastShare > 0) list("missed", missed);
  list("wrong", wrong);
  if (values.verbose) list("elsewhere", elsewhere);

  const share = (100 * (theirs.size - missed.length)) / theirs.size;
  const holds = share >= leastShare && wrong.length === 0;
  if (!holds) process.exitCode = 1;
  const accepted = modules.length - new Set(all.map(({ file }) => file)).size;
  console.log(
    `${holds ? "ok  " : "FAIL"} ${title}: ${share.toFixed(2)}% of ${theirs.size} refused modules get an error; ` +
      `${wrong.length} wrong errors, with ${accepted} modules that compile; ` +
      `${strict.length - elsewhere.length} of ${strict.length} at the compiler's line`,
  );
}

function list(label: string, complaints: Complaint[]): void {
  for (const [reason, cases] of indexBy(complaints, (each) => [each.reason])) {
    const examples = cases.slice(0, 4).map(({ file, line, column }) => `${file}:${line}:${column}`);
    console.log(`     ${label}: ${cases.length} ${reason}, as in ${examples.join(" ")}`);
  }
}

/** Some of the small modules that compile alone and have one build. */
function originals(): Modules {
  const sources = positionals[0] ?? otpLibrary();
  const rank = (path: string) => diceFor(`${seed}/${basename(path)}`)(2 ** 32);
  const small = readdirSync(sources, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".erl"))
    .map((path) => ({ path, rank: rank(path) }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ path }) => [basename(path, ".erl"), readFileSync(join(sources, path), "utf8")] as const)
    .filter(
      ([, text]) => text.length < 10_000 && !/^-(include|if)|parse_transform|\{file,/m.test(text),
    );
  const chosen = [...new Map(small)].slice(0, Math.ceil(slips / SLIPS_PER_ORIGINAL));
  const refused = new Set(askCompiler(projectOf("originals", chosen)).map(({ file }) => file));
  return chosen.filter(([name]) => !refused.has(`${name}.erl`));
}

function copyWithSlip(modules: Modules, index: number): Modules[number] {
  const below = diceFor(`${seed}/${index}`);
  const [name, text] = modules[below(modules.length)];
  const ownName = new RegExp(`(?<=^-(?:module\\s*\\(\\s*|spec )'?)${name}(?='?\\s*[):])`, "gm");
  return [`m${index}`, mistyped(text.replaceAll(ownName, `m${index}`), below)];
}

function generatedModule(index: number): Modules[number] {
  return [`m${index}`, `-module(m${index}).\n${textOf(sampleOf(seed, index))}`];
}

if (slips > 0) {
  const modules = originals();
  judge(
    "slips",
    Array.from({ length: slips }, (_, at) => copyWithSlip(modules, at)),
    least,
  );
}
if (forms > 0) {
  // An older release also refuses the syntax that came after it.
  const leastShare = releaseOf() < Math.max(...JUDGING_RELEASES) ? 0 : least;
  judge(
    "forms",
    Array.from({ length: forms }, (_, at) => generatedModule(at)),
    leastShare,
    ABOUT_NAMES,
  );
}
