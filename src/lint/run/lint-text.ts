/** Lints a file as an editor has it, within its project on disk. */

import { projectRootOf, SOURCE } from "../../project/root.js";
import { declaredEncoding } from "../../source/header.js";
import { realPathOf } from "../../system/paths.js";
import { type Edit, editsFor } from "../fix.js";
import { diagnosticOf, type LintDiagnostic } from "./lint-paths.js";
import { ProjectRun, type RunChoice } from "./project-run.js";

interface TextFinding extends LintDiagnostic {
  /** Those of its fix, if that is safe. */
  edits: Edit[];
}

/** Throws a `ConfigError`. */
export async function lintText(
  file: string,
  text: string,
  choice: RunChoice,
): Promise<TextFinding[]> {
  const path = realPathOf(file);
  if (!SOURCE.test(path)) return [];
  const run = new ProjectRun(projectRootOf(path), choice, [path]);
  if (run.isIgnored(path)) return [];
  const bytes = Buffer.from(text);
  run.edited.set(
    path,
    declaredEncoding(bytes, "module") === "latin-1" ? Buffer.from(text, "latin1") : bytes,
  );
  const { findings, files } = await run.lint();
  const isFaulty = files.some((each) => each.path === path && each.faults.length > 0);
  const shift = text.startsWith("\uFEFF") ? 1 : 0;
  return findings
    .filter((finding) => finding.path === path)
    .map((finding) => ({
      ...diagnosticOf(finding),
      edits: editsFor(
        text.slice(shift),
        !isFaulty && finding.fix && !finding.fix.assumes && !finding.fix.path ? [finding.fix] : [],
      ).edits.map((edit) => ({ ...edit, start: edit.start + shift, end: edit.end + shift })),
    }));
}
