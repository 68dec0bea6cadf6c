/** Queries to hold against xref: one for each operator and variable, and a seeded sample of the grammar. */
import fc from "fast-check";
import { nameOfParts } from "../../../src/xref/answers.js";
import type { ProgramGraph } from "../../../src/xref/program-graph.js";
import type { Level } from "../../../src/xref/query-syntax.js";

const VERTICES = "V F L X B U UU XU LU OL DF DF_1 DF_2 DF_3 M AM LM UM A".split(" ");
const EDGES = "E LC XC UC EE ME AE".split(" ");
/** xref puts a function in `US_1` if a wildcard calls it possibly unsafe, and its manual in `US_2`. */
const FROM_OTP_29 = ["DC", "DC_1", "DC_2", "US", "US_1 + US_2"];

export function queriesFor(
  graph: ProgramGraph,
  release: number,
  seed: number,
  count: number,
): string[] {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const oneOf = <Item>(items: ArrayLike<Item>): Item => items[numbers.next().value % items.length];
  const pick = (...choices: (() => string)[]) => oneOf(choices)();
  const nameAt = (level: Level, vertex: number) => nameOfParts(graph.partsOf(vertex, level));
  const fun = () => nameAt("Fun", oneOf(graph.defined));
  const mod = () => nameAt("Mod", graph.functions.owners[oneOf(graph.defined)]);
  const app = () => nameAt("App", oneOf(graph.verticesAt("App")));
  const level = () => oneOf(["Fun", "Mod", "App"]);
  const start = (name: string) => `"${name.replace(/\W/g, "").slice(0, 3)}.*"`;

  const constant = () =>
    pick(
      fun,
      () => `[${fun()}, ${fun()}, ${fun()}]`,
      () => `${mod()} : Mod`,
      () => `[${mod()}, ${mod()}] : Mod`,
      mod,
      app,
      () => `${start(mod())} : Mod`,
      () => `_:${start(fun().split(":")[1])}/${oneOf(["_", "1", '"[2-9]"'])}`,
    );
  const vertices = (depth: number): string =>
    depth === 0
      ? pick(constant, constant, () => oneOf(VERTICES))
      : pick(
          () => `(${vertices(depth - 1)} ${oneOf("++*-")} ${vertices(depth - 1)})`,
          () => `${oneOf(["domain", "range"])} (${edges(depth - 1)})`,
          () => `(${level()}) ${vertices(depth - 1)}`,
        );
  const edges = (depth: number): string =>
    depth === 0
      ? pick(
          () => oneOf(EDGES),
          () => oneOf(EDGES),
          () => oneOf(EDGES),
          () => `(${mod()} -> ${mod()} : Mod)`,
        )
      : pick(
          () => `${edges(depth - 1)} ${oneOf("+*-")} ${edges(depth - 1)}`,
          () => `${edges(depth - 1)} ${oneOf(["|", "||", "|||"])} ${vertices(depth - 1)}`,
          () => `${edges(depth - 1)} ${oneOf(["|", "||"])} ${vertices(0)}`,
          () => `(${level()}) ${edges(depth - 1)}`,
          () => `strict (${edges(depth - 1)})`,
          () =>
            `closure (${edges(depth - 1)}) ${oneOf(["|", "||", "|||"])} ${pick(fun, () => `${mod()} : Mod`)}`,
        );
  const whole = () => {
    const depth = oneOf([1, 1, 2, 2, 3]);
    return pick(
      () => vertices(depth),
      () => edges(depth),
      () => edges(depth),
      () => `# (${edges(depth - 1)}) ${oneOf("+*-")} # ${vertices(depth - 1)}`,
      () => `${oneOf(["components", "condensation", "# components"])} (${edges(depth - 1)})`,
      () => `{${mod()}, ${mod()}${oneOf(["", `, ${mod()}`])}} : Mod of (${edges(depth - 1)})`,
      () => `T = ${edges(depth - 1)}, range T - domain T`,
    );
  };

  const [m, f] = [`${mod()} : Mod`, fun()];
  const [module, name, arity] = graph.partsOf(graph.defined[0], "Fun");
  const ofEachOperator = `X + L; X * XU; X - XU; # E; # E - # XC * # A + # M; E | ${m}; E || ${m}; E ||| ${m};
    domain XC; range XC; strict ME; closure E | ${f}; closure ME || ${m}; closure ME ||| AM; components ME; components E;
    condensation ME; range condensation ME; {${f}, ${fun()}} of E; {${mod()}} : Mod of ME; (Fun) AE; (Mod) E; (App) V;
    ${f} -> ${f}; {'${module}', '${name}', ${arity}}; _:_/-1; ".*_.*" : App; Kept := XC | ${m}, range Kept;
    E | E; closure V; # closure E; nosuch; Nosuch; [${f}, ${mod()}]; E = V; E |; "a"; components ME + components ME`;
  return [
    ...VERTICES,
    ...EDGES,
    ...(release >= 29 ? FROM_OTP_29 : []),
    ...ofEachOperator.split(/;\s+/),
    ...Array.from({ length: count }, whole),
  ];
}
