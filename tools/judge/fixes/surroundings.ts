/** What may stand round an expression that is rewritten. */
import type { Tape } from "../properties/tape.js";
import { varyingMacro } from "./branches.js";
import { anyOf, anywhere, entry, joined, type Kinds, type Parts, type Piece } from "./piece.js";
import { TARGETS, WANTED_NAMES } from "./targets.js";

/** `detail` is added to the kind. */
type Surround = (code: string) => Parts & { detail?: string };

const within =
  (body: (code: string) => string, parts: Partial<Parts> = {}): Surround =>
  (code) => ({ ...parts, functions: entry(body(code)) });

const argumentOf = (tape: Tape, ...bodies: string[]) =>
  within((code) => `?M~(${code})`, anywhere(tape, `-define(M~(X), ${tape.pick(bodies)}).`));

function varying(tape: Tape, rare: string, usual: string, body: (code: string) => string) {
  const { kind, made } = varyingMacro(tape, rare, usual);
  return (code: string) => ({ ...within(body, made)(code), detail: kind });
}

const SURROUNDINGS: Kinds<Surround> = {
  nothing: () => within((code) => code),
  operator: (tape) =>
    within((code) =>
      tape.pick([`{A, ${code}}`, `[(${code}) =:= B]`, `not (${code})`, `R = (${code}), [R]`]),
    ),
  "binding before": (tape) => within((code) => `${tape.pick(WANTED_NAMES)} = B,\n    ${code}`),
  "binding after": (tape) =>
    within((code) => `R = (${code}),\n    ${tape.pick(["Thrown", "Stack", "Value"])} = B,\n    R`),
  "binding beside": (tape) => {
    const beside = `${tape.pick([...WANTED_NAMES, "Got", "H", "_Why", "_Gone"])} = B`;
    return within((code) => tape.pick([`{(${code}), ${beside}}`, `{${beside}, ${code}}`]));
  },
  comprehension: (tape) =>
    within((code) =>
      tape.pick([
        `[${code} || ${tape.pick([...WANTED_NAMES, "_Gone", "Got"])} <- [B]]`,
        `[R || R <- [${code}]]`,
        `[kept || _ <- [1], (${code}) =/= B]`,
      ]),
    ),
  fun: (tape) => {
    const name = tape.pick(WANTED_NAMES);
    return within((code) =>
      tape.pick([`(fun(${name}) -> ${code} end)(B)`, `(fun ${name}() -> ${code} end)()`]),
    );
  },
  try: (tape) =>
    within((code) =>
      tape.pick([
        `try ${code} of R -> {ok, R} catch Class:Why -> {Class, Why} end`,
        `try probe:act(B) catch _:Reason:Stack -> ${code} end`,
      ]),
    ),
  "maybe block": () => within((code) => `maybe {ok, R} ?= (${code}), R else Else -> [Else] end`),
  "macro that drops": (tape) => argumentOf(tape, "ok", "begin X, ok end", "begin _ = (X), ok end"),
  "macro that repeats": (tape) =>
    argumentOf(tape, "{X, X}", "begin X, X end", "case B of 1 -> X; _ -> [X] end"),
  "macro that binds": (tape) => {
    const name = tape.pick([...WANTED_NAMES, "Got", "_Gone"]);
    return argumentOf(tape, `begin ${name} = B, X end`, `(fun(${name}) -> X end)(B)`);
  },
  "macro that stringifies": (tape) => argumentOf(tape, "{??X, X}", "??X"),
  "macro that stringifies through another": (tape) =>
    within(
      (code) => `?M~(${code})`,
      anywhere(tape, "-define(TEXT~(X), ??X).\n-define(M~(X), {?TEXT~([X]), X})."),
    ),
  "macro without parentheses": (tape) =>
    argumentOf(tape, "X =:= B", "not X", "X orelse B", "B =:= X", "true and X", "catch X"),
  "macro that is a fragment": (tape) =>
    within((code) => `[?M~(${code})]`, anywhere(tape, "-define(M~(X), first, X, last).")),
  "body of a macro": (tape) => (code) => ({
    ...anywhere(tape, `-define(M~(A, B), ${code}).`),
    functions: entry(
      tape.pick([
        "?M~(A, B)",
        "?M~(A, B), ok",
        "{?M~(A, B), ?M~(B, A)}",
        "?M~(A, B) =:= B",
        "?M~(probe:note(A), B)",
        "Reason = A, ?M~(Reason, B)",
      ]),
    ),
  }),
  "macro that two modules share": (tape) => (code) => ({
    header: `-define(M~, ${code}).`,
    functions: entry(tape.pick(["?M~, ok", "?M~"])),
    neighbour: entry(
      tape.pick(["?M~", "?M~ =:= B", "not ?M~", "__Reason = B, ?M~", "Got = N = B, ?M~"]),
    ),
  }),
  "function that a macro defines": (tape) => (code) => ({
    ...anywhere(tape, `-define(DEFINE~(Name), Name(A, B) -> ${code}).`),
    functions: `?DEFINE~(made~).\n${entry("made~(A, B)")}`,
  }),
  "record's default": (tape) => (code) => ({
    module: `-record(holder~, {a = ${tape.pick([`(fun(A, B) -> ${code} end)(1, ok)`, code.replace(/\bA\b/g, '"12"').replace(/\bB\b/g, "1")])}}).`,
    functions: entry(
      tape.pick(["#holder~{}", "{#holder~{}, #holder~{}}", "Reason = Got = H = A, #holder~{}"]),
    ),
  }),
  "value read": (tape) => varying(tape, "{X}", "ok", (code) => `_R = (${code}),\n    ?M~(_R)`),
  "value kept": (tape) => varying(tape, "X", "begin X, ok end", (code) => `?M~(${code})`),
  repeated: (tape) => varying(tape, "begin X, X end", "X", (code) => `?M~(${code})`),
  stringified: (tape) => varying(tape, "{??X, X}", "X", (code) => `?M~(${code})`),
  "taken by an operator": (tape) =>
    varying(tape, tape.pick(["X =:= B", "not X"]), "X", (code) => `?M~(${code})`),
  "name taken": (tape) => {
    const binding = `${tape.pick([...WANTED_NAMES, "Got", "_Gone", "_Why"])} = X`;
    return varying(tape, binding, "X", (code) =>
      tape.pick([`?M~(B),\n    ${code}`, `R = (${code}),\n    ?M~(B),\n    R`]),
    );
  },
  assertion: (tape) =>
    within(
      (code) =>
        tape.pick([
          `_R = (${code}),\n    ?assertEqual(B, _R)`,
          `_R = (${code}),\n    ?assertMatch({'EXIT', _}, _R)`,
          `?assertNotEqual(B, ${code})`,
        ]),
      {
        libraries: ["stdlib/include/assert.hrl"],
        prelude: tape.pick([
          "",
          "-ifndef(TEST).\n-ifndef(NOASSERT).\n-define(NOASSERT, true).\n-endif.\n-endif.",
        ]),
      },
    ),
};

/** A target in its surroundings. The kind names both, with a slash between them. */
export function surroundedTarget(tape: Tape): Piece {
  const surrounding = anyOf(SURROUNDINGS, tape);
  // What reads or drops a value matters only to a plain catch.
  const isAboutValue = /^(value|assertion)/.test(surrounding.kind) && !tape.oneIn(3);
  const target = anyOf(isAboutValue ? { catch: TARGETS.catch } : TARGETS, tape);
  const { detail, ...parts } = surrounding.made(target.made.code);
  const { module, ...rest } = target.made;
  // A second module needs the target's definitions too.
  const needed = parts.neighbour
    ? { ...rest, header: module, neighbour: rest.functions }
    : target.made;
  const place = detail ? `${surrounding.kind} (${detail})` : surrounding.kind;
  const alone = joined(target.made, { functions: entry(target.made.code) });
  const bare = { kind: target.kind, ...alone };
  return { kind: `${place} / ${target.kind}`, bare, ...joined(needed, parts) };
}
