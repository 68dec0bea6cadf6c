/** xref's ready-made analyses that only inform, such as `{module_use, shop}`, each as a query. */
import { isTuple, type Term } from "../syntax/terms/term.js";
import { lineOfTerm } from "./answers.js";

const LEVELS = new Map([
  ["", ["E", "Fun"]],
  ["module_", ["ME", "Mod"]],
  ["application_", ["AE", "App"]],
]);

/** Nothing if the term is no such analysis. */
export function queryOfAnalysis(term: Term): string | undefined {
  const [name, subject] = isTuple(term) && term.items.length === 2 ? term.items : [];
  const [, prefix, direction] =
    /^(\w*?)(call|use)$/.exec(typeof name === "string" ? name : "") ?? [];
  const [edges, level] = LEVELS.get(prefix) ?? [];
  if (edges === undefined) return undefined;
  const vertices = `[${[subject].flat().map(lineOfTerm).join(", ")}] : ${level}`;
  return direction === "call"
    ? `range (${edges} | ${vertices})`
    : `domain (${edges} || ${vertices})`;
}
