/** All that is learnt from one file, as plain data for threads and the cache, and as rules read it. */

import { type FunctionId, functionId } from "../analysis/ids.js";
import { isSupposed } from "../analysis/module/build-gaps.js";
import {
  declarationsIn,
  type PackedDeclaration,
  packDeclaration,
  unpackDeclaration,
} from "../analysis/module/declarations.js";
import type { Module } from "../analysis/module/module.js";
import { ambiguousIncludes, assumptionsAboutBuild } from "../analysis/module/setting-gaps.js";
import type { Include, Location } from "../analysis/preprocess/source-file.js";
import { ANY_HEADER, type ProjectFile } from "../analysis/program/project.js";
import { summarize, unknownSummary } from "../analysis/program/summarize.js";
import { ModuleSummary, type PackedSummary } from "../analysis/program/summary.js";
import { firstOfEach } from "../common/collections.js";
import type { DiagnosticCode } from "../syntax/diagnostic.js";
import { membersOf } from "../syntax/terms/term.js";
import { checkModule, type NotChecked, reasonsNotChecked } from "./check-module.js";
import type { Fix } from "./findings/fix.js";
import type { Finding, Rule } from "./findings/rule.js";
import { type IgnoreComment, ignoreCommentsIn } from "./ignore-comments.js";
import { withAssumptions } from "./rewrite/sites.js";
import { fromHank, fromOptions, fromXrefIgnores, type Silencer } from "./silencers.js";

export interface Fault extends Location {
  code: DiagnosticCode | "io";
  message: string;
}

export interface FileReport {
  /** Absent for a header. */
  module?: PackedSummary;
  declarations: PackedDeclaration[];
  lostIncludes: Include[];
  /** By rule, for those that found something. */
  findings: Record<string, Finding[] | undefined>;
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
export function reportOn(module: Module, rules: readonly Rule[]): FileReport {
  const { file, compilation, host } = module;
  const includes = module.files.flatMap((each) => each.includes);
  const ambiguous = ambiguousIncludes(includes, compilation, host);
  const assumed = assumptionsAboutBuild(compilation, ambiguous);
  const report: FileReport = {
    ...emptyReport(),
    lostIncludes: [...module.lostIncludes, ...ambiguous],
    ignores: ignoreCommentsIn(file),
    silencers: [
      ...fromOptions([...module.compilation.options, ...membersOf(module.values("compile"))]),
      ...fromHank(module.values("hank")),
    ],
  };
  if (file.kind === "header")
    return { ...report, declarations: declarationsIn(module).map(packDeclaration) };
  report.module = summarize(module);
  report.xrefSilencers = fromXrefIgnores(module.values("ignore_xref"), module.name);
  const isGrammar = file.kind === "yecc" || file.kind === "leex";
  // A rule that needs no knowledge reads syntax alone, and so can take the code of a grammar.
  for (const rule of rules.filter(({ needs }) => !isGrammar || needs.length === 0)) {
    const findings = checkModule(rule, module).map((each) =>
      each.fix && assumed.length > 0 ? { ...each, fix: assuming(each.fix, assumed) } : each,
    );
    if (findings.length > 0) report.findings[rule.name] = findings;
  }
  if (isGrammar) {
    // The rest of a grammar's module is generated, and uses what it likes.
    const generated = {
      ...report.module,
      mayExportMore: true,
      behaviourUses: [],
      lacks: ["everyUse" as const],
    };
    return {
      ...report,
      module: generated,
      notChecked: [{ cause: "grammar", text: "it is a grammar" }],
    };
  }
  const unused = declarationsIn(module).filter(({ isUsedAtHome }) => !isUsedAtHome);
  return {
    ...report,
    declarations: unused.map(packDeclaration),
    faults: [...endlessExpansionsIn(module), ...syntaxErrorsIn(module)],
    notChecked: reasonsNotChecked(module),
  };
}

/** For a file that cannot be read at all. Without a `fault`, that is no error. */
export function unreadReport(path: string, fault?: Omit<Fault, "path">): FileReport {
  return {
    ...emptyReport(),
    module: path.endsWith(".hrl") ? undefined : unknownSummary(path),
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

function endlessExpansionsIn({ builds }: Module): Fault[] {
  const faults = builds.flatMap(({ circularIncludes, failed, when }): Fault[] => [
    ...circularIncludes.map(
      (form): Fault => ({
        ...form.locate(),
        code: "limit",
        message: `the includes are circular${when}`,
      }),
    ),
    ...failed
      .filter(({ reason }) => reason === "endless")
      .map(
        ({ source, position, name }): Fault => ({
          ...source.locate(position),
          code: "limit",
          message: `macro ?${name} expands without end${when}`,
        }),
      ),
  ]);
  return firstOfEach(faults, ({ path, line }) => `${path}:${line}`);
}

/** Only in the project's own build, and after a macro only if that is surely the one it gets. */
function syntaxErrorsIn({ builds: [build] }: Module): Fault[] {
  return build.failed
    .filter((form) => form.reason === "syntax" && !isSupposed(form))
    .filter(
      (form) =>
        form.lookups.length === 0 || build.knows(["formAsCompiled", "possibleMacros"], form),
    )
    .map(({ source, position, name }) => ({
      ...source.locate(position),
      code: "syntax",
      message: `syntax error before: ${name.slice(0, 40)}`,
    }));
}
