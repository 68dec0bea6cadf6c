/** Writes the source of a header that stands in for one of OTP's, from the names in the table. */
import { indexBy, reachable } from "../../common/collections.js";
import { HEADERS } from "./otp-table-data.js";
import {
  type ConstantKind,
  type Fact,
  factsOf,
  type HeaderKind,
  nearestRelease,
  Table,
} from "./otp-table-format.js";
import { HEADER_MODELS, type HeaderModel, parameters, under } from "./otp-table-models.js";

type Facts = readonly Fact<HeaderKind>[];

const headers = new Table<HeaderKind>(HEADERS);

const MACRO_KINDS: HeaderKind[] = ["guard", "integer", "string", "value", "opaque", "macro"];

/** Defined, with a content that is not known. */
const OPAQUE = "?'$opaque'";

const PLACEHOLDERS: Record<ConstantKind, string> = {
  integer: "0",
  string: '""',
  value: "''",
  opaque: OPAQUE,
};

/**
 * `name` is as in `-include_lib`. The source defines what the header does in any release from
 * `oldest` on, and has an `-include_lib` for each header that it includes.
 */
export function otpHeader(name: string, oldest: number): string | undefined {
  const facts = headers.facts(name, oldest);
  if (!facts.some(({ kind }) => kind === "present")) return undefined;
  const model = HEADER_MODELS.get(name)?.();
  const guard = factsOf(facts, "guard")[0]?.parts[0] ?? `$header ${name}`;
  const lines = once(guard, [
    ...(model?.switches?.lines ?? []),
    // Before the includes, since a nested header may know fewer of a shared record's fields.
    ...declarations(name, oldest),
    ...directives(facts, "include", (path) => `-include_lib("${path}").`),
    ...directives(facts, "transform", (module) => `-compile({parse_transform, ${module}}).`),
    ...macros(facts, guard, model),
  ]);
  return `${lines.join("\n")}\n`;
}

/** As `OtpFacts.namesInHeader`. A header that is included only under a condition counts too. */
export function namesInOtpHeader(name: string, release: number): Set<string> | undefined {
  const factsIn = (header: string) =>
    headers.facts(header).filter(({ releases }) => releases.includes(nearestRelease(release)));
  if (!factsIn(name).some(({ kind }) => kind === "present")) return undefined;
  const family = reachable([name], (each) => [...byName(factsIn(each), "include").keys()]);
  const facts = [...family].flatMap(factsIn);
  return new Set([
    ...factsOf(facts, ...MACRO_KINDS).map(({ parts }) => `?${parts[0]}`),
    ...factsOf(facts, "type").map(({ parts }) => parts.join("/")),
    ...factsOf(facts, "record").flatMap(({ parts: [record, ...fields] }) => [
      `#${record}`,
      ...fields.map((field) => `#${record}.${field}`),
    ]),
  ]);
}

function once(guard: string, lines: string[]): string[] {
  const macro = macroName(guard);
  return under([`-${macro}`], [`-define(${macro}, true).`, ...lines]);
}

function directives(facts: Facts, kind: HeaderKind, write: (name: string) => string): string[] {
  return [...byName(facts, kind)].flatMap(([name, [{ parts }]]) =>
    under(parts.slice(1), [write(name)]),
  );
}

function declarations(header: string, oldest: number): string[] {
  const facts = headers.facts(header, oldest);
  const shared = byName(facts, "shared");
  const declare = (name: string, key: string, line: string) =>
    shared.has(name) ? once(key, [line]) : [line];
  const family = reachable([header], (each) => [
    ...byName(headers.facts(each, oldest), "include").keys(),
  ]);
  const versions = byName(
    [...family].flatMap((each) => headers.facts(each, oldest)),
    "record",
  );
  const records = [...byName(facts, "record").keys()].flatMap((name) => {
    const fields = new Set(versions.get(name)?.flatMap(({ parts }) => parts.slice(1)));
    const line = `-record(${quoted(name)}, {${[...fields].map(quoted).join(", ")}}).`;
    return declare(name, `$record ${name}`, line);
  });
  const types = factsOf(facts, "type").flatMap(({ parts: [name, arity] }) => {
    const variables = parameters(Number(arity)).map((each) => `_${each}`);
    const line = `-type ${quoted(name)}(${variables.join(", ")}) :: term().`;
    return declare(name, `$type ${name}/${arity}`, line);
  });
  return [...records, ...types];
}

function macros(facts: Facts, guard: string, model: HeaderModel | undefined): string[] {
  const yielding = byName(facts, "yielding");
  const all = byName(facts, ...MACRO_KINDS);
  return [...all].flatMap(([name, versions]) => {
    if (name === guard || model?.switches?.names.includes(name)) return [];
    const lines = [...indexBy(versions, ({ parts }) => [parts.at(1)])].flatMap(([arity, alike]) => {
      const list = arity === undefined ? "" : `(${parameters(Number(arity)).join(", ")})`;
      const define = (body: string) => [`-define(${macroName(name)}${list}, ${body}).`];
      const macro = model?.macros[arity === undefined ? name : `${name}/${arity}`];
      if (macro?.off === undefined) return define(macro?.body ?? placeholder(alike));
      return under([`+${macro.off.macro}`], define(macro.off.body), define(macro.body));
    });
    return yielding.has(name) ? under([`-${macroName(name)}`], lines) : lines;
  });
}

/** A macro may differ between releases, or between the branches of a condition. */
function placeholder(versions: Facts): string {
  const bodies = versions.map(({ kind }) => {
    if (kind === "macro") return OPAQUE;
    return kind in PLACEHOLDERS ? PLACEHOLDERS[kind as ConstantKind] : PLACEHOLDERS.value;
  });
  return bodies.includes(OPAQUE) ? OPAQUE : bodies[0];
}

function byName(facts: Facts, ...kinds: HeaderKind[]) {
  return indexBy(factsOf(facts, ...kinds), ({ parts }) => [parts[0]]);
}

function macroName(name: string): string {
  return /^[A-Z_]\w*$/.test(name) ? name : quoted(name);
}

/** Always in quotes, since some of the names are reserved words. */
function quoted(name: string): string {
  return `'${name.replace(/['\\]/g, "\\$&")}'`;
}
