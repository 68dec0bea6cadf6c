/** Ties the controls, the panes, the worker and the address together. */
import { STYLES, type StyleName } from "../../src/format/options/style.js";
import { Pane } from "./editors.js";
import { EXAMPLES } from "./examples.js";
import { decodeState, encodeState, type State, TABS } from "./state.js";
import type { Answer, Problem } from "./worker.js";

const MOST_LISTED = 200;
/** Browsers limit how often the address may change. */
const ADDRESS_PAUSE_MS = 400;

const element = <Kind extends HTMLElement>(id: string) => document.getElementById(id) as Kind;
const [example, style] = ["example", "style"].map(element<HTMLSelectElement>);
const [paper, ribbon] = ["paper", "ribbon"].map(element<HTMLInputElement>);
const status = element("status");
const worker = new Worker("worker.js");
const output = new Pane(element("output"), "Output");
const source = new Pane(element("source"), "Erlang source", () => {
  example.value = "";
  refresh();
});

let tab: State["tab"] = "result";
let addressTimer: number | undefined;
/** The worker has one question at a time. What changes meanwhile is asked next. */
let isBusy = false;
let isStale = false;
/** Stays in the status line until the next change. */
let notice = "";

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

function load(state: Partial<State>): void {
  style.value = state.style ?? "default";
  paper.value = String(state.paper ?? "");
  ribbon.value = String(state.ribbon ?? "");
  source.text = state.source ?? "";
  source.scrollToTop();
  chooseTab(state.tab ?? tab);
}

function loadExample(name: string): void {
  load(EXAMPLES[name]);
  example.value = name;
}

async function loadAddress(): Promise<void> {
  const fragment = location.hash.slice(1);
  const state = fragment === "" ? undefined : await decodeState(fragment).catch(() => undefined);
  if (state) load(state);
  else if (source.text === "") loadExample(Object.keys(EXAMPLES)[0]);
  else refresh();
  if (fragment !== "" && !state) notice = "That link is damaged, or cut short. ";
}

async function saveAddress(): Promise<void> {
  history.replaceState(null, "", `#${await encodeState(currentState())}`);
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
  notice = "";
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
  element("output").setAttribute("aria-busy", "false");
  if ("fault" in answer) {
    status.textContent = notice + answer.fault;
    output.text = "";
    return;
  }
  const { text, summary, widths, problems } = answer;
  paper.placeholder = String(widths.paper);
  ribbon.placeholder = String(Math.min(widths.paper, widths.ribbon));
  output.text = text;
  output.present(
    tab === "diff" || tab === "upgrade" ? "diff" : "erlang",
    tab === "result" ? widths : undefined,
  );
  source.present("erlang", widths);
  source.mark(problems);
  element("problems").replaceChildren(...problems.slice(0, MOST_LISTED).map(listItem));
  const count = problems.length === 0 ? "" : ` ${problems.length} to look at:`;
  status.textContent = notice + summary + count;
}

function listItem(problem: Problem): HTMLElement {
  const item = document.createElement("li");
  const button = item.appendChild(document.createElement("button"));
  button.className = problem.severity;
  button.textContent = `${problem.line}:${problem.column} ${problem.message} [${problem.code}]`;
  button.onclick = () => source.goTo(problem);
  return item;
}

worker.onmessage = ({ data }: MessageEvent<Answer>) => {
  isBusy = false;
  if (isStale) ask();
  else show(data);
};
worker.onerror = () => show({ fault: "The formatter could not be loaded." });

example.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
style.append(...Object.keys(STYLES).map((name) => new Option(name)));
example.onchange = () => example.value && loadExample(example.value);
for (const control of [style, paper, ribbon]) control.oninput = refresh;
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
  try {
    await navigator.clipboard.writeText(location.href);
    element("share").textContent = "Copied";
  } catch {
    status.textContent = "The link is in the address bar.";
  }
};
window.onhashchange = loadAddress;
void loadAddress();
