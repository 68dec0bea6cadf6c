/** Some of xref's rules come in pairs: one finds each call, the other each function that is called. */
import { indexBy } from "../../common/collections.js";
import type { LintDiagnostic } from "./lint-paths.js";

const RULE_FOR_CALLS = new Map([
  ["undefined_functions", "undefined_function_calls"],
  ["deprecated_functions", "deprecated_function_calls"],
]);

/** Of one file's findings. Where both rules found a call, one finding has both in its `code`. */
export function withoutRepeats(findings: readonly LintDiagnostic[]): LintDiagnostic[] {
  const merged = new Map(findings.map((finding) => [finding, finding]));
  for (const [repeat, call] of repeatsIn(findings)) {
    merged.set(call, { ...call, code: `${call.code}, ${repeat.code}` });
    merged.delete(repeat);
  }
  return [...merged.values()];
}

/** For each finding that only repeats one about a call: that one. */
export function repeatsIn(
  findings: readonly LintDiagnostic[],
): Map<LintDiagnostic, LintDiagnostic> {
  const rulesForCalls = [...RULE_FOR_CALLS.values()];
  const calls = indexBy(findings, (each) =>
    rulesForCalls.includes(each.code) ? [keyOf(each, each.code)] : [],
  );
  const repeats = new Map<LintDiagnostic, LintDiagnostic>();
  for (const finding of findings) {
    const rule = RULE_FOR_CALLS.get(finding.code);
    const call = rule && calls.get(keyOf(finding, rule))?.[0];
    if (call) repeats.set(finding, call);
  }
  return repeats;
}

/** The calls in a macro share its place, so the callee counts too. Each message starts with it. */
function keyOf({ line, column, message }: LintDiagnostic, rule: string): string {
  return `${rule} ${line}:${column} ${/^.*?\/\d+/.exec(message)?.[0]}`;
}
