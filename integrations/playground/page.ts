/** Ties the controls, the panes, the worker and the address together. */
import type { EditorState } from "@codemirror/state";
import { STYLES, type StyleName } from "../../src/format/options/style.js";
import { type Draft, restoreSession, saveSession } from "./drafts.js";
import { Pane } from "./editors.js";
import { element } from "./element.js";
import { EXAMPLES } from "./examples.js";
import { showMessages, showNotice } from "./messages.js";
import { decodeState, encodeState, type State, stateFrom, TABS } from "./state.js";
import type { Answer } from "./worker.js";

/** Browsers limit how often the address may change. */
const ADDRESS_PAUSE_MS = 400;

const [menu, style] = ["example", "style"].map(element<HTMLSelectElement>);
const [paper, ribbon] = ["paper", "ribbon"].map(element<HTMLInputElement>);
const worker = new Worker("worker.js");
const output = new Pane(element("output"), "Output");
const source = new Pane(element("source"), "Erlang source", onEdit);
const session = restoreSession();
/** Each draft keeps its own undo history. */
const snapshots = new WeakMap<Draft, EditorState>();
/** The fields that hold an example's width. That goes when the example's text does. */
const lentWidths = new Set<HTMLInputElement>();

let tab: State["tab"] = "result";
let addressTimer: number | undefined;
/** The worker has one question at a time. What changes meanwhile is asked next. */
let isBusy = false;
let isStale = false;

function currentState(): State {
  const width = ({ value }: HTMLInputElement) => (value === "" ? undefined : Number(value));
  return {
    source: source.text,
    style: style.value as StyleName,
    paper: width(paper),
    ribbon: width(ribbon),
    tab,
  };
}

function load(state: Partial<State>, content: string | EditorState): void {
  lentWidths.clear();
  style.value = state.style ?? "default";
  paper.value = String(state.paper ?? "");
  ribbon.value = String(state.ribbon ?? "");
  source.open(content);
  // The upgrade's tab would hide the findings that another example is there to show.
  chooseTab(state.tab ?? (tab === "upgrade" ? "result" : tab));
}

/** `state` is that of a link to it. */
function showExample(name: string, state = EXAMPLES[name]): void {
  session.current = undefined;
  load(state, state.source);
  if (state.paper === EXAMPLES[name].paper) lentWidths.add(paper);
  if (state.ribbon === EXAMPLES[name].ribbon) lentWidths.add(ribbon);
  fillMenu(name);
}

function showDraft(draft: Draft): void {
  session.current = draft;
  load(draft.state, snapshots.get(draft) ?? draft.state.source);
  fillMenu(draftName(session.drafts.indexOf(draft)));
}

function addDraft(state: State): Draft {
  const draft = { state };
  session.drafts.push(draft);
  return draft;
}

function draftName(at: number): string {
  return at === 0 ? "Your own" : `Your own ${at + 1}`;
}

/** Before there is a draft, its entry leads to an empty one. */
function fillMenu(chosen: string): void {
  const own = Array.from({ length: session.drafts.length || 1 }, (_, at) => draftName(at));
  menu.replaceChildren(...[...own, ...Object.keys(EXAMPLES)].map((name) => new Option(name)));
  menu.value = chosen;
}

/** An example that is edited becomes a new draft, so that it takes the place of no other. */
function onEdit(isReplaced: boolean): void {
  for (const field of isReplaced ? lentWidths : []) field.value = "";
  if (!session.current) {
    session.current = addDraft(currentState());
    fillMenu(draftName(session.drafts.length - 1));
  }
  refresh();
}

function showLinked(state: State): void {
  const example = Object.keys(EXAMPLES).find((name) => EXAMPLES[name].source === state.source);
  const draft = session.drafts.find((each) => each.state.source === state.source);
  if (draft) draft.state = state;
  if (example) showExample(example, state);
  else showDraft(draft ?? addDraft(state));
}

async function loadAddress(address: string): Promise<void> {
  clearTimeout(addressTimer);
  const fragment = new URL(address).hash.slice(1);
  // After a reload, the address may lack the last keystrokes.
  const isOwn = fragment === "" || (fragment === session.fragment && session.current);
  const state = isOwn ? undefined : await decodeState(fragment).catch(() => undefined);
  session.fragment = state ? fragment : session.fragment;
  if (state) showLinked(state);
  else if (session.current) showDraft(session.current);
  else showExample(Object.keys(EXAMPLES)[0]);
  if (!isOwn && !state) showNotice("That link is damaged, or cut short.");
}

async function saveAddress(): Promise<void> {
  const before = location.hash;
  const fragment = await encodeState(currentState());
  // A link that was opened meanwhile must not be overwritten.
  if (location.hash !== before) return;
  session.fragment = fragment;
  history.replaceState(null, "", `#${fragment}`);
  saveSession(session);
}

function chooseTab(chosen: State["tab"]): void {
  tab = chosen;
  for (const name of TABS) {
    element(name).setAttribute("aria-selected", String(name === tab));
    element(name).tabIndex = name === tab ? 0 : -1;
  }
  element("output").setAttribute("aria-labelledby", tab);
  output.scrollToTop();
  refresh();
}

function refresh(): void {
  if (session.current) {
    session.current.state = currentState();
    snapshots.set(session.current, source.snapshot);
  }
  showNotice("");
  element("share").textContent = "Copy link";
  clearTimeout(addressTimer);
  addressTimer = setTimeout(saveAddress, ADDRESS_PAUSE_MS);
  ask();
}

function ask(): void {
  isStale = isBusy;
  if (isBusy) return;
  isBusy = true;
  element("output").setAttribute("aria-busy", "true");
  worker.postMessage(currentState());
}

function show(answer: Answer): void {
  const { text, widths, problems } = answer;
  element("output").setAttribute("aria-busy", "false");
  if (widths) {
    paper.placeholder = String(widths.paper);
    ribbon.placeholder = String(widths.ribbon);
  }
  output.text = text;
  output.present(
    tab === "diff" || tab === "upgrade" ? "diff" : "erlang",
    tab === "result" ? widths : undefined,
  );
  source.present("erlang", widths);
  source.mark(problems);
  showMessages(answer, (problem) => source.goTo(problem));
}

worker.onmessage = ({ data }: MessageEvent<Answer>) => {
  isBusy = false;
  if (isStale) ask();
  else show(data);
};
worker.onerror = () =>
  show({ text: "", summary: "The formatter could not be loaded.", notes: [], problems: [] });

style.append(...Object.keys(STYLES).map((name) => new Option(name)));
menu.onchange = () => {
  if (menu.value in EXAMPLES) showExample(menu.value);
  else showDraft(session.drafts[menu.selectedIndex] ?? addDraft(stateFrom({ source: "" })));
};
style.oninput = refresh;
for (const field of [paper, ribbon]) {
  field.oninput = () => {
    lentWidths.delete(field);
    refresh();
  };
}
for (const name of TABS) element(name).onclick = () => chooseTab(name);
element("tabs").onkeydown = ({ key }) => {
  const at = TABS.indexOf(tab);
  const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[key];
  if (next === undefined) return;
  chooseTab(TABS.at(next) as State["tab"]);
  element(tab).focus();
};
element("share").onclick = async () => {
  await saveAddress();
  if (location.hash === "") return showNotice("The source is too large for a link.");
  try {
    await navigator.clipboard.writeText(location.href);
    element("share").textContent = "Copied";
  } catch {
    showNotice("The link is in the address bar.");
  }
};
window.onhashchange = ({ newURL }) => loadAddress(newURL);
window.onpagehide = () => saveSession(session);
window.onbeforeunload = (event) => {
  if (!saveSession(session) && session.drafts.length > 0) event.preventDefault();
};
void loadAddress(location.href);
