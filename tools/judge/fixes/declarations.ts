/** Functions, records, types, imports, macros and includes that are dead, or only look so. */
import type { Tape } from "../properties/tape.js";
import { either, varyingMacro } from "./branches.js";
import { anywhere, entry, joined, type Kinds, lines, type Parts, PLACES } from "./piece.js";

const IDLE = entry("{A, B}");
const HELPER = "helper~(X) -> {helped, X}.";
const RECORD = "-record(pot~, {a, b}).";
const TYPE = "-type heat~() :: integer().";

const own = (tape: Tape, forms: string) => ({ [tape.pick(["module", "header"])]: forms });

/** `use` is of `X`, and only some builds have it. */
function usedInBranch(tape: Tape, use: string, declared: Partial<Parts>): Parts {
  const user = { ...varyingMacro(tape, use, "X").made, functions: entry("?M~(A)") };
  return joined(declared, user);
}

/** Documentation, or a spec, as authors guard it. */
function guarded(tape: Tape, form: string): string {
  return tape.pick([
    form,
    form,
    `-if(?OTP_RELEASE >= 27).\n${form}\n-endif.`,
    either(tape, form),
    `${form}\n-undef(NOTHING~).`,
  ]);
}

const anyDoc = (tape: Tape) =>
  tape.pick(['-doc "Old ~.".', "-doc false.", '-doc #{since => "1.~"}.', '-doc("Old ~.").']);

/** What follows dead code takes its documentation, if that is left behind. */
const successor = (tape: Tape) => lines(tape.pick(["", "", '-doc "New ~.".']), IDLE);

export const DECLARATIONS: Kinds<Parts> = {
  "dead function": (tape) => ({
    functions: lines(
      tape.pick(["", "-spec dead~(_) -> _.", either(tape, "-spec dead~(_) -> _."), "% Gone."]),
      "dead~(X) -> helper~(X).",
      HELPER,
      tape.pick([IDLE, entry("helper~(A)"), entry("lists:map(fun helper~/1, [A])")]),
    ),
  }),
  "dead function with a doc": (tape) => {
    const before = [guarded(tape, anyDoc(tape)), guarded(tape, "-spec dead~() -> ok.")];
    return {
      functions: lines(
        ...(tape.oneIn(3) ? before.reverse() : before),
        "dead~() -> ok.",
        successor(tape),
      ),
    };
  },
  "dead function in a branch, with a doc": (tape) => ({
    functions: lines(
      anyDoc(tape),
      either(tape, "dead~() -> rare.", tape.pick(["dead~() -> usual.", ""])),
      successor(tape),
    ),
  }),
  "dead function with a doc from a macro": (tape) => ({
    ...anywhere(tape, "-define(DOC~(Text), -doc(Text))."),
    functions: lines('?DOC~("Old ~.").', "dead~() -> ok.", successor(tape)),
  }),
  "dead function with a form after its doc": (tape) => ({
    functions: lines(
      anyDoc(tape),
      tape.pick(["-define(NEAR~, 1).", RECORD, `-file("other.erl", 1).`]),
      "dead~() -> ok.",
      successor(tape),
    ),
  }),
  "dead type with a doc": (tape) => ({
    functions: lines(guarded(tape, anyDoc(tape)), TYPE, successor(tape)),
  }),
  "function that an attribute names": (tape) => {
    const attribute = tape.pick([
      "-compile({inline, [helper~/1]}).",
      "-dialyzer({nowarn_function, helper~/1}).",
      "-export([helper~/1]).",
      "-spec helper~(_) -> _.",
      "-spec ?MODULE:helper~(_) -> _.",
      "-compile({nowarn_unused_function, [{helper~, 1}]}).",
    ]);
    return {
      ...anywhere(tape, tape.pick([attribute, either(tape, attribute)])),
      functions: lines(HELPER, IDLE),
    };
  },
  "export_all in a branch": (tape) => ({
    ...anywhere(tape, either(tape, "-compile(export_all).")),
    functions: lines(HELPER, IDLE),
  }),
  "function that a branch calls": (tape) =>
    usedInBranch(tape, tape.pick(["helper~(X)", "(fun helper~/1)(X)"]), { functions: HELPER }),
  "function that a default calls": (tape) => ({
    ...anywhere(
      tape,
      `-record(inner~, {a = ${tape.pick(["helper~(1)", "fun helper~/1"])}}).\n-record(outer~, {a = #inner~{}}).`,
    ),
    functions: lines(HELPER, entry(tape.pick(["#outer~{}", "#outer~{a = A}", "#inner~.a", "A"]))),
  }),
  "function that a macro names": (tape) => ({
    ...anywhere(tape, either(tape, "-define(NAME~, helper~).", "-define(NAME~, other~).")),
    functions: tape.pick([
      lines(HELPER, "other~(X) -> X.", entry("?NAME~(A)")),
      lines("?NAME~(X) -> X.", IDLE),
    ]),
  }),
  "dead function that overrides": (tape) => ({
    module: tape.pick(["", "-compile({no_auto_import, [{list, 1}]})."]),
    functions: lines("list(_) -> false.", entry("[E || E <- [A, B], list(E)]")),
  }),
  "dead function with a remote call": (tape) => ({
    functions: lines(HELPER, entry(tape.pick(["?MODULE:helper~(A)", "fun ?MODULE:helper~/1"]))),
  }),
  "function and type that a record needs": (tape) =>
    joined(anywhere(tape, `-record(pot~, {a = helper~(1)${tape.pick(["", " :: heat~()"])}}).`), {
      module: TYPE,
      functions: lines(HELPER, tape.pick(["", "-spec t~(#pot~{}, _) -> _."]), IDLE),
    }),
  "dead code beside live code": (tape) => ({
    functions: tape.pick([
      `dead~() -> ok. ${IDLE}`,
      `${IDLE} dead~() -> ok. % Gone.`,
      `-define(DEAD~, $.). ${IDLE}`,
      `-define(DEAD~, "\n%"). ${RECORD} ${IDLE}`,
    ]),
  }),
  "dead code beside an encoding comment": (tape) => {
    const [comment, dead] = ["%% coding: latin-1", tape.pick(["-define(DEAD~, 1).", RECORD])];
    const forms = tape.pick([lines(comment, dead), `${dead}\n\n${comment}`, `${dead} ${comment}`]);
    return { header: `${forms}\n\n-define(TEXT~, "é").`, functions: entry("?TEXT~") };
  },
  "function in a shared header": (tape) => ({
    header: tape.pick([HELPER, `-spec helper~(_) -> _.\n${HELPER}`]),
    functions: IDLE,
    neighbour: either(tape, entry("helper~(A)"), IDLE),
  }),
  "function that runs on loading": (tape) => ({
    ...anywhere(tape, either(tape, "-on_load(start~/0).")),
    functions: lines("start~() -> ok.", IDLE),
  }),
  "macro that a header of OTP tests": (tape) => ({
    prelude: tape.pick(["-define(ASSERT, true).", "-define(NOASSERT, true)."]),
    libraries: ["stdlib/include/assert.hrl"],
    functions: entry("?assert(A)"),
  }),
  "dead type that an attribute names": (tape) => ({
    module: lines(
      TYPE,
      RECORD,
      tape.pick([
        "-deprecated_type([{heat~, 0}]).",
        "-compile({nowarn_unused_type, [{heat~, 0}]}).",
        "-compile({nowarn_unused_record, [pot~]}).",
      ]),
    ),
    functions: IDLE,
  }),
  "dead function that a doc names": (tape) => ({
    functions: lines(HELPER, `-doc #{equiv => ${tape.pick(["helper~/1", "helper~(A)"])}}.`, IDLE),
  }),
  "dead declarations": (tape) => ({
    ...own(tape, lines(RECORD, "-define(DEAD~, #pot~{}).", "-define(DEAD~(X), X).")),
    functions: lines(tape.pick([TYPE, "-type heat~() :: #pot~{} | [heat~()]."]), IDLE),
  }),
  "record with a slight use": (tape) => ({
    ...own(tape, RECORD),
    functions: tape.pick([
      ...[
        "record_info(fields, pot~)",
        "is_record(A, pot~)",
        "erlang:is_record(A, pot~)",
        "is_record(A, (pot~))",
        "#'pot~'.b",
        "if record(A, pot~) -> yes; true -> no end",
      ].map(entry),
      lines("-spec t~(#pot~{}, _) -> _.", IDLE),
    ]),
  }),
  "record in an old test in a filter": (tape) => ({
    ...own(tape, RECORD),
    functions: entry("[E || E <- [A, {pot~, 1, 2}], record(E, pot~)]"),
  }),
  "record that a branch uses": (tape) =>
    usedInBranch(tape, tape.pick(["#pot~{a = X}", "is_record(X, pot~)"]), own(tape, RECORD)),
  "declaration that a neighbour uses": (tape) => ({
    header: lines(RECORD, "-define(SHARED~, 1)."),
    functions: IDLE,
    neighbour: either(tape, entry(tape.pick(["#pot~{}", "?SHARED~"])), IDLE),
  }),
  "type with a slight use": (tape) => {
    const use = tape.pick([
      "-export_type([heat~/0]).",
      "-record(typed~, {a :: heat~()}).",
      "-callback fire~(heat~()) -> ok.",
      "-spec t~(X, _) -> _ when X :: heat~().",
      "-opaque wrapped~() :: [heat~()].\n-export_type([wrapped~/0]).",
      "-nominal named~() :: heat~().",
    ]);
    return joined(anywhere(tape, tape.pick([use, either(tape, use)])), {
      module: TYPE,
      functions: IDLE,
    });
  },
  "dead import": (tape) => ({
    module: `-import(probe, [${tape.pick(["unused~/1", "unused~/1, spare~/2", "unused~/1, % why\n    spare~/2"])}]).`,
    functions: IDLE,
  }),
  "import that a branch uses": (tape) =>
    usedInBranch(tape, "reverse([X, 1])", { module: "-import(lists, [unused~/1, reverse/1])." }),
  "import that a default uses": (tape) => ({
    module: "-import(lists, [seq/2, unused~/1]).\n-record(pot~, {a = seq(1, 2)}).",
    functions: entry(tape.pick(["#pot~{}", "A"])),
  }),
  "macro that a branch uses": (tape) =>
    usedInBranch(tape, "{?USED~, X}", own(tape, "-define(USED~, 1).")),
  "macro that a directive tests": (tape) => {
    const test = tape.pick(["-ifdef(SET~).", "-if(defined(SET~)).", "-ifdef('SET~')."]);
    const tested = `${test}\n-define(M~, set).\n-else.\n-define(M~, unset).\n-endif.`;
    return {
      prelude: tape.pick(["-define(SET~, true).", "-define(SET~(X), X)."]),
      ...anywhere(tape, tape.pick([tested, either(tape, tested, "-define(M~, none).")])),
      functions: entry("?M~"),
    };
  },
  "macro that an argument names": (tape) =>
    joined(own(tape, "-define(USED~, 1)."), {
      ...tape.pick([anywhere(tape, "-define(M~(X), ?X)."), varyingMacro(tape, "?X", "ok").made]),
      functions: entry("?M~(USED~)"),
    }),
  "macro of several arities": (tape) => ({
    ...own(
      tape,
      lines(
        "-define(M~, probe:note).",
        tape.pick(["", "-define(M~(X), {X}).", "-define(M~(), 0)."]),
      ),
    ),
    functions: entry(tape.pick(["?M~(A)", "(?M~(A))", "?'M~'(A)"])),
  }),
  "unused include": (tape) => ({
    [tape.pick(PLACES.slice(1))]: tape.pick([RECORD, TYPE, "-define(SPARE~, 1)."]),
    functions: IDLE,
  }),
  "include that a branch needs": (tape) => {
    const [declared, use] = tape.pick([
      [RECORD, "#pot~{a = X}"],
      ["-define(USED~, 1).", "{?USED~, X}"],
    ]);
    return usedInBranch(tape, use, { [tape.pick(PLACES.slice(1))]: declared });
  },
  "include that acts in a branch": (tape) => ({
    prelude: "-define(SET~, true).",
    [tape.pick(PLACES.slice(1))]: either(
      tape,
      tape.pick(["-undef(SET~).", "-export([t~/0]).", "-compile(export_all)."]),
    ),
    module: "-ifdef(SET~).\n-define(M~, set).\n-else.\n-define(M~, unset).\n-endif.",
    functions: lines(entry("?M~"), "t~() -> ok."),
  }),
  "include with a type that takes a doc": (tape) => ({
    prelude: anyDoc(tape),
    foreign: TYPE,
    functions: IDLE,
  }),
};
