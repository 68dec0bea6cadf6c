import { stdout } from "../streams.js";
import { type Report, summarize } from "./report.js";

export function reportAsJson({ results }: Report): void {
  const files = results.map(({ path, status, keptForms, problems, verdicts, diff }) => ({
    path,
    status,
    keptForms,
    verdicts,
    diagnostics: problems.map(({ sourceLine: _, ...diagnostic }) => diagnostic),
    diff: diff && new TextDecoder().decode(diff),
  }));
  const json = JSON.stringify({ files, summary: summarize(results) }, undefined, 2);
  stdout.write(`${escapeControls(json)}\n`);
}

/** Those that `JSON.stringify` leaves raw. */
function escapeControls(json: string): string {
  return json.replace(
    /[\x7f-\x9f\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
