/** What users have written for the compiler, xref and Hank to keep them quiet, in one form. */
import { subjectOf } from "../analysis/build-view.js";
import { membersOf } from "../analysis/form-facts.js";
import { type Term, Tuple } from "../common/term.js";
import type { Finding } from "./rule.js";
import { RULES } from "./rules.js";

export interface Silencer {
  rule: string;
  /** Without one, it silences the whole rule. */
  subject?: string;
}

const XREF_RULES = [
  ...RULES.filter(({ origin }) => origin === "xref").map(({ name }) => name),
  "unused_function",
  "unreachable_exports",
];
const HANK_RULES = RULES.filter(({ origin }) => origin === "hank").map(({ name }) => name);

export function silences(
  { rule, subject }: Silencer,
  ruleName: string,
  { subjects = [] }: Finding,
): boolean {
  return (
    rule === ruleName &&
    (subject === undefined || subjects.some((each) => `${each} `.startsWith(`${subject} `)))
  );
}

/** `nowarn_unused_vars`, `{nowarn_unused_function, [{f, 1}]}` and their kin. */
export function fromOptions(options: readonly Term[]): Silencer[] {
  return options.flatMap((option) => {
    const [name, subjects] = option instanceof Tuple ? option.items : [option];
    const warning = /^nowarn_(.*)/.exec(String(name))?.[1];
    if (warning === undefined) return [];
    const rules =
      warning === "deprecated_function"
        ? ["deprecated_function_calls", "deprecated_functions"]
        : [warning];
    return withSubjects(rules, subjects);
  });
}

/** `xref_ignores`, or the `-ignore_xref` of `module`. */
export function fromXrefIgnores(ignores: Term, module?: string): Silencer[] {
  const qualified = membersOf(ignores).map((each) =>
    module !== undefined && each instanceof Tuple && each.items.length === 2
      ? new Tuple([module, ...each.items])
      : each,
  );
  return withSubjects(XREF_RULES, qualified);
}

/** The value of `-hank`, or the rules and the details of one entry of Hank's `ignore`. */
export function fromHank(value: Term, details?: Term): Silencer[] {
  return membersOf(value).flatMap((entry) => {
    if (entry instanceof Tuple) return fromHank(entry.items[0], entry.items[1]);
    const rules = entry === "ignore" || entry === "all" ? HANK_RULES : [String(entry)];
    const isWhole = details === "all" || (Array.isArray(details) && details.length === 0);
    // To Hank, a record that nothing uses has unused fields.
    const kin = rules.includes("unused_record_fields") ? ["unused_record"] : [];
    return withSubjects([...rules, ...kin], isWhole ? undefined : details);
  });
}

function withSubjects(rules: readonly string[], subjects: Term | undefined): Silencer[] {
  if (subjects === undefined) return rules.map((rule) => ({ rule }));
  return rules.flatMap((rule) =>
    membersOf(subjects).map((each) => ({ rule, subject: subjectOf(each) })),
  );
}
