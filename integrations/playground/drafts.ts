/** The visitor's own texts. They last as long as the browser's tab, whatever is shown meanwhile. */
import { type State, stateFrom } from "./state.js";

const KEY = "platen-drafts";

export interface Draft {
  state: State;
}

export interface Session {
  drafts: Draft[];
  /** Nothing while an example is shown. */
  current?: Draft;
  /** What the page last read or wrote after `#`. The drafts may be newer. */
  fragment: string;
}

/** False if the browser stores nothing, or not that much. */
export function saveSession({ drafts, current, fragment }: Session): boolean {
  const states = drafts.map(({ state }) => state);
  try {
    const at = current && drafts.indexOf(current);
    sessionStorage.setItem(KEY, JSON.stringify({ states, at, fragment }));
    return true;
  } catch {
    return false;
  }
}

export function restoreSession(): Session {
  try {
    const { states, at, fragment } = JSON.parse(sessionStorage.getItem(KEY) ?? "");
    const drafts: Draft[] = states.map((each: Record<string, unknown>) => ({
      state: stateFrom(each),
    }));
    return { drafts, current: drafts[at], fragment };
  } catch {
    return { drafts: [], fragment: "" };
  }
}
