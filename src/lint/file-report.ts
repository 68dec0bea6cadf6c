/** All that is learnt from one file, as plain data for threads and the cache, and as rules read it. */

import { EXPORTS_OF_GRAMMARS } from "../analysis/built-ins.js";
import { type FunctionId, functionId } from "../analysis/ids.js";
import type { Location } from "../analysis/locations.js";
import { isSupposed } from "../analysis/module/build-gaps.js";
import {
  declarationsIn,
  type PackedDeclaration,
  packDeclaration,
  unpackDeclaration,
} from "../analysis/module/declarations.js";
import type { Module } from "../analysis/module/module.js";
import { ambiguousIncludes, assumptionsAboutBuild } from "../analysis/module/setting-gaps.js";
import { MOST_WORDS } from "../analysis/preprocess/expander.js";
import { MOST_INCLUDE_DEPTH } from "../analysis/preprocess/preprocessor.js";
import type { FailedForm, Include } from "../analysis/preprocess/source-file.js";
import { ANY_HEADER, type ProjectFile } from "../analysis/program/project.js";
import { summarize, unknownSummary } from "../analysis/program/summarize.js";
import { ModuleSummary, type PackedSummary, packSummary } from "../analysis/program/summary.js";
import { firstOfEach } from "../common/collections.js";
import { MAX_NESTING } from "../syntax/cursor.js";
import type { DiagnosticCode } from "../syntax/diagnostic.js";
import { isGrammar } from "../syntax/source/kind.js";
import { checkModule, type NotChecked, reasonsNotChecked } from "./check-module.js";
import { type Edit, type Fix, withAssumptions } from "./findings/fix.js";
import type { Finding, Rule } from "./findings/rule.js";
import { type IgnoreComment, ignoreCommentsIn } from "./ignore-comments.js";
import { fromHank, fromOptions, fromXrefIgnores, type Silencer } from "./silencers.js";

export interface Fault
  extends Pick<Location, "path" | "line" | "column">,
    Partial<Pick<Location, "endLine" | "endColumn">> {
  code: DiagnosticCode | "io";
  message: string;
}

interface PackedFinding extends Finding {
  /** The index of an earlier finding whose edits are its own too. A long fix may serve thousands. */
  hasEditsOf?: number;
}

export interface FileReport {
  /** Absent for a header. */
  module?: PackedSummary;
  declarations: PackedDeclaration[];
  lostIncludes: Include[];
  /** By rule, for those that found something. */
  findings: Record<string, PackedFinding[] | undefined>;
  /** What is wrong with the file, and is no rule's business. */
  faults: Fault[];
  /** Why not all of it could be checked. */
  notChecked: NotChecked[];
  ignores: IgnoreComment[];
  silencers: Silencer[];
  /** Those that hold for the whole project. */
  xrefSilencers: Silencer[];
  /** Whether its first comments say that it is generated. */
  isGenerated?: boolean;
}

export type LintedFile = ProjectFile & Omit<FileReport, keyof ProjectFile>;

/** `module` is the file read as if it were compiled, even if it is a header. */
export function reportOn(module: Module, rules: readonly Rule[], isForGraph = false): FileReport {
  const { file, compilation, host } = module;
  const includes = module.files.flatMap((each) => each.includes);
  const ambiguous = ambiguousIncludes(includes, compilation, host);
  const assumed = assumptionsAboutBuild(compilation, ambiguous);
  const report: FileReport = {
    ...emptyReport(),
    lostIncludes: [...module.lostIncludes, ...ambiguous],
    ignores: ignoreCommentsIn(file),
    silencers: [...fromOptions(module.options), ...fromHank(module.values("hank"))],
  };
  if (file.kind === "header")
    return { ...report, declarations: declarationsIn(module).map(packDeclaration) };
  const summary = summarize(module, isForGraph);
  report.xrefSilencers = fromXrefIgnores(module.values("ignore_xref"), module.name);
  // A rule that needs no knowledge reads syntax alone, and so can take the code of a grammar.
  const fitting = rules.filter(({ needs }) => !isGrammar(file.kind) || needs.length === 0);
  for (const [rule, found] of checkModule(fitting, module)) {
    const findings = found.map((each) =>
      each.fix && assumed.length > 0 ? { ...each, fix: assuming(each.fix, assumed) } : each,
    );
    if (findings.length > 0) report.findings[rule.name] = sharingEdits(findings);
  }
  if (isGrammar(file.kind)) {
    // The rest of a grammar's module is generated, and uses what it likes.
    const generated = {
      ...summary,
      exports: [...summary.exports, ...EXPORTS_OF_GRAMMARS[file.kind]],
      mayExportMore: true,
      behaviourUses: [],
      lacks: ["everyUse" as const],
    };
    return {
      ...report,
      module: packSummary(generated),
      notChecked: [{ cause: "grammar", text: "it is a grammar" }],
    };
  }
  const unused = declarationsIn(module).filter(({ isUsedAtHome }) => !isUsedAtHome);
  return {
    ...report,
    module: packSummary(summary),
    declarations: unused.map(packDeclaration),
    faults: [...limitsReachedIn(module), ...syntaxErrorsIn(module)],
    notChecked: reasonsNotChecked(module),
  };
}

/** For a file that cannot be read at all. Without a `fault`, that is no error. */
export function unreadReport(path: string, fault?: Omit<Fault, "path">): FileReport {
  return {
    ...emptyReport(),
    module: path.endsWith(".hrl") ? undefined : packSummary(unknownSummary(path)),
    lostIncludes: fault ? [ANY_HEADER] : [],
    faults: fault ? [{ ...fault, path }] : [],
    notChecked: [{ cause: "error", text: "it cannot be read as source" }],
  };
}

/** `report` may have been through JSON, where an id is no longer the one object of its name. */
export function openReport(
  report: FileReport,
  { path, application, isPublic }: { path: string; application: string; isPublic: boolean },
): LintedFile {
  const restored = ({ name, arity }: FunctionId) => functionId(name, arity);
  for (const findings of Object.values(report.findings)) {
    for (const finding of findings ?? []) {
      const { fix, hasEditsOf } = finding;
      if (fix && hasEditsOf !== undefined) fix.edits = findings?.[hasEditsOf].fix?.edits ?? [];
      if (finding.about) finding.about = restored(finding.about);
      if (finding.uses) finding.uses = finding.uses.map(restored);
    }
  }
  return {
    ...report,
    path,
    application,
    isPublic,
    module: report.module && new ModuleSummary(report.module, application),
    declarations: report.declarations.map((each) => unpackDeclaration(each, path)),
  };
}

function sharingEdits(findings: readonly Finding[]): PackedFinding[] {
  const firsts = new Map<Edit[], number>();
  return findings.map((finding, at) => {
    const { fix } = finding;
    const hasEditsOf = fix && firsts.get(fix.edits);
    if (fix && hasEditsOf !== undefined)
      return { ...finding, fix: { ...fix, edits: [] }, hasEditsOf };
    if (fix) firsts.set(fix.edits, at);
    return finding;
  });
}

function assuming(fix: Fix, assumptions: readonly string[]): Fix {
  return { ...withAssumptions(fix, assumptions), path: fix.path };
}

function emptyReport(): FileReport {
  return {
    declarations: [],
    lostIncludes: [],
    findings: {},
    faults: [],
    notChecked: [],
    ignores: [],
    silencers: [],
    xrefSilencers: [],
  };
}

function limitsReachedIn({ builds }: Module): Fault[] {
  const faults = builds.flatMap(({ refusedIncludes, failed, when }): Fault[] => {
    const fault = (location: Location, message: string): Fault => ({
      ...location,
      code: "limit",
      message: message + when,
    });
    return [
      ...refusedIncludes.map(({ form, isCircular }) =>
        fault(
          form.locate(),
          isCircular
            ? "the includes are circular"
            : `the includes are nested deeper than the compiler's limit of ${MOST_INCLUDE_DEPTH}`,
        ),
      ),
      ...failed.flatMap((form) => {
        const message = limitReachedBy(form);
        return message ? fault(form.source.locate(form), message) : [];
      }),
    ];
  });
  return firstOfEach(faults, ({ path, line }) => `${path}:${line}`);
}

function limitReachedBy({ reason, name }: FailedForm): string | undefined {
  switch (reason) {
    case "endless":
      return `macro ?${name} expands without end`;
    case "huge":
      return `macro ?${name} expands past the limit of ${MOST_WORDS} tokens`;
    case "nesting":
      return `nested deeper than the limit of ${MAX_NESTING} levels`;
    default:
      return undefined;
  }
}

/** Only in the project's own build, and after a macro only if that is surely the one it gets. */
function syntaxErrorsIn({ builds: [build] }: Module): Fault[] {
  return build.failed
    .filter((form) => form.reason === "syntax" && !isSupposed(form))
    .filter(
      (form) =>
        form.lookups.length === 0 || build.knows(["formAsCompiled", "possibleMacros"], form),
    )
    .map((form) => ({
      ...form.source.locate(form),
      code: "syntax",
      message: `syntax error before: ${form.name.slice(0, 40)}`,
    }));
}
