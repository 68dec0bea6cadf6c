/**
 * The findings that a project has accepted for now. An entry names a finding by its file, its form, its
 * rule and what its message states, and never by a line, so that it outlives edits round it.
 */
import { countBelow } from "../analysis/locations.js";
import { argumentEnds } from "../analysis/preprocess/macros.js";
import { indexBy, reachable } from "../common/collections.js";
import { Byte } from "../syntax/characters.js";
import { atomValue } from "../syntax/literals.js";
import { scanForm } from "../syntax/scanner.js";
import type { Source } from "../syntax/source/kind.js";
import { Preamble } from "../syntax/source/preamble.js";
import { Token } from "../syntax/token.js";
import { Tokens } from "../syntax/tokens.js";
import { preambleEnd } from "../tree/parse.js";
import type { Reported } from "./check-project.js";

export interface Entry {
  /** Such as `total/1`, `?LIMIT`, `#item` or `-export`. Empty outside all forms. */
  in: string;
  rule: string;
  finding: string;
  count: number;
}

/** By the path of a file. */
export type Baseline = ReadonlyMap<string, readonly Entry[]>;

export interface Sifted {
  /** Those that the baseline does not have. */
  findings: Reported[];
  accepted: Reported[];
  /** The entries that no finding has matched, with how many are left of each. */
  gone: Baseline;
}

/** Nothing for a file that cannot be read. */
export type SourceAt = (path: string) => Source | undefined;

export function baselineOf(findings: readonly Reported[], sourceAt: SourceAt): Baseline {
  return new Map(
    Array.from(
      indexBy(findings, ({ path }) => [path]),
      ([path, own]) => [path, [...grouped(own, sourceAt(path)).values()].map(({ entry }) => entry)],
    ),
  );
}

/** Of several equal findings in one form, the first ones count as the accepted. */
export function sift(all: readonly Reported[], baseline: Baseline, sourceAt: SourceAt): Sifted {
  const byPath = indexBy(all, ({ path }) => [path]);
  const accepted = new Set<Reported>();
  const remarks = new Map<Reported, string>();
  const gone = new Map<string, Entry[]>();
  for (const [path, entries] of baseline) {
    const own = byPath.get(path);
    const groups = own && grouped(own, sourceAt(path));
    // A merge may have brought one entry twice.
    const left = [...indexBy(entries, (each) => [keyOf(each)])].flatMap(([key, same]) => {
      const count = Math.max(...same.map((each) => each.count));
      const found = groups?.get(key)?.findings ?? [];
      for (const finding of found.slice(0, count)) accepted.add(finding);
      for (const finding of found.slice(count))
        remarks.set(
          finding,
          `; the baseline has ${count} like it here, so the new one may be another`,
        );
      return found.length < count ? { ...same[0], count: count - found.length } : [];
    });
    if (left.length > 0) gone.set(path, left);
  }
  // What deletes dead code takes its dead users along, and those may have been accepted.
  const acceptedFixes = [...accepted].flatMap(({ fix }) => fix ?? []);
  const isAccepted = new Set(acceptedFixes);
  const findings = all.flatMap((finding): Reported[] => {
    if (accepted.has(finding)) return [];
    const message = finding.message + (remarks.get(finding) ?? "");
    const along = reachable(
      isAccepted.size > 0 ? (finding.fix?.alongWith ?? []) : [],
      (fix) => fix.alongWith,
    );
    return [...along].some((fix) => isAccepted.has(fix))
      ? [{ ...finding, message, fix: undefined, whyNoFix: "dead code in the baseline uses it" }]
      : [{ ...finding, message }];
  });
  return { findings, accepted: [...accepted], gone };
}

export function keyOf(entry: Entry): string {
  return [entry.in, entry.rule, entry.finding].join("\0");
}

/** The findings of one file by the key of their entry, each group in the order of the text. */
function grouped(findings: readonly Reported[], source: Source | undefined) {
  const formAt = formNamesIn(source);
  const groups = new Map<string, { entry: Entry; findings: Reported[] }>();
  for (const finding of findings.toSorted((a, b) => a.line - b.line || a.column - b.column)) {
    const { rule, message } = finding;
    const entry = { in: formAt(finding), rule: rule.name, finding: statementOf(message), count: 0 };
    const group = groups.get(keyOf(entry)) ?? { entry, findings: [] };
    groups.set(keyOf(entry), group);
    group.entry.count = group.findings.push(finding);
  }
  return groups;
}

/** Without lines, advice and the branch that it was found in, all of which change while it stays. */
function statementOf(message: string): string {
  return message
    .replace(/ \(when .*\)$/, "")
    .replace(/; .*/, "")
    .replace(/ (?:on|at|from) line \d+/g, "");
}

/** Scans the file, which costs far less than the analysis that knew its forms. */
function formNamesIn(
  file: Source | undefined,
): (place: Pick<Reported, "line" | "column">) => string {
  if (file === undefined) return () => "";
  const { source, kind } = file;
  const tokens = new Tokens();
  const [starts, names]: [number[], string[]] = [[], []];
  let offset = preambleEnd(source, new Preamble(source, kind));
  let [passed, line, column] = [0, 1, 1];
  for (offset = scanForm(source, offset, tokens); tokens.count > 0; ) {
    for (; passed < tokens.starts[0]; passed++) {
      if (source[passed] === Byte.LineFeed) [line, column] = [line + 1, 1];
      else if ((source[passed] & 0xc0) !== 0x80) column++;
    }
    starts.push(rankOf(line, column));
    names.push(nameOfForm(tokens));
    offset = scanForm(source, offset, tokens);
  }
  return (place) => names[countBelow(starts, rankOf(place.line, place.column) + 1) - 1] ?? "";
}

/** Orders places, whatever the length of a line. */
function rankOf(line: number, column: number): number {
  return line * 2 ** 28 + column;
}

const SIGNS: Record<string, string> = { define: "?", record: "#" };
const NAMED = ["spec", "callback", "type", "opaque", "nominal"];

/** The same however the form is laid out, and whichever optional parentheses it has. */
function nameOfForm(tokens: Tokens): string {
  const { kinds, count } = tokens;
  const nameAt = (at: number) => (at < count ? atomValue(tokens.text(at)) : "");
  if (kinds[0] === Token.Question) return `?${nameAt(1)}`;
  if (kinds[0] !== Token.Minus) {
    const arity = argumentEnds((at) => (at + 1 < count ? kinds[at + 1] : undefined))?.length;
    return arity === undefined ? nameAt(0) : `${nameAt(0)}/${arity}`;
  }
  const keyword = nameAt(1);
  const name = nameAt(kinds[2] === Token.OpenParen || kinds[2] === Token.Hash ? 3 : 2);
  if (Object.hasOwn(SIGNS, keyword)) return SIGNS[keyword] + name;
  return NAMED.includes(keyword) ? `-${keyword} ${name}` : `-${keyword}`;
}
