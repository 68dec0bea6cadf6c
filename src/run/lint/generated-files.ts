/** What a run of the linter does about generated files, whose uses count like any others. */
import { memoized } from "../../common/memoized.js";
import { readText } from "../../host/project/term-files.js";
import { shownPath } from "../../host/system/paths.js";
import type { Reported } from "../../lint/check-project.js";
import type { LintedFile } from "../../lint/file-report.js";
import { isGeneratedText } from "../../syntax/source/generated.js";

/** A test for the files to report and mend nothing in: those that are generated, and not `named`. */
export function leftOutAsGenerated(
  files: readonly LintedFile[],
  named: readonly string[],
): (path: string) => boolean {
  const marks = new Map(files.map(({ path, isGenerated }) => [path, !!isGenerated]));
  // A file of terms is not among `files`, and is asked about only if it has a finding.
  const isGenerated = (path: string) => marks.get(path) ?? isGeneratedText(readText(path));
  return memoized((path) => isGenerated(path) && !named.includes(path));
}

/** A finding in one file may have its fix in another, where a macro is defined. */
export function withoutFixIn(isLeftOut: (path: string) => boolean, finding: Reported): Reported {
  const home = finding.fix?.path;
  if (home === undefined || !isLeftOut(home)) return finding;
  const whyNoFix = `it would change ${shownPath(home)}, which is generated`;
  return { ...finding, fix: undefined, whyNoFix };
}
