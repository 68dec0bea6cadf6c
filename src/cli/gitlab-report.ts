/** The report that GitLab's code quality reads. */
import type { PlacedProblem } from "./placed-problems.js";

export function codeQualityReport(problems: PlacedProblem[]) {
  return problems.map(({ path, line = 1, code, message, severity, fingerprint }) => ({
    description: message,
    check_name: code,
    fingerprint,
    severity: severity === "error" ? "major" : "minor",
    location: { path, lines: { begin: line } },
  }));
}
