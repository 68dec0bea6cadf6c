/** Legal modules in which one thing is repeated, for the benchmark of growth and for the tests of limits. */

export interface LargeModule {
  name: string;
  /** The arguments of the command that has work to do on it. */
  command: string[];
  /** The smaller of the two that the benchmark takes. */
  size: number;
  /** The forms after `-module(large).` */
  forms(size: number): string;
}

export const many = (count: number, item: (index: number) => string, separator = "\n"): string =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

const EXPORT = "-export([f/1]).\n";
const caseCatch = (call: string) =>
  `    case catch ${call} of\n        {'EXIT', _} -> error;\n        _ -> ok\n    end`;

export const LARGE_MODULES: LargeModule[] = [
  {
    name: "functions with a case catch",
    command: ["upgrade"],
    size: 2000,
    forms: (size) =>
      `-export([${many(size, (n) => `f${n}/1`, ", ")}]).\n${many(size, (n) => `f${n}(X) ->\n${caseCatch("X()")}.`)}`,
  },
  {
    name: "dead functions",
    command: ["lint", "--fix"],
    size: 2000,
    forms: (size) => many(size, (n) => `-spec f${n}() -> ok.\nf${n}() -> ok.`),
  },
  {
    name: "dead functions that call each other",
    command: ["lint", "--fix"],
    size: 2000,
    forms: (size) => many(size, (n) => `f${n}() -> f${(n + 1) % size}().`),
  },
  {
    name: "catches in one function",
    command: ["upgrade"],
    size: 2000,
    forms: (size) =>
      `${EXPORT}f(X) ->\n${many(size, (n) => (n % 2 ? caseCatch("X()") : `    X(${n}, catch X())`), ",\n")}.`,
  },
  {
    name: "catches in one function with a macro",
    command: ["upgrade"],
    size: 2000,
    forms: (size) => `${EXPORT}f(X) ->\n${many(size, () => "    X(?MODULE, catch X())", ",\n")}.`,
  },
  {
    name: "a chain of and",
    command: ["lint", "--select=obsolete_bool_op", "--fix"],
    size: 600,
    forms: (size) => `${EXPORT}f(X) ->\n    ${many(size, (n) => `(X =/= ${n})`, " and\n    ")}.`,
  },
  {
    name: "a chain of local calls, each caught",
    command: ["upgrade"],
    size: 2000,
    forms: (size) =>
      `${EXPORT}f(X) -> f0(X).\n${many(size, (n) => `f${n}(X) ->\n${caseCatch(`f${n + 1}(X)`)}.`)}\nf${size}(X) -> length(X).`,
  },
  {
    name: "a chain of +",
    command: ["lint", "--select=all"],
    size: 2000,
    forms: (size) => `${EXPORT}f(X) ->\n    ${many(size, () => "X", " + ")}.`,
  },
];
