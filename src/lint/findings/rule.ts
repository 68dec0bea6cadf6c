/** What a rule is. CONTRIBUTING.md shows how to add one. */

import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import type { FunctionId } from "../../analysis/ids.js";
import type { Location, Span } from "../../analysis/locations.js";
import type { Build } from "../../analysis/module/build.js";
import type { Knowledge, Reason } from "../../analysis/module/knowledge.js";
import type { Module } from "../../analysis/module/module.js";
import type { ExpandedForm, Expansion } from "../../analysis/preprocess/source-file.js";
import type { Project } from "../../analysis/program/project.js";
import type { ModuleSummary } from "../../analysis/program/summary.js";
import type { Node } from "../../tree/nodes.js";
import type { NodeType } from "../../tree/shapes.js";
import type { Fix } from "./fix.js";

/** What a finding is about, from the general to the particular, such as `["shop", "total", 1]`. */
export type Subject = readonly (string | number)[];

export interface Statement {
  message: string;
  /** The names under which an option can silence it. The start of one silences it too. */
  subjects?: Subject[];
  fix?: Fix;
  /** Why there is no fix, where its rule has one for other findings. It follows the word "since". */
  whyNoFix?: string;
  /** Names code that several modules share. Its fix counts only if all its findings have the same. */
  sharedCode?: string;
  /** The function or type of its module that it is about, for `isJustified` and for `uses`. */
  about?: FunctionId;
  /** What this dead code uses. If it is silenced, that is alive; if that is deleted, it goes too. */
  uses?: FunctionId[];
  /** The module that it takes for OTP's. It is dropped if the project or a dependency has a namesake. */
  otpModule?: string;
  /** A rule that reports the same code. It is dropped if that one runs too. */
  yieldsTo?: string;
}

/** What a rule says of a form. Without `at`, it stands where the form's own span says. */
export interface FormFinding extends Statement {
  form: Expansion;
  at?: Span;
  /** For a rule that checks a whole module: the `when` of the build in which it was found. */
  when?: string;
}

export interface Finding extends Statement, Location {
  /** Whether a comment anywhere in the file silences it. */
  isAboutWholeFile?: boolean;
  /** From `checkProject`: why it may be wrong. Unless it is silenced, it is then told as something not checked. */
  doubt?: Reason;
}

export type ReportOnForm = (finding: FormFinding) => void;
/** The finding is dropped if `module` lacks what the rule needs. By default that is the one at its path. */
export type ReportOnProject = (finding: Finding, module?: ModuleSummary) => void;

/** A rule that a comment names, and has not silenced. */
export interface IdleIgnore extends Location {
  rule: string;
  isKnown: boolean;
}

/** What users have written to keep the linter quiet. */
export interface Silence {
  hides(rule: string, finding: Finding): boolean;
  /** Complete only for a rule that `runsLast`. */
  idleIgnores(): IdleIgnore[];
}

export type NodeOfType<Type extends NodeType> = Extract<Node, { type: Type }>;

export type NodeCheck<Found extends Node> = (
  node: Found,
  tree: FormTree,
) => (Statement & { at: Node }) | undefined;

/** Made by `searchFor`. */
export interface Search {
  types: readonly NodeType[];
  finds(node: Node, tree: FormTree): boolean;
  /** Gets all that `finds` took in one module. */
  report(found: readonly Placed[], module: Module, report: ReportOnForm): void;
}

/** A rule has the narrowest of the ways to check a module that will do, and may add `checkProject`. */
export interface Rule {
  name: string;
  /** The tool whose options and ignores it follows. */
  origin: "erl_lint" | "xref" | "hank" | "platen";
  isDefault: boolean;
  /**
   * An `error` stops the compiler or the program. That and a `warning` count if any build has them.
   * What is `dead` must be so in every build, and in a header for every module that includes it.
   */
  kind: "error" | "warning" | "dead";
  /** It does not run on a form, a build or a module of which any of this is not known. */
  needs: readonly Knowledge[];
  /** Without this it runs and finds less, which the report must say all the same. */
  partlyNeeds?: readonly Knowledge[];
  /** Makes it a rule of `platen upgrade`: the first release whose compiler warns about what it finds, or refuses that. */
  upgrade?: { from: number };
  /** Whether the compiler warns about it only under the option `warn_NAME`. */
  needsOption?: boolean;

  /** Runs on each node of these types, in each way in which a build expands a function or a record. */
  checkNode?: { [Type in NodeType]?: NodeCheck<NodeOfType<Type>> };
  /** Finds nodes in all branches, and in code that no build can expand. It may rewrite them. */
  search?: Search;
  /** Runs on each way in which a build expands a form. */
  checkForm?(form: ExpandedForm, report: ReportOnForm, module: Module): void;
  /** Runs on each build. */
  checkBuild?(build: Build, report: ReportOnForm, module: Module): void;
  /** Runs once, on the forms of all branches. */
  checkModule?(module: Module, report: ReportOnForm): void;
  /** Runs after all modules are read, on their summaries. */
  checkProject?(project: Project, report: ReportOnProject, silence: Silence): void;

  /** What `checkProject` passes over in a module for want of knowledge about other modules. */
  notCheckedIn?(project: Project, module: ModuleSummary): Reason | undefined;
  /** Whether the rest of the project gives a reason for what was found `about` a function. */
  isJustified?(project: Project, module: ModuleSummary, about: FunctionId): boolean;
  /** Whether what it calls dead is so in a public header too, which other projects may include. */
  judgesPublicHeaders?: boolean;
  runsLast?: boolean;
  /** Whether `checkProject` needs local or implied calls, which a summary has only for a call graph. */
  readsCallGraph?: boolean;
  /** Whether its fixes follow calls into the project's other modules. */
  followsCalls?: boolean;
}

/** Whether it needs the trees of a module, which are then kept as they are read. */
export function readsSyntax({ checkNode, search }: Rule): boolean {
  return checkNode !== undefined || search !== undefined;
}

export function checksModules(rule: Rule): boolean {
  return readsSyntax(rule) || !!(rule.checkForm ?? rule.checkBuild ?? rule.checkModule);
}
