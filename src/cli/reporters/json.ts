import { stdout } from "../streams.js";
import { type Report, summarize } from "./report.js";

export function reportAsJson({ results }: Report): void {
  const files = results.map(({ path, status, keptForms, problems, diff }) => ({
    path,
    status,
    keptForms,
    diagnostics: problems.map(({ sourceLine: _, ...diagnostic }) => diagnostic),
    diff: diff && new TextDecoder().decode(diff),
  }));
  stdout.write(`${JSON.stringify({ files, summary: summarize(results) }, undefined, 2)}\n`);
}
