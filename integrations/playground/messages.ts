/** What stands below the panes: the summary, the notes, and the errors and findings. */
import { element } from "./element.js";
import type { Answer, Problem } from "./worker.js";

/** More would slow down typing, so the rest is listed on request. */
const MOST_LISTED = 200;

export function showMessages(
  { summary, notes, problems }: Answer,
  goTo: (problem: Problem) => void,
): void {
  function listItem(problem: Problem): HTMLElement {
    const item = document.createElement("li");
    const button = item.appendChild(document.createElement("button"));
    button.className = problem.severity;
    button.textContent = `${problem.line}:${problem.column} ${problem.message} [${problem.code}]`;
    button.onclick = () => goTo(problem);
    return item;
  }

  function list(most: number): void {
    const items = document.createDocumentFragment();
    for (const problem of problems.slice(0, most)) items.append(listItem(problem));
    element("problems").replaceChildren(items);
    const isCut = problems.length > most;
    const count = `${problems.length} to look at${isCut ? `, of which ${most} are listed.` : ":"}`;
    element("count").textContent = problems.length === 0 ? "" : count;
    element("all").hidden = !isCut;
  }

  list(MOST_LISTED);
  element("all").onclick = () => list(problems.length);
  element("summary").textContent = summary;
  element("notes").textContent = notes.join(" ");
}

/** Stands before the summary until it is replaced. */
export function showNotice(text: string): void {
  element("notice").textContent = text;
}
