/**
 * Usage: npm run release-check -- [--every N] [--show N] [FOLDER]
 *
 * Code that the last release formatted in `default` or `erlfmt` must still pass `--check`. This
 * builds that release from git history, formats OTP's sources or a copy of FOLDER with it, and shows
 * each form that today's build would change. `--every N` takes every Nth file.
 */
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { structuredPatch } from "diff";
import type { Diagnostic } from "../../src/syntax/diagnostic.js";
import { isFoundBySearch } from "../../src/syntax/source/kind.js";
import { buildRelease, LAST_RELEASE } from "../last-release.js";
import { splitForms } from "../measure/agreement/forms.js";
import { copyOtpSources, scratchFolder } from "../otp.js";
import { PLATEN } from "../project.js";

const { values, positionals } = parseArgs({
  options: { every: { type: "string", default: "1" }, show: { type: "string", default: "20" } },
  allowPositionals: true,
});
const scratch = scratchFolder();

function copySources(folder: string): string[] {
  if (positionals.length === 0) return copyOtpSources(folder);
  cpSync(positionals[0], folder, {
    recursive: true,
    filter: (path) => !/\/(\.git|_build)$/.test(path),
  });
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && isFoundBySearch(entry.name))
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();
}

/** Returns the files that got an error. */
function formatInto(
  out: string,
  [program, script]: string[],
  cwd: string,
  flags: string[],
): string[] {
  const args = [
    script,
    "fmt",
    "--no-config",
    "--no-cache",
    "--reporter=json",
    "--out",
    out,
    ...flags,
  ];
  const { stdout } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: Infinity });
  const files: { path: string; diagnostics: Diagnostic[] }[] = JSON.parse(stdout).files;
  return files
    .filter(({ diagnostics }) => diagnostics.some(({ severity }) => severity === "error"))
    .map(({ path }) => path);
}

/** The forms that differ, each as a patch. */
function changedForms(before: string, after: string): string[] {
  const [olds, news] = [before, after].map((text) => splitForms(text).map((form) => form.join("")));
  const pairs =
    olds.length === news.length ? olds.map((old, at) => [old, news[at]]) : [[before, after]];
  return pairs
    .filter(([old, now]) => old !== now)
    .map(([old, now]) =>
      structuredPatch("", "", old, now)
        .hunks.flatMap(({ lines }) => lines)
        .join("\n"),
    );
}

const release = buildRelease(join(scratch, "release"));
const sources = join(scratch, "sources");
const names = copySources(sources).filter((_, at) => at % Number(values.every) === 0);
// On narrow paper, many more lines end near the edge.
const LAYOUTS = [
  ["default", 100],
  ["default", 60],
  ["erlfmt", 100],
] as const;
for (const [style, paper] of LAYOUTS) {
  const [released, today] = [scratchFolder(), scratchFolder()];
  const flags = ["--style", style, "--paper", String(paper), "--"];
  const broken = new Set(formatInto(released, release, sources, [...flags, ...names]));
  const passing = names.filter((name) => !broken.has(name));
  const errors = formatInto(today, PLATEN, released, [...flags, ...passing]);
  const faults = passing.flatMap((name) => {
    if (errors.includes(name)) return [`${name}: now has an error`];
    const [before, after] = [released, today].map((root) =>
      readFileSync(join(root, name), "latin1"),
    );
    return before === after ? [] : changedForms(before, after).map((patch) => `${name}:\n${patch}`);
  });
  const verdict = faults.length === 0 && passing.length > 0 ? "ok  " : "FAIL";
  console.log(
    `${verdict} ${style} at ${paper} columns: ${faults.length} forms change in ${passing.length} files that ${LAST_RELEASE} formatted`,
  );
  for (const fault of faults.slice(0, Number(values.show))) console.log(`${fault}\n`);
  if (verdict === "FAIL") process.exitCode = 1;
}
