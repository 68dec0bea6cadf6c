/**
 * Models of the macros in OTP's headers that most projects use. A model is never run. It only puts
 * each argument where the real macro does: in a pattern, a fun or a branch. It binds no variable, and
 * drops no value that the real one looks at, since a fix may change a value that is dropped.
 */

export interface MacroModel {
  /** Its parameters are A, B, C and so on. */
  body: string;
  /** The body while this other macro is defined. */
  off?: { macro: string; body: string };
}

export interface HeaderModel {
  /** The lines that start the header, and the macros that only they may define. */
  switches?: { names: readonly string[]; lines: readonly string[] };
  /** By `name/arity`, or by the name alone for a macro without parameters. */
  macros: Partial<Record<string, MacroModel>>;
}

export const HEADER_MODELS = new Map<string, () => HeaderModel>([
  ["kernel/include/logger.hrl", loggerModel],
  ["stdlib/include/assert.hrl", assertModel],
  ["eunit/include/eunit.hrl", eunitModel],
  ["common_test/include/ct.hrl", commonTestModel],
]);

export function parameters(arity: number): string[] {
  return Array.from({ length: arity }, (_, index) => String.fromCharCode(65 + index));
}

/** A condition is a macro after `+` if it must be defined, and after `-` if it must not. */
export function under(
  conditions: readonly string[],
  lines: string[],
  otherwise: string[] = [],
): string[] {
  if (conditions.length === 0) return lines;
  const [first, ...rest] = conditions;
  return [
    `-${first[0] === "+" ? "ifdef" : "ifndef"}(${first.slice(1)}).`,
    ...under(rest, lines, otherwise),
    ...(otherwise.length > 0 ? ["-else.", ...otherwise] : []),
    "-endif.",
  ];
}

/** What is bound in there is not seen outside. */
function enclosed(body: string): string {
  return `begin (fun() -> ${body} end)() end`;
}

/** Evaluates the expressions side by side. */
function using(...expressions: string[]): string {
  return `erlang:hd([${expressions.join(", ")}])`;
}

/** Uses the value, and leaves what the expression binds to the steps after it. */
function lookingAt(expression: string): string {
  return `case (${expression}) of _ -> ok end`;
}

function loggerModel(): HeaderModel {
  const ifAllowed = (level: string, message: string, separator = ",") => {
    const call = `erlang:apply(logger, macro_log, [#{}, ${level} ${separator} ${message}])`;
    return { body: `case logger:allow(${level}, ?MODULE) of false -> ok; true -> ${call} end` };
  };
  const macros: HeaderModel["macros"] = {
    LOCATION: { body: "#{line => ?LINE}" },
    "DO_LOG/2": ifAllowed("A", "B", "|"),
  };
  for (const arity of [1, 2, 3]) {
    macros[`LOG/${arity + 1}`] = ifAllowed(
      "A",
      parameters(arity + 1)
        .slice(1)
        .join(", "),
    );
    for (const level of "emergency alert critical error warning notice info debug".split(" "))
      macros[`LOG_${level.toUpperCase()}/${arity}`] = ifAllowed(
        level,
        parameters(arity).join(", "),
      );
  }
  return { macros };
}

type Assertion = [name: string, arity: number, check: (failure: string) => string];

function raises(kind: string, reason: string, expression: string): Assertion[2] {
  return (failure) =>
    `try (${expression}) of _ -> ${failure} catch ${kind}:${reason} -> ok; _:_ -> ${failure} end`;
}

/** Each also comes with one more parameter: a comment, which is evaluated only on failure. */
const ASSERTIONS: Assertion[] = [
  ["assert", 1, (failure) => `case (A) of true -> ok; _ -> ${failure} end`],
  ["assertNot", 1, (failure) => `case (A) of false -> ok; _ -> ${failure} end`],
  ["assertMatch", 2, (failure) => `case (B) of A -> ok; _ -> ${failure} end`],
  ["assertNotMatch", 2, (failure) => `case (B) of A -> ${failure}; _ -> ok end`],
  ["assertEqual", 2, (failure) => `${lookingAt("A")}, case (B) of same -> ok; _ -> ${failure} end`],
  [
    "assertNotEqual",
    2,
    (failure) => `${lookingAt("A")}, case (B) of same -> ${failure}; _ -> ok end`,
  ],
  ["assertException", 3, raises("A", "B", "C")],
  ["assertError", 2, raises("error", "A", "B")],
  ["assertExit", 2, raises("exit", "A", "B")],
  ["assertThrow", 2, raises("throw", "A", "B")],
  [
    "assertNotException",
    3,
    (failure) =>
      `try (C) of _ -> ok catch _:_ -> case class of A -> case reason of B -> ${failure}; _ -> ok end; _ -> ok end end`,
  ],
];

function assertion(check: string): MacroModel {
  return { body: enclosed(check), off: { macro: "NOASSERT", body: "ok" } };
}

function assertModel(): HeaderModel {
  const macros: HeaderModel["macros"] = {};
  for (const [name, arity, check] of ASSERTIONS) {
    macros[`${name}/${arity}`] = assertion(check("failed"));
    macros[`${name}/${arity + 1}`] = assertion(check(using(parameters(arity + 1)[arity])));
  }
  const lines = under(
    ["+ASSERT"],
    ["-undef(NOASSERT)."],
    under(["-NOASSERT", "-DEBUG", "+NODEBUG"], ["-define(NOASSERT, true)."]),
  );
  return { switches: { names: ["NOASSERT"], lines }, macros };
}

function eunitModel(): HeaderModel {
  const debugging = (body: string, off = "ok") => ({ body, off: { macro: "NODEBUG", body: off } });
  // With the block, erl_lint lets what the argument binds be used afterwards without a warning.
  const evaluated = `begin ${using("A")} end`;
  // The expected status or output is a pattern, and is evaluated on failure.
  const command = (expected: string, line: string) =>
    `case os:cmd(${line}) of (${expected}) -> ok; _ -> ${using(line, expected)} end`;
  const macros: HeaderModel["macros"] = {
    "LET/3": { body: "begin (fun(A) -> (C) end)(B) end" },
    "IF/3": { body: "case (A) of false -> (C); true -> (B) end" },
    "MATCHES/2": { body: "case (B) of A -> true; _ -> false end" },
    UNDER_EUNIT: { body: using("true") },
    capturedOutput: { body: using('""') },
    "_test/1": { body: "{0, fun() -> (A) end}" },
    "_cmd_/1": { body: "os:cmd(A)" },
    "cmd/1": { body: enclosed(command("0", "A")) },
    "cmdStatus/2": { body: enclosed(command("A", "B")) },
    "assertCmd/1": assertion(command("0", "A")),
    "assertCmdStatus/2": assertion(command("A", "B")),
    "assertCmdOutput/2": assertion(command("A", "B")),
    "randomDelay/3": debugging(
      enclosed(`case 0 < (A) of true -> ${using("B", "C", "B")}; _ -> ok end`),
    ),
    debugHere: debugging(using("ok")),
    "debugMsg/1": debugging(evaluated),
    "debugFmt/2": debugging("begin io_lib:format((A), (B)) end"),
    "debugVal/1": debugging(evaluated, "(A)"),
    "debugVal/2": debugging(`begin (fun(_) -> ${using("B")} end)(A) end`, "(A)"),
    "debugValAll/1": debugging(evaluated, "(A)"),
    "debugTime/2": debugging(enclosed(`${lookingAt("B")}, ${using("A")}`), "(B)"),
  };
  // With an underscore, a check becomes a test that makes it.
  const checks = [...Object.keys(assertModel().macros), ...Object.keys(macros)];
  for (const check of checks.filter((key) => /^(assert|cmd)/.test(key))) {
    const [name, arity] = check.split("/");
    macros[`_${check}`] = { body: `?_test(?${name}(${parameters(Number(arity)).join(", ")}))` };
  }
  macros["_assertNot/1"] = { body: "?_assert(not (A))" };
  const names = ["TEST", "EUNIT", "ASSERT"];
  const turnOn = names.flatMap((name) => under([`-${name}`], [`-define(${name}, true).`]));
  const lines = [
    ...under(["+DEBUG"], ["-undef(NODEBUG)."]),
    ...under(["+TEST"], ["-undef(NOTEST)."]),
    ...under(["+NOTEST"], ["-undef(EUNIT)."], turnOn),
  ];
  return { switches: { names, lines }, macros };
}

function commonTestModel(): HeaderModel {
  return {
    macros: {
      line: { body: "" },
      config: { body: "proplists:get_value" },
      "CT_PEER_NAME/0": { body: using("name") },
      "CT_PEER_NAME/1": { body: using("A") },
      "CT_PEER/0": { body: using("peer") },
      "CT_PEER/1": { body: using("A") },
      "CT_PEER_REL/3": { body: using("A", "B", "C") },
    },
  };
}
