/**
 * Checks that the findings for a folder are those of the whole run that lie in it, whether the folder
 * is named or is the current one.
 *
 *     npx tsx tools/judge/lint/folders.ts [--most N] PROJECT...
 */
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { reachable } from "../../../src/common/collections.js";
import { isWithin } from "../../../src/host/system/paths.js";
import { PLATEN } from "../../project.js";

interface FileResult {
  path: string;
  diagnostics: unknown[];
  notChecked: string[];
}

function lint(cwd: string, ...paths: string[]): FileResult[] {
  const args = [...PLATEN.slice(1), "lint", "--reporter=json", ...paths];
  const { stdout } = spawnSync(PLATEN[0], args, { cwd, encoding: "utf8", maxBuffer: Infinity });
  const files: FileResult[] = JSON.parse(stdout).files;
  return files.map((file) => ({ ...file, path: resolve(cwd, file.path) }));
}

/** With what was not checked, since that decides which findings there can be. */
function linesOf(files: readonly FileResult[]): Set<string> {
  return new Set(
    files.flatMap(({ path, diagnostics, notChecked }) =>
      [...diagnostics, ...notChecked].map((each) => `${path} ${JSON.stringify(each)}`),
    ),
  );
}

/** Those with the most findings, from each depth in turn. */
function foldersToTry(root: string, whole: readonly FileResult[], most: number): string[] {
  const folders = reachable(
    whole.map(({ path }) => dirname(path)),
    (folder) => (isWithin(root, folder) ? [dirname(folder)] : []),
  );
  const weighed = [...folders]
    .filter((folder) => folder !== root && isWithin(root, folder))
    .map((folder) => ({
      folder,
      depth: relative(root, folder).split(/[\\/]/).length,
      count: whole.flatMap((file) => (isWithin(folder, file.path) ? file.diagnostics : [])).length,
    }))
    .sort((a, b) => b.count - a.count);
  const rankOf = (each: (typeof weighed)[number]) =>
    weighed.filter(({ depth }) => depth === each.depth).indexOf(each);
  return weighed
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .slice(0, most)
    .map(({ folder }) => folder);
}

const { values, positionals } = parseArgs({
  options: { most: { type: "string", default: "8" } },
  allowPositionals: true,
});
for (const root of positionals.map((each) => realpathSync(each))) {
  const whole = lint(root);
  const folders = foldersToTry(root, whole, Number(values.most));
  const differences = folders.flatMap((folder) => {
    const expected = linesOf(whole.filter(({ path }) => isWithin(folder, path)));
    return [lint(root, folder), lint(folder)]
      .map(linesOf)
      .flatMap((found) => [
        ...[...expected].flatMap((line) => (found.has(line) ? [] : `${folder} lacks ${line}`)),
        ...[...found].flatMap((line) => (expected.has(line) ? [] : `${folder} adds ${line}`)),
      ]);
  });
  const findings = whole.flatMap(({ diagnostics }) => diagnostics).length;
  console.log(
    `${root}: ${findings} findings, ${folders.length} folders, ${differences.length} differences`,
  );
  for (const line of differences.slice(0, 10)) console.log(`  ${line}`);
  if (differences.length > 0) process.exitCode = 1;
}
