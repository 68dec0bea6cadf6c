/** The sentences that say what was done with the text, and what was not. */
import { type Diagnostic, stopsFormatting } from "../../src/syntax/diagnostic.js";
import type { Linted, Upgraded } from "./linting.js";

export function aboutFormatting(diagnostics: readonly Diagnostic[], isChanged: boolean): string {
  const stop = diagnostics.find((each) => stopsFormatting(each) || each.code === "template");
  if (stop) return `Not formatted: ${stop.message}.`;
  const kept = diagnostics.filter(({ code }) => code === "syntax" || code === "unparsed-macro");
  if (kept.length === 0)
    return isChanged ? "Formatted, and checked to be the same program." : "Nothing changes.";
  const forms = kept.length === 1 ? `line ${kept[0].line}` : `${kept.length} places`;
  return `${isChanged ? "Partly" : "Not"} formatted: the code at ${forms} cannot be parsed, and is kept as written.`;
}

export function aboutUpgrade({ findings, faults, gaps, left, silenced }: Upgraded): string {
  if (faults.length > 0) return "Not upgraded: mend the error first.";
  const hidden = silenced > 0 ? ` A nowarn option or a comment silences ${silenced}.` : "";
  if (findings.length === 0) {
    const scope = gaps.length > 0 ? " in what could be checked" : "";
    return `There is nothing ${silenced > 0 ? "else " : ""}to upgrade${scope}.${hidden}`;
  }
  const mended = Math.max(0, findings.length - left);
  return `For OTP 29: ${mended} mended, ${left} left for you.${hidden}`;
}

export function aboutGaps({ gaps }: Linted): string[] {
  return gaps.length === 0 ? [] : [`Not fully checked: ${gaps.join("; ")}.`];
}
