/** `platen xref graph`. */
import { likelyMeant } from "../common/spelling.js";
import { UserError } from "../host/system/errors.js";
import { atomValue } from "../syntax/literals.js";
import { nameOfParts } from "../xref/answers.js";
import { type Cycle, Dependencies, type Dependency, type Unit } from "../xref/dependencies.js";
import { dotOf, MOST_MERMAID_EDGES, mermaidOf, type Picture } from "../xref/pictures.js";
import { ANY_MODULE } from "../xref/program-graph.js";
import { didYouMean } from "./command.js";
import { counted } from "./report.js";
import { printJson } from "./reporters.js";
import { printable, stderr, stdout } from "./streams.js";
import type { Asked } from "./xref.js";
import { lineOfSite, siteOf } from "./xref-calls.js";

export async function showGraph(
  { subject, reporter, readGraph }: Asked,
  level: Dependencies["level"],
  wantsCycles: boolean,
): Promise<void> {
  const { graph, applicationOf } = await readGraph();
  const all = new Dependencies(graph, level, applicationOf);
  const homeless = graph.modules.keys.filter(
    (module, at) =>
      !(at in graph.analysed) && module !== ANY_MODULE && applicationOf(module) === undefined,
  );
  if (level === "application" && homeless.length > 0) {
    const note = `The calls to ${counted(homeless.length, "module")} that no application on disk has are left out, such as those to ${nameOfParts([homeless[0]])}`;
    stderr.write(`${printable(note)}\n`);
  }
  // `callers` has `module:_` for a module that shares its name with an application.
  const written = subject?.replace(/:_$/, "");
  const name = written !== undefined && /^'.*'$/s.test(written) ? atomValue(written) : written;
  const centre = name === undefined ? undefined : all.named(name);
  if (name !== undefined && centre?.length === 0) {
    const meant = likelyMeant(name, [...graph.modules.keys, ...graph.applications.keys]);
    throw new UserError(`the graph has no module or application ${subject}${didYouMean(meant)}`);
  }
  const cycles = wantsCycles ? all.cycles(centre) : undefined;
  const picture = cycles
    ? pictureOfCycles(cycles, all)
    : { ...all.around(centre), isMarked: () => false };

  if (reporter === "json") printJson(jsonOf(level, picture, cycles));
  else {
    const asText = () =>
      cycles?.flatMap((cycle) => linesOfCycle(cycle, level)) ?? picture.dependencies.map(arrowOf);
    const lines =
      reporter === "dot" ? dotOf(picture) : reporter === "mermaid" ? mermaidOf(picture) : asText();
    stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
  }

  const { units, dependencies } = picture;
  const count = (number: number) => `${number} ${number === 1 ? "dependency" : "dependencies"}`;
  const unshown = cycles || centre ? 0 : all.all().length - dependencies.length;
  const summary = cycles
    ? counted(cycles.length, "cycle")
    : `${counted(units.length, level)}, ${count(dependencies.length)}`;
  stderr.write(
    `${summary}${unshown > 0 ? `; ${unshown} more lead out of the scope, which --scope widens` : ""}\n`,
  );
  if (reporter === "mermaid" && dependencies.length > MOST_MERMAID_EDGES)
    stderr.write(
      `Mermaid draws ${MOST_MERMAID_EDGES} edges unless its maxEdges is raised. Name a module, or use --level application.\n`,
    );
}

const shown = ({ name }: Unit) => nameOfParts([name]);
const arrowOf = ({ from, to }: Dependency) => `${shown(from)} -> ${shown(to)}`;

function pictureOfCycles(cycles: readonly Cycle[], all: Dependencies): Picture {
  const homes = new Map(cycles.flatMap((cycle) => cycle.members.map((member) => [member, cycle])));
  return {
    units: [...homes.keys()],
    dependencies: all
      .all()
      .filter(({ from, to }) => homes.has(from) && homes.get(from) === homes.get(to)),
    isMarked: ({ from, to }) =>
      !!homes.get(from)?.circle.some((step) => step.from === from && step.to === to),
  };
}

function linesOfCycle({ members, circle }: Cycle, level: string): string[] {
  return [
    `${counted(members.length, level)} call each other: ${members.map(shown).join(", ")}`,
    `  The shortest circle is ${[circle[0].from, ...circle.map(({ to }) => to)].map(shown).join(" -> ")}`,
    ...circle.map(({ call }) => `  ${lineOfSite(siteOf(call))}`),
  ];
}

function jsonOf(level: string, { units, dependencies }: Picture, cycles: Cycle[] | undefined) {
  const ends = ({ from, to }: Dependency) => ({ from: from.name, to: to.name });
  return {
    level,
    nodes: units.map(({ name, application, isInScope }) => ({
      name,
      application,
      inScope: isInScope,
    })),
    edges: dependencies.map(ends),
    cycles: cycles?.map(({ members, circle }) => ({
      members: members.map(({ name }) => name),
      circle: circle.map((step) => ({ ...ends(step), call: siteOf(step.call) })),
    })),
  };
}
