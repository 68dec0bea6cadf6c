/** What becomes of each message that the new compiler gives and the old one does not. */
import { readFileSync } from "node:fs";
import { diffArrays } from "diff";
import { addTo, firstOfEach, indexBy } from "../../../src/common/collections.js";
import { memoized } from "../../../src/common/memoized.js";
import { RULES } from "../../../src/lint/rules.js";
import type { Compilations, Message } from "./compiler.js";

/** A finding that `platen upgrade` leaves. */
export interface Listed {
  path: string;
  line: number;
  endLine?: number;
  code: string;
}

export interface Tally {
  before: number;
  /** The rule of each finding that lists one. */
  listed: string[];
  /** Those that a listed error causes, by keeping the compiler from reading a form. */
  following: number;
  missed: Message[];
}

export interface Evidence {
  /** By the old compiler, for each module of which the new one says anything. */
  old: Compilations;
  before: Compilations;
  after: Compilations;
  /** The old text of each file that changed. */
  originals: ReadonlyMap<string, string>;
  listed: readonly Listed[];
}

const READS_FORMS = ["erl_scan", "epp", "erl_parse"];
const keyOf = ({ path, line, kind }: Message) => `${path}:${line}:${kind}`;

/** By kind. A message in a header counts once, however many modules include that. */
export function tallyNews({ old, before, after, originals, listed }: Evidence): Map<string, Tally> {
  const tallies = new Map<string, Tally>();
  const tallyOf = ({ kind }: Message) => {
    const tally = tallies.get(kind) ?? { before: 0, listed: [], following: 0, missed: [] };
    tallies.set(kind, tally);
    return tally;
  };
  const oldLinesIn = memoized((path: string) => {
    const text = originals.get(path);
    return text === undefined ? undefined : oldLines(text, readFileSync(path, "latin1"));
  });
  const newsIn = (all: Compilations, linesOf: (message: Message) => number[]) =>
    [...all].map(([module, { messages }]) => {
      const known = new Set(old.get(module)?.messages.map(keyOf));
      return messages.filter(
        (each) => !linesOf(each).some((line) => known.has(keyOf({ ...each, line }))),
      );
    });
  const had = newsIn(before, ({ line }) => [line]);
  for (const message of firstOfEach(had.flat(), keyOf)) tallyOf(message).before++;

  const left = newsIn(after, ({ path, line }) => oldLinesIn(path)?.[line] ?? [line]);
  const findingsIn = indexBy(listed, ({ path }) => [path]);
  const seen = new Set<string>();
  for (const messages of left) {
    const ruleOf = (message: Message) => listingRule(message, messages, findingsIn);
    const unread = messages.filter(({ isError, pass }) => isError && READS_FORMS.includes(pass));
    const lacksForms = unread.length > 0 && unread.every(ruleOf);
    for (const message of messages) {
      if (seen.size === seen.add(keyOf(message)).size) continue;
      const [rule, tally] = [ruleOf(message), tallyOf(message)];
      if (rule !== undefined) tally.listed.push(rule);
      else if (lacksForms && /^(undefined|unused|spec_fun)/.test(message.kind)) tally.following++;
      else tally.missed.push(message);
    }
  }
  return tallies;
}

/** A rule with the name of a kind of message must list that kind, and lists no other on the line. */
function listingRule(
  { path, line, kind, pass }: Message,
  others: readonly Message[],
  findingsIn: ReadonlyMap<string, readonly Listed[]>,
): string | undefined {
  const codes = (findingsIn.get(path) ?? [])
    .filter((each) => each.line <= line && line <= (each.endLine ?? each.line))
    .map(({ code }) => code);
  if (RULES.some(({ name, upgrade }) => upgrade && name === kind))
    return codes.find((code) => code === kind);
  const isTaken = (code: string) =>
    others.some(
      (each) =>
        each.path === path &&
        each.line === line &&
        each.kind === code &&
        // What the scanner objects to, the parser may then stop at.
        !(pass === "erl_parse" && READS_FORMS.includes(each.pass)),
    );
  return codes.find((code) => !isTaken(code));
}

/** For each line of the new text, the lines of the old one that it may come from. */
function oldLines(oldText: string, newText: string): number[][] {
  const origins = new Map<number, number[]>();
  let [oldLine, newLine] = [1, 1];
  let removed: number[] = [];
  for (const change of diffArrays(oldText.split("\n"), newText.split("\n"))) {
    if (!change.added && !change.removed) removed = [];
    for (const _ of change.value) {
      if (change.removed) removed.push(oldLine++);
      else if (change.added) origins.set(newLine++, removed);
      else addTo(origins, newLine++, oldLine++);
    }
  }
  return Array.from({ length: newLine }, (_, line) => origins.get(line) ?? [line]);
}
