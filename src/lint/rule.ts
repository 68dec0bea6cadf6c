/** What a rule is, and what rules have in common. Each has its page in docs/rules. */
import type { BuildView, Understood } from "../analysis/build-view.js";
import {
  CallFlag,
  type Declaration,
  type Place,
  placeIn,
  removalOf,
  type Span,
} from "../analysis/file-facts.js";
import { splitKey } from "../analysis/form-facts.js";
import type { Module } from "../analysis/module.js";
import type { CallSite, Export, ModuleFile, Project } from "../analysis/project.js";
import { isDoc, type SourceForm } from "../analysis/source-file.js";
import type { VariableFact } from "../analysis/variables.js";
import type { Position } from "../tree/nodes.js";

export interface Finding extends Place {
  message: string;
  /** The names under which an option can silence it, such as "total 1". A prefix silences it too. */
  subjects?: string[];
  /** What `--fix` deletes from the file. */
  removals?: Span[];
  /** For dead code that other dead code uses: its key, and the keys that it uses in turn. */
  key?: string;
  uses?: string[];
}

export interface Rule {
  name: string;
  /** The tool whose options and ignores it follows. */
  origin: "erl_lint" | "xref" | "hank" | "platen";
  isDefault: boolean;
  /** An error stops the compiler or the program. In a header, `dead` must hold for every includer. */
  kind: "error" | "warning" | "dead";
  inModule?(module: Module): Finding[];
  /** Whether the rest of the project gives a reason for what `inModule` found at `key`. */
  isExcused?(project: Project, file: ModuleFile, key: string): boolean;
  inProject?(project: Project): Finding[];
  /** Runs after all other rules. */
  inIgnores?(idle: readonly IdleIgnore[]): Finding[];
}

/** A rule that a comment names, and has not silenced. */
export interface IdleIgnore extends Place {
  rule: string;
  isKnown: boolean;
}

export function findingAt(form: SourceForm, position: Position, message: string): Finding {
  const use =
    form.words &&
    form.file.text[position.start - 1] === "?" &&
    form.file.text.slice(position.start, position.end);
  const macro = use ? /^\w+/.exec(use)?.[0] : undefined;
  return {
    ...placeIn(form, position),
    message: macro ? `${message}, in the expansion of ?${macro}` : message,
  };
}

/** What `find` reports in each build that can be compiled, once, with the first build that has it. */
export function inSureBuilds(
  module: Module,
  find: (build: BuildView, forms: Understood[]) => Finding[],
): Finding[] {
  const found = new Map<string, Finding>();
  for (const build of module.builds.filter(({ isSure }) => isSure)) {
    for (const finding of find(build, build.sureForms)) {
      const id = `${finding.path}:${finding.line}:${finding.column}:${finding.message}`;
      if (!found.has(id)) found.set(id, { ...finding, message: finding.message + build.when });
    }
  }
  return [...found.values()];
}

export function variableFindings(
  module: Module,
  problem: VariableFact["problem"],
  describe: (fact: VariableFact) => string,
): Finding[] {
  return inSureBuilds(module, (_, forms) =>
    forms
      .filter(({ facts }) => facts.variables.length > 0)
      .flatMap(({ form, facts }) =>
        facts.variables
          .filter((fact) => fact.problem === problem)
          .map((fact) => findingAt(form, fact.position, describe(fact))),
      ),
  );
}

/** The deletion of `forms` and of their docs. Nothing unless all are the module's own to delete. */
export function removalWithDocs(module: Module, forms: readonly SourceForm[]): Span[] | undefined {
  const all = module.file.forms;
  const spans = forms.map((form) => (form.file === module.file ? removalOf(form) : undefined));
  for (const form of forms) {
    for (let at = all.indexOf(form) - 1; at >= 0 && isDoc(all[at]); at--)
      spans.push([all[at].commentsStart, all[at].position.end]);
  }
  return spans.includes(undefined) ? undefined : (spans as Span[]);
}

export function subjectOfKey(key: string): string {
  return splitKey(key).join(" ");
}

export function atDeclaration(
  { path, line, column, name, detail, removal }: Declaration,
  message: string,
): Finding {
  const subjects = [detail === undefined ? name : `${name} ${detail}`];
  return { path, line, column, message, subjects, removals: removal && [removal] };
}

/** `?NAME`, `?NAME/2` or `#record`. */
export function shown({ key }: Declaration): string {
  return key.replace(/\/none$/, "");
}

/** xref's ignores name the caller or the callee. */
export function atCall(
  { path, line, column, file, caller, module, key, flags }: CallSite,
  message: string,
): Finding {
  const subjects = [
    `${module} ${subjectOfKey(key)}`,
    `${file.module.name} ${subjectOfKey(caller)}`,
  ];
  const when = flags & CallFlag.Elsewhere ? " (when another branch is on)" : "";
  return { path, line, column, message: message + when, subjects };
}

export function atExport({ file, key, path, line, column }: Export, predicate: string): Finding {
  const { name } = file.module;
  return {
    path,
    line,
    column,
    message: `${name}:${key} ${predicate}`,
    subjects: [`${name} ${subjectOfKey(key)}`],
  };
}

/** The first call to each function. */
export function firstCalls(calls: Iterable<CallSite>): CallSite[] {
  const first = new Map<string, CallSite>();
  for (const call of calls) {
    if (!first.has(`${call.module}:${call.key}`)) first.set(`${call.module}:${call.key}`, call);
  }
  return [...first.values()];
}
