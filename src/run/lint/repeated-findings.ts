/** Some of xref's rules come in pairs: one finds each call, the other each function that is called. */
import type { LintDiagnostic } from "./lint-paths.js";

const RULE_FOR_CALLS = new Map([
  ["undefined_functions", "undefined_function_calls"],
  ["deprecated_functions", "deprecated_function_calls"],
]);

/** Of one file's findings. Where both rules found a call, one finding has both in its `code`. */
export function withoutRepeats(findings: readonly LintDiagnostic[]): LintDiagnostic[] {
  const merged = new Map(findings.map((finding) => [finding, finding]));
  for (const repeat of findings) {
    const call = callRepeatedBy(repeat, findings);
    if (!call) continue;
    merged.set(call, { ...call, code: `${call.code}, ${repeat.code}` });
    merged.delete(repeat);
  }
  return [...merged.values()];
}

export function isRepeat(finding: LintDiagnostic, findings: readonly LintDiagnostic[]): boolean {
  return callRepeatedBy(finding, findings) !== undefined;
}

function callRepeatedBy(
  repeat: LintDiagnostic,
  findings: readonly LintDiagnostic[],
): LintDiagnostic | undefined {
  const rule = RULE_FOR_CALLS.get(repeat.code);
  return rule === undefined
    ? undefined
    : findings.find((each) => each.code === rule && isSameCall(each, repeat));
}

/** The calls in a macro share its place, so the callee counts too. Each message starts with it. */
function isSameCall(a: LintDiagnostic, b: LintDiagnostic): boolean {
  const calleeOf = ({ message }: LintDiagnostic) => /^.*?\/\d+/.exec(message)?.[0];
  return a.line === b.line && a.column === b.column && calleeOf(a) === calleeOf(b);
}
