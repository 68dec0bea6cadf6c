/** Lints a file as an editor has it, within its project on disk. */

import { readFileSync } from "node:fs";
import type { ResolvedConfig } from "../../host/config/resolver.js";
import { isFile } from "../../host/system/paths.js";
import { editedFile, textOfFile } from "../../lint/findings/edit-file.js";
import { chosenFix, editsFor, type Fix } from "../../lint/findings/fix.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import { declaredEncoding } from "../../syntax/source/header.js";
import { digestOf } from "../cache/entries.js";
import { fixProject, formatOptionsFor } from "./fix-project.js";
import { leftOutAsGenerated, withoutFixIn } from "./generated-files.js";
import type { KeptProjects } from "./kept-projects.js";
import { diagnosticOf, type LintDiagnostic } from "./lint-paths.js";
import type { ProjectRun } from "./project-run.js";
import { repeatsIn } from "./repeated-findings.js";

/** A file's text before and after some fixes. */
export interface TextChange {
  /** Absent for the file that was linted. Another is a header, as it is on disk. */
  path?: string;
  before: string;
  after: string;
}

export interface TextFinding extends LintDiagnostic {
  /** What the rule says, without what its fix assumes. */
  statement: string;
  /** The safe one comes first. */
  fixes: Fix[];
}

export interface LintedText {
  findings: TextFinding[];
  /** Applies as many of `fixes`, all for one file, as fit together. Nothing if that file must be left alone. */
  apply(fixes: readonly Fix[]): TextChange | undefined;
}

/** Throws a `ConfigError`. */
export async function lintText(
  file: string,
  text: string,
  projects: KeptProjects,
): Promise<LintedText> {
  const linted = await projects.withRun(file, (run, path) => lintIn(run, path, bytesOf(text)));
  return linted ?? { findings: [], apply: () => undefined };
}

async function lintIn(run: ProjectRun, path: string, bytes: Uint8Array): Promise<LintedText> {
  run.edited.set(path, bytes);
  const { findings, files } = await run.lint(path);
  const isFaulty = files.some((each) => each.path === path && each.faults.length > 0);
  const isLeftOut = leftOutAsGenerated(files, [path]);
  const own = findings
    .filter((finding) => finding.path === path)
    .map((finding) => withoutFixIn(isLeftOut, finding));
  // Taken now, since the run will have moved on when a fix is asked for.
  const targets = new Map(
    [path, ...own.flatMap(({ fix }) => fix?.path ?? [])].map((each) => [
      each,
      { digest: run.digestOf(each), config: run.resolver.resolve(each) },
    ]),
  );
  const all = own.map((finding) => {
    const offered = new Set(
      [false, true].flatMap((isUnsafe) => chosenFix(finding.fix, isUnsafe) ?? []),
    );
    const fixes = isFaulty ? [] : [...offered].filter(({ edits }) => edits.length > 0);
    return { ...diagnosticOf(finding), statement: finding.message, fixes };
  });
  const repeats = repeatsIn(all);
  return {
    findings: all.filter((finding) => !repeats.has(finding)),
    apply: applierFor(path, bytes, targets),
  };
}

/**
 * The text with every safe fix that edits this file, round after round as `lint --fix` applies
 * them. Throws a `ConfigError`.
 */
export async function fixText(file: string, text: string, projects: KeptProjects): Promise<string> {
  return (await projects.withFreshRun(file, (run, path) => fixIn(run, path, text))) ?? text;
}

async function fixIn(run: ProjectRun, path: string, text: string): Promise<string> {
  const bytes = bytesOf(text);
  run.edited.set(path, bytes);
  // A character that Latin-1 lacks would be lost.
  if (textOf(bytes, path) !== text) return text;
  const isChosen = (each: string) => each === path;
  await fixProject(run, await run.lint(), { isChosen, mayEdit: isChosen, allowsUnsafe: false });
  return textOf(run.edited.get(path) ?? bytes, path);
}

function bytesOf(text: string): Uint8Array {
  const isLatin1 = declaredEncoding(Buffer.from(text), "module") === "latin-1";
  return Buffer.from(text, isLatin1 ? "latin1" : "utf8");
}

function applierFor(
  path: string,
  bytes: Uint8Array,
  targets: ReadonlyMap<string, { digest?: string; config: ResolvedConfig }>,
): LintedText["apply"] {
  return (fixes) => {
    const home = fixes[0]?.path ?? path;
    const target = targets.get(home);
    const before = home === path ? bytes : isFile(home) ? readFileSync(home) : undefined;
    if (!before || !target || digestOf(before) !== target.digest) return undefined;
    const options = formatOptionsFor(target.config, home, before);
    const { edits } = editsFor(textOfFile(before, home), fixes);
    const after = editedFile(before, home, edits, options);
    if (typeof after === "string") return undefined;
    return {
      path: home === path ? undefined : home,
      before: textOf(before, home),
      after: textOf(after, home),
    };
  };
}

/** As an editor shows it, with any byte order mark. */
function textOf(bytes: Uint8Array, path: string): string {
  const file = decodeFile(bytes, path);
  const isLatin1 = "refusal" in file || file.encoding === "latin-1";
  return Buffer.from(bytes).toString(isLatin1 ? "latin1" : "utf8");
}
