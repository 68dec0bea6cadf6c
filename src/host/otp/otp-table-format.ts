/**
 * How the table of OTP is written. A line is an entry, for one module or header: its name, then
 * groups of facts, with tabs between them. A group has a kind, the releases in which its facts
 * hold, and the facts, with spaces between them. Slashes divide a fact into parts.
 *
 *     queue   application:25,26 stdlib   export:25,26 in/2 in_r/2   export:26 delete/2
 *
 * To save room, a group of all releases does not list them, and a fact starts with one digit in
 * base 36: how many of its first characters are those of the fact before, and are left out.
 */

import type { Objection } from "../../analysis/releases.js";

export const OTP_RELEASES: readonly number[] = [25, 26, 27, 28, 29];

/** The parts of each kind of fact. A `_` in a deprecation or a removal stands for any. */
export type ModuleKind =
  | "application" // name
  | "export" // name, arity
  | "type" // name, arity
  | "required" // a callback's name, arity
  | "optional" // a callback's name, arity
  | "deprecated" // name, arity, successors
  | "removed" // name, arity, successors
  | Objection; // name, arity, successors

/** A condition is a macro's name after `+` if it must be defined, and after `-` if it must not. */
export type HeaderKind =
  | "present" // none
  | "guard" // the name of the macro that guards the whole header
  | ConstantKind // the name of a macro without parameters
  | "macro" // name, arity
  | "yielding" // the name of a macro that may be defined already
  | "record" // name, fields
  | "type" // name, arity
  | "shared" // the name of a record or a type that a related header defines too
  | "include" // header, conditions
  | "transform"; // module, conditions

export type ConstantKind = "integer" | "string" | "value" | "opaque";

export interface Fact<Kind> {
  kind: Kind;
  parts: readonly string[];
  /** In rising order. */
  releases: readonly number[];
}

const RADIX = 36;

export function writeEntry(name: string, facts: readonly Fact<string>[]): string {
  const groups = new Map<string, string[]>();
  for (const { kind, parts, releases } of facts) {
    const head = releases.length === OTP_RELEASES.length ? kind : `${kind}:${releases}`;
    const group = groups.get(head) ?? [];
    group.push(parts.map(encodeURIComponent).join("/"));
    groups.set(head, group);
  }
  const written = [...groups].map(([head, texts]) => [head, ...shorten(texts.sort())].join(" "));
  return [name, ...written.sort()].join("\t");
}

function shorten(texts: readonly string[]): string[] {
  return texts.map((text, index) => {
    const before = texts[index - 1] ?? "";
    let common = 0;
    while (common < Math.min(RADIX - 1, text.length) && text[common] === before[common]) common++;
    return common.toString(RADIX) + text.slice(common);
  });
}

/** Reads an entry when it is first asked for. */
export class Table<Kind> {
  private lines: Map<string, string> | undefined;
  private readonly entries = new Map<string, Fact<Kind>[]>();

  constructor(private readonly text: string) {}

  names(): string[] {
    return [...this.index().keys()];
  }

  /** Those that hold in `oldest` or a later release. Empty for a name that has no entry. */
  facts(name: string, oldest = OTP_RELEASES[0]): Fact<Kind>[] {
    const line = this.index().get(name);
    if (line === undefined) return [];
    const facts = this.entries.get(name) ?? line.split("\t").flatMap(readGroup<Kind>);
    this.entries.set(name, facts);
    const from = nearestRelease(oldest);
    return facts.filter((fact) => lastRelease(fact) >= from);
  }

  private index(): Map<string, string> {
    this.lines ??= new Map(
      this.text.split("\n").map((line) => {
        const tab = line.indexOf("\t");
        return [line.slice(0, tab), line.slice(tab + 1)];
      }),
    );
    return this.lines;
  }
}

function readGroup<Kind>(group: string): Fact<Kind>[] {
  const [head, ...items] = group.split(" ");
  const [kind, listed] = head.split(":");
  const releases = listed?.split(",").map(Number) ?? OTP_RELEASES;
  let text = "";
  return items.map((item) => {
    text = text.slice(0, Number.parseInt(item[0], RADIX)) + item.slice(1);
    const parts = text.split("/");
    return {
      kind: kind as Kind,
      parts: text.includes("%") ? parts.map(decodeURIComponent) : parts,
      releases,
    };
  });
}

/** The release of the table that is closest to this one. */
export function nearestRelease(release: number): number {
  return Math.min(Math.max(release, OTP_RELEASES[0]), OTP_RELEASES[OTP_RELEASES.length - 1]);
}

export function lastRelease({ releases }: Fact<unknown>): number {
  return releases[releases.length - 1];
}

/** The facts of these kinds, with those that held most recently first. */
export function factsOf<Kind>(
  facts: readonly Fact<Kind>[],
  ...kinds: NoInfer<Kind>[]
): Fact<Kind>[] {
  return facts
    .filter(({ kind }) => kinds.includes(kind))
    .sort((a, b) => lastRelease(b) - lastRelease(a));
}
