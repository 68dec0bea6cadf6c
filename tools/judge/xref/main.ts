/**
 * Usage: npm run corpus:xref -- [--applications A,B] [--queries N] [--seed N] [PROJECT...]
 * Holds the graph against xref:analyze/2, and queries against xref:q/2, on copies of OTP or of the projects.
 * xref sees one build, so the modules with conditional branches or transforms are left out for both.
 */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ProjectRun } from "../../../src/run/lint/project-run.js";
import { readProgram } from "../../../src/run/lint/read-program.js";
import { readTerms, termsIn } from "../../../src/syntax/terms/read-term.js";
import type { Term } from "../../../src/syntax/terms/term.js";
import { spell } from "../../../src/tree/spell.js";
import { queryOfAnalysis } from "../../../src/xref/analyses.js";
import {
  differenceFrom,
  type NamedAnswer,
  nameOfParts,
  withNames,
} from "../../../src/xref/answers.js";
import { Dependencies } from "../../../src/xref/dependencies.js";
import { ANY_MODULE, ProgramGraph } from "../../../src/xref/program-graph.js";
import { answer } from "../../../src/xref/query.js";
import { parseQuery, QueryError } from "../../../src/xref/query-syntax.js";
import { releaseOf } from "../../erlang-releases.js";
import { scratchFolder } from "../../otp.js";
import { PROJECT_ROOT } from "../../project.js";
import { copyOfSubject } from "../lint/copy.js";
import { judgeCommand, type Subject } from "../lint/judge.js";
import { queriesFor } from "./queries.js";

const { values, positionals } = parseArgs({
  options: {
    applications: { type: "string" },
    queries: { type: "string", default: "200" },
    seed: { type: "string", default: "1" },
  },
  allowPositionals: true,
});

const quoted = (value: string) => spell({ type: "String", value });
const judge = (...args: string[]) =>
  execFileSync("escript", [join(PROJECT_ROOT, "tools/judge/xref/judge.escript"), ...args], {
    maxBuffer: Infinity,
  });

async function programOf({ root, flags }: Subject) {
  const includes = flags.flatMap((flag) => (flag.startsWith("-I") ? flag.slice(2) : []));
  const run = new ProjectRun(root, {
    isForGraph: true,
    config: { noConfig: true },
    select: [],
    includes,
    threads: 1,
  });
  return { run, ...(await readProgram(run, ["app", "apps"])) };
}

/** Compiles the modules that both tools see alike, and deletes the others. Returns each application's folder. */
async function prepare(subject: Subject): Promise<Map<string, string>> {
  // From OTP 29 on, xref drops the calls that this attribute names. Platen's rules do, and its graph does not.
  for (const { path } of subject.modules)
    writeFileSync(
      path,
      readFileSync(path, "latin1").replace(/^-ignore_xref\b/gm, "$&_unheeded"),
      "latin1",
    );
  const { run, modules, gaps } = await programOf(subject);
  const plain = modules.filter(
    (module) =>
      module.path.endsWith(".erl") &&
      !gaps.some(({ path }) => path === module.path) &&
      !/^\s*-\s*if|parse_transform|qlc\.hrl|eunit\.hrl/m.test(
        readFileSync(module.path, "latin1"),
      ) &&
      module.calls().every(({ isInOtherBranch }) => !isInOtherBranch),
  );
  const homes = new Map(
    plain.map(({ application, path }) => [application, run.projectFiles.factsAt(path).home]),
  );
  for (const home of homes.values()) {
    rmSync(join(home, "ebin"), { recursive: true, force: true });
    mkdirSync(join(home, "ebin"));
  }
  const units = subject.modules.filter(({ path }) => plain.some((module) => module.path === path));
  const jobs = judgeCommand("", subject, { modules: units, defines: { TEST: undefined } }).at(
    -2,
  ) as string;
  const failed = judge("compile", jobs).toString().split("\n");
  const kept = units.map(({ path }) => path).filter((path) => !failed.includes(path));
  for (const { path } of run.projectFiles.units)
    if (!path.endsWith(".hrl") && !kept.includes(path)) rmSync(path);
  console.log(
    `${kept.length} of ${modules.length} modules have no branch or transform, and compile`,
  );
  return homes;
}

/** What to ask xref, with our answer. Without one, we refuse the question. */
type Question = [request: string, ours: () => NamedAnswer | undefined];

function queryOn(graph: ProgramGraph, text: string): NamedAnswer | undefined {
  try {
    return withNames(answer(parseQuery(text), graph), graph);
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}

/** The neighbours that `platen xref graph NAME` shows. xref also lists the unit itself and unresolved calls. */
function graphQuestions(graph: ProgramGraph): Question[] {
  return (["module", "application"] as const).flatMap((level) => {
    const all = new Dependencies(graph, level, () => undefined);
    return all.around().units.flatMap((unit) =>
      (["call", "use"] as const).map((direction): Question => {
        const neighbours = all
          .around([unit])
          .dependencies.flatMap(({ from, to }) =>
            direction === "call" ? (from === unit ? to : []) : to === unit ? from : [],
          );
        const value = neighbours.map(({ name }) => nameOfParts([name]));
        return [
          `{${level}_${direction}, ${nameOfParts([unit.name])}}`,
          () => ({ kind: "vertices", level, value }),
        ];
      }),
    );
  });
}

function withoutSelf(request: string, theirs: Term): Term {
  const [, subject] = /, '?(.*?)'?\}$/.exec(request) ?? [];
  return Array.isArray(theirs)
    ? theirs.filter((name) => name !== subject && name !== ANY_MODULE)
    : theirs;
}

async function agrees(subject: Subject): Promise<boolean> {
  const homes = await prepare(subject);
  const { modules } = await programOf(subject);
  // As for xref, the library is the installed OTP, also for a module that was left out of its copy.
  const bare = new ProjectRun(scratchFolder(), { config: { noConfig: true }, select: [] });
  const graph = new ProgramGraph(modules, bare.options.surroundings);
  const someFunctions = [...graph.defined].filter(
    (_, at, all) => at % Math.ceil(all.length / 50) === 0,
  );
  const analyses = someFunctions.flatMap((vertex) => {
    const [module, name, arity] = graph.partsOf(vertex, "Fun");
    return ["call", "use"].map(
      (direction) =>
        `{${direction}, {${nameOfParts([module])}, ${nameOfParts([name as string])}, ${arity}}}`,
    );
  });
  const groups: Record<string, Question[]> = {
    graph: graphQuestions(graph),
    analyses: analyses.map((text) => [
      text,
      () => queryOn(graph, queryOfAnalysis(termsIn(text)[0]) as string),
    ]),
    queries: queriesFor(graph, releaseOf(), Number(values.seed), Number(values.queries)).map(
      (text) => [`{query, ${quoted(text)}}`, () => queryOn(graph, text)],
    ),
  };
  const applications = graph.applications.keys.map(
    (name) => `{${nameOfParts([name])}, ${quoted(homes.get(name) as string)}}`,
  );
  const askXref = (requests: string[]) => {
    const file = join(scratchFolder(), "requests");
    writeFileSync(file, [`[${applications}]`, ...requests].map((term) => `${term}.\n`).join(""));
    return readTerms(judge("ask", file));
  };
  const answers = askXref(
    Object.values(groups).flatMap((questions) => questions.map(([request]) => request)),
  );
  const differing: Question[] = [];
  for (const [title, questions] of Object.entries(groups)) {
    const given = answers.splice(0, questions.length);
    const wrong = questions.filter(([request, ask], at) =>
      differenceOf(ask(), title === "graph" ? withoutSelf(request, given[at]) : given[at]),
    );
    const empty = given.filter((each) => Array.isArray(each) && each.length === 0).length;
    const refused = given.filter((each) => each === "error").length;
    console.log(
      `${title}: ${questions.length - wrong.length} of ${questions.length} agree; xref refuses ${refused}, and ${empty} are empty`,
    );
    differing.push(...wrong);
  }

  // xref casts a variable such as `UU` to modules that have none of its functions, and a list of them rightly.
  const again =
    differing.length > 0 ? askXref(differing.map(([request]) => `{with_lists, ${request}}`)) : [];
  const left = differing.flatMap(([request, ask], at) => {
    const difference = differenceOf(ask(), again[at]);
    return difference ? `DIFFERS ${request} ${difference}` : [];
  });
  console.log(
    `${differing.length - left.length} more agree once xref is given its own variables as lists`,
  );
  for (const line of left) console.log(line);
  return left.length === 0;
}

function differenceOf(ours: NamedAnswer | undefined, theirs: Term): string | undefined {
  if (ours && theirs !== "error") return differenceFrom(theirs, ours);
  return !ours && theirs === "error" ? undefined : `is refused only by ${ours ? "xref" : "Platen"}`;
}

for (const project of positionals.length > 0 ? positionals : [undefined]) {
  console.log(`\n${project ?? "OTP"}`);
  if (!(await agrees(copyOfSubject(project, values.applications)))) process.exitCode = 1;
}
