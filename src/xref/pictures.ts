/** Dependencies in the languages of Graphviz and Mermaid. Names are only ever labels, so none is read as syntax. */
import { indexBy } from "../common/collections.js";
import { nameOfParts } from "./answers.js";
import type { Dependency, Unit } from "./dependencies.js";

export interface Picture {
  units: readonly Unit[];
  dependencies: readonly Dependency[];
  /** Whether to draw it bold and red. */
  isMarked(dependency: Dependency): boolean;
}

export function dotOf(picture: Picture): string[] {
  const label = (name: string) =>
    `label="${nameOfParts([name]).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
  const { idOf, groups } = arranged(picture);
  const node = (unit: Unit) =>
    `${idOf(unit)} [${label(unit.name)}${unit.isInScope ? "" : ", style=dashed"}];`;
  return [
    "digraph dependencies {",
    '  graph [fontname="sans-serif"];',
    '  node [shape=box, fontname="sans-serif"];',
    ...groups.flatMap(([application, units], at) =>
      application === undefined
        ? units.map((unit) => `  ${node(unit)}`)
        : [
            `  subgraph cluster_${at} {`,
            `    ${label(application)};`,
            ...units.map((unit) => `    ${node(unit)}`),
            "  }",
          ],
    ),
    ...picture.dependencies.map(
      (each) =>
        `  ${idOf(each.from)} -> ${idOf(each.to)}${picture.isMarked(each) ? " [color=red, penwidth=2]" : ""};`,
    ),
    "}",
  ];
}

/** Mermaid refuses a picture with more, unless its own setting `maxEdges` is raised. */
export const MOST_MERMAID_EDGES = 500;

export function mermaidOf(picture: Picture): string[] {
  // Markdown and HTML count inside a label, so all but letters and digits go by their codes. An
  // underscore between two of those is no emphasis.
  const label = (name: string) =>
    `"${nameOfParts([name]).replace(/(?<=[a-z\d])_(?=[a-z\d])|([^a-z\d])/giu, (kept, other) => (other ? `#${other.codePointAt(0)};` : kept))}"`;
  const { idOf, groups } = arranged(picture);
  const node = (unit: Unit) =>
    `${idOf(unit)}${unit.isInScope ? `[${label(unit.name)}]` : `([${label(unit.name)}])`}`;
  return [
    "flowchart LR",
    ...groups.flatMap(([application, units], at) =>
      application === undefined
        ? units.map((unit) => `  ${node(unit)}`)
        : [
            `  subgraph group${at} [${label(application)}]`,
            ...units.map((unit) => `    ${node(unit)}`),
            "  end",
          ],
    ),
    ...picture.dependencies.map(
      (each) => `  ${idOf(each.from)} ${picture.isMarked(each) ? "==>" : "-->"} ${idOf(each.to)}`,
    ),
  ];
}

function arranged({ units }: Picture) {
  const numbers = new Map(units.map((unit, at) => [unit, at]));
  return {
    idOf: (unit: Unit) => `n${numbers.get(unit)}`,
    groups: [...indexBy(units, ({ application }) => [application])],
  };
}
