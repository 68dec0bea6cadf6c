import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { differenceBetween } from "../../format/equivalence/equivalent.js";
import { UserError } from "../../host/system/errors.js";
import { isFolder } from "../../host/system/paths.js";
import { FileReader } from "../../host/system/read-file.js";
import { walkFolder } from "../../host/system/walk-folder.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import type { Source } from "../../syntax/source/kind.js";
import { isFoundBySearch, kindByName } from "../../syntax/source/kind.js";
import { type FileResult, readFailure } from "../result.js";

export interface Comparison {
  /** How many pairs of files hold the same program. */
  same: number;
  /** A line for each pair that does not, and for each file that has no twin. */
  differences: string[];
  failures: FileResult[];
}

/** Compares two files, or the Erlang files of two folders, as programs. */
export function comparePaths(left: string, right: string): Comparison {
  for (const path of [left, right]) {
    if (!existsSync(path)) throw new UserError(`${path}: no such file or directory`);
  }
  if (isFolder(left) !== isFolder(right)) {
    throw new UserError(`cannot compare a file with a folder: ${left} and ${right}`);
  }
  const comparison: Comparison = { same: 0, differences: [], failures: [] };
  if (isFolder(left)) compareFolders(left, right, comparison);
  else compareFiles(left, right, comparison);
  return comparison;
}

function compareFolders(left: string, right: string, comparison: Comparison): void {
  const namesIn = (root: string) =>
    walkFolder(root, (folder, error) => {
      comparison.failures.push(readFailure(folder, error));
    })
      .filter(isFoundBySearch)
      .map((path) => relative(root, path));
  const names = new Set([...namesIn(left), ...namesIn(right)].sort());
  if (names.size === 0) throw new UserError(`no Erlang files found in ${left} or ${right}`);

  for (const name of names) {
    const [one, other] = [join(left, name), join(right, name)];
    if (!existsSync(other)) comparison.differences.push(`${one}: has no twin in ${right}`);
    else if (!existsSync(one)) comparison.differences.push(`${other}: has no twin in ${left}`);
    else compareFiles(one, other, comparison);
  }
}

function compareFiles(leftPath: string, rightPath: string, comparison: Comparison): void {
  // A copy such as `lexer.xrl.orig` is of its twin's kind.
  const name = kindByName(leftPath) === undefined ? rightPath : leftPath;
  const [one, other] = [leftPath, rightPath].map((path) =>
    readAsSource(path, name, comparison.failures),
  );
  if (one === undefined || other === undefined) return;
  const difference = differenceBetween(one, other);
  if (difference === undefined) {
    comparison.same++;
    return;
  }
  const { left, right, message } = difference;
  const twin = `${rightPath}:${right.line}:${right.column}`;
  comparison.differences.push(
    `${leftPath}:${left.line}:${left.column}: differs from ${twin}: ${message}`,
  );
}

function readAsSource(path: string, name: string, failures: FileResult[]): Source | undefined {
  try {
    const file = decodeFile(new FileReader().read(path), name);
    if ("source" in file) return file;
    failures.push({ path, status: "failed", problems: [file.refusal], keptForms: 0 });
  } catch (error) {
    failures.push(readFailure(path, error));
  }
  return undefined;
}
