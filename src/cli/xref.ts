/** `platen xref`: what each question takes, and the graph that two of its questions share. */

import { makeVariable } from "../host/project/build-file.js";
import { projectRootOf } from "../host/project/root.js";
import { SCOPES, type Scope } from "../host/project/scopes.js";
import { UserError } from "../host/system/errors.js";
import { shownPath } from "../host/system/paths.js";
import { ProjectRun } from "../run/lint/project-run.js";
import { readProgram } from "../run/lint/read-program.js";
import { ProgramGraph } from "../xref/program-graph.js";
import { ExitCode, parseArguments, printHelp } from "./command.js";
import { xrefCommand } from "./commands/analysis.js";
import { runChoice } from "./lint.js";
import { aboutLostErlangs } from "./lint-summary.js";
import { counted } from "./report.js";
import { printable, stderr } from "./streams.js";
import { listCalls } from "./xref-calls.js";
import { showGraph } from "./xref-graph.js";
import { answerQuery } from "./xref-query.js";

/** For each question: the flags that only some take, and its reporters. */
const QUESTIONS = new Map([
  ["callers", { flags: [], reporters: ["text", "json"] }],
  ["callees", { flags: [], reporters: ["text", "json"] }],
  ["graph", { flags: ["scope", "level", "cycles"], reporters: ["text", "json", "dot", "mermaid"] }],
  ["query", { flags: ["scope"], reporters: ["text", "json"] }],
]);

export interface Asked {
  run: ProjectRun;
  /** The word after the question. */
  subject: string | undefined;
  reporter: string;
  /** Reads the modules in scope, and says which of their calls may be missing. */
  readGraph(): Promise<{ graph: ProgramGraph; applicationOf(module: string): string | undefined }>;
}

export async function runXref(args: string[]): Promise<ExitCode> {
  const command = xrefCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  const [question, subject] = positionals;
  const takes = QUESTIONS.get(question);
  if (takes === undefined)
    throw new UserError('xref takes callers, callees, graph or query (see "platen xref --help")');
  if (positionals.length > 2)
    throw new UserError(
      `xref ${question} takes one argument; put quotes round one that has spaces`,
    );
  const stray = (["scope", "level", "cycles"] as const).find(
    (flag) => flag in values && !takes.flags.includes(flag),
  );
  if (stray) throw new UserError(`xref ${question} does not take --${stray}`);
  const { reporter = "text", level = "module" } = values;
  if (!takes.reporters.includes(reporter))
    throw new UserError(`--reporter must be ${oneOf(takes.reporters)}`);
  if (level !== "module" && level !== "application")
    throw new UserError("--level must be module or application");

  const run = new ProjectRun(projectRootOf("."), {
    ...runChoice(values),
    select: [],
    isForGraph: true,
  });
  const { lost } = run.projectFiles.erlang;
  for (const line of aboutLostErlangs(lost ? [lost] : [])) stderr.write(`${printable(line)}\n`);
  const asked = { run, subject, reporter, readGraph: () => readGraph(run, values.scope) };
  if (question === "graph") await showGraph(asked, level, !!values.cycles);
  else if (question === "query") await answerQuery(asked);
  else await listCalls(asked, question === "callers");
  return ExitCode.Done;
}

function oneOf(words: readonly string[]): string {
  return `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

function scopesOf(run: ProjectRun, flags: string[] | undefined): Scope[] {
  const ofMakefile = makeVariable(run.projectFiles.build, "XREF_SCOPE");
  const words = (flags?.join(" ") ?? (ofMakefile.includes("$") ? "" : ofMakefile)).match(
    /[^\s,]+/g,
  ) ?? ["app", "apps"];
  const odd = words.find((word) => !SCOPES.some((scope) => scope === word));
  if (odd)
    throw new UserError(
      `${flags ? "--scope" : "XREF_SCOPE"} must be ${oneOf(SCOPES)}, not "${odd}"`,
    );
  return SCOPES.filter((scope) => words.includes(scope));
}

async function readGraph(
  run: ProjectRun,
  flags: string[] | undefined,
): ReturnType<Asked["readGraph"]> {
  const { modules, others, gaps } = await readProgram(run, scopesOf(run, flags));
  if (gaps.length > 0) {
    const [{ path, reason }] = gaps;
    const note = `Some calls of ${counted(gaps.length, "module")} may be missing. For example, ${shownPath(path)}: ${reason}`;
    stderr.write(`${printable(note)}\n`);
  }
  const { surroundings } = run.options;
  const outside = new Map(others.map((module) => [module.name, module]));
  return {
    graph: new ProgramGraph(modules, {
      release: surroundings.release,
      interfaceOf: (module) => outside.get(module) ?? surroundings.interfaceOf(module),
      summaryOf: (module) => outside.get(module) ?? surroundings.summaryOf(module),
    }),
    applicationOf: (module) =>
      outside.get(module)?.application ?? run.projectFiles.library.applicationOf(module),
  };
}
