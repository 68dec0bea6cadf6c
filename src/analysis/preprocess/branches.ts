/** The conditions that enclose each form of a file, whatever a build makes of them. */
import { memoizedWeakly } from "../../common/memoized.js";
import type { SourceFile, SourceForm } from "./source-file.js";

/** What lies between two directives of one condition. */
export interface Branch {
  /** The test that switches it on. Absent after `-else`. */
  test: SourceForm | undefined;
  /** The tests of the branches before it, all of which must fail. */
  earlier: readonly SourceForm[];
}

/** The outermost first. The directives of a condition lie outside its branches. */
export function branchesAround(form: SourceForm): readonly Branch[] {
  return branchesIn(form.file).get(form) ?? [];
}

const branchesIn = memoizedWeakly(({ forms }: SourceFile) => {
  const branches = new Map<SourceForm, readonly Branch[]>();
  let open: readonly Branch[] = [];
  for (const form of forms) {
    const { directive = "" } = form;
    const ended = ["elif", "else", "endif"].includes(directive) ? open.at(-1) : undefined;
    if (ended) open = open.slice(0, -1);
    if (open.length > 0) branches.set(form, open);
    if (!["ifdef", "ifndef", "if", "elif", "else"].includes(directive)) continue;
    const earlier = ended?.test ? [...ended.earlier, ended.test] : [];
    open = [...open, { test: directive === "else" ? undefined : form, earlier }];
  }
  return branches;
});

/** The macros that a directive tests or undefines. */
export function macrosNamedBy(form: SourceForm): string[] {
  const { directive, macroName = "" } = form;
  if (directive === "if" || directive === "elif") return form.macrosInCondition();
  return directive === "ifdef" || directive === "ifndef" || directive === "undef"
    ? [macroName]
    : [];
}

/** The `-ifndef` round all of a header that keeps it from being read twice. */
export function includeGuardOf({ forms, macros }: SourceFile): SourceForm | undefined {
  const [first] = forms;
  const isGuard =
    first?.directive === "ifndef" &&
    macros.has(first.macroName ?? "") &&
    forms.slice(1, -1).every((form) => branchesAround(form)[0]?.test === first);
  return isGuard ? first : undefined;
}
