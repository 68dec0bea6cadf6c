/** What users have written for the compiler, xref and Hank to keep them quiet, in one form. */
import { isTuple, membersOf, nameOf, type Term, tupleOf } from "../syntax/terms/term.js";
import type { Finding, Rule } from "./findings/rule.js";
import type { Obsolescence } from "./rewrite/obsolete-calls.js";
import { RULES } from "./rules.js";

export interface Silencer {
  rule: string;
  /** The start of the subjects that it silences. Empty for the whole rule. */
  subject: string[];
}

const namesFrom = (origin: Rule["origin"]) =>
  RULES.filter((rule) => rule.origin === origin).map(({ name }) => name);
const XREF_RULES = [...namesFrom("xref"), "unused_function", "unreachable_exports"];
const RULES_OF_OTP_CALLS = ["replaced_function_calls", "unavailable_function_calls"];
const HANK_RULES = namesFrom("hank");

/** The compiler's warnings whose rules have other names. */
const RULES_OF_WARNINGS = new Map([
  ["deprecated_function", ["deprecated_function_calls", "deprecated_functions"]],
  ["behaviours", ["undefined_behaviour_func"]],
  ["format", ["format_string"]],
]);

/** For a finding of the silencer's rule. */
export function silences({ subject }: Silencer, { subjects = [] }: Finding): boolean {
  return (
    subject.length === 0 ||
    subjects.some((each) => subject.every((part, at) => at < each.length && `${each[at]}` === part))
  );
}

/** `nowarn_unused_vars`, `{nowarn_unused_function, [{f, 1}]}` and their kin. */
export function fromOptions(options: readonly Term[]): Silencer[] {
  return options.flatMap((option) => {
    const [name, subjects] = isTuple(option) ? option.items : [option];
    const warning = /^nowarn_(.*)/.exec(nameOf(name))?.[1];
    if (warning === undefined) return [];
    const ofOtpCalls = (state: Obsolescence["state"]) =>
      withSubjects(RULES_OF_OTP_CALLS, subjects).map(({ rule, subject }) => ({
        rule,
        subject: [state, ...subject],
      }));
    if (warning === "removed") return ofOtpCalls("removed");
    if (warning === "deprecated_type") return withSubjects([warning], "deprecated");
    const own = withSubjects(RULES_OF_WARNINGS.get(warning) ?? [warning], subjects);
    return warning === "deprecated_function" ? [...own, ...ofOtpCalls("deprecated")] : own;
  });
}

/** `xref_ignores`, or the `-ignore_xref` of `module`. */
export function fromXrefIgnores(ignores: Term, module?: string): Silencer[] {
  const qualified = membersOf(ignores).map((each) =>
    module !== undefined && isTuple(each) && each.items.length === 2
      ? tupleOf(module, ...each.items)
      : each,
  );
  return withSubjects(XREF_RULES, qualified);
}

/** The value of `-hank`, or the rules and the details of one entry of Hank's `ignore`. */
export function fromHank(value: Term, details?: Term): Silencer[] {
  return membersOf(value).flatMap((entry) => {
    if (isTuple(entry)) return fromHank(entry.items[0], entry.items[1]);
    const rules = entry === "ignore" || entry === "all" ? HANK_RULES : [nameOf(entry)];
    const isWhole = details === "all" || (Array.isArray(details) && details.length === 0);
    // To Hank, a record that nothing uses has unused fields.
    const kin = rules.includes("unused_record_fields") ? ["unused_record"] : [];
    return withSubjects([...rules, ...kin], isWhole ? undefined : details);
  });
}

function withSubjects(rules: readonly string[], subjects: Term | undefined): Silencer[] {
  const all = subjects === undefined ? [[]] : membersOf(subjects).map(partsOf);
  return rules.flatMap((rule) => all.map((subject) => ({ rule, subject })));
}

/** `{Name, Arity}`, `{Module, Name, Arity}`, a bare name and so on. */
function partsOf(term: Term): string[] {
  return isTuple(term) && term.items.length > 0 ? term.items.flatMap(partsOf) : [nameOf(term)];
}
