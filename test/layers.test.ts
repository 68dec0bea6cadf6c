/** Imports point one way. docs/internals/architecture.md has the picture. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../tools/project.js";

/** Each may import only from those after it. */
const WITH_NODE = "index.ts cli lsp prettier git run store host".split(" ");
const PURE = "browser.ts lint xref analysis tree format syntax common".split(" ");
const ORDER = [...WITH_NODE, ...PURE];

const root = join(PROJECT_ROOT, "src");
const imports = readdirSync(root, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"))
  .flatMap((file) =>
    [
      ...readFileSync(join(root, file), "utf8").matchAll(/(?:from |import\(|require\()"([^"]+)"/g),
    ].map(([, target]) => ({ file, target })),
  );
/** Imports of types count too. */
const ownImports = imports
  .filter(({ target }) => target.startsWith("."))
  .map(({ file, target }) => [file, posix.join(posix.dirname(file), target).replace(/js$/, "ts")]);
const layerOf = (path: string) => path.split("/")[0];

/** The edges that lie on a circle, each once. */
function inCircles(edges: string[][]) {
  const next = new Map<string, Set<string>>();
  for (const [from, to] of edges) next.set(from, (next.get(from) ?? new Set()).add(to));
  const leadsTo = (start: string, goal: string) => {
    const seen = new Set([start]);
    for (const each of seen) for (const other of next.get(each) ?? []) seen.add(other);
    return seen.has(goal);
  };
  return [...next].flatMap(([from, targets]) =>
    [...targets].filter((to) => leadsTo(to, from)).map((to) => `${from} imports ${to}`),
  );
}

test("every folder has its place", () => {
  expect(readdirSync(root).sort()).toEqual(ORDER.toSorted());
});

test("no folder imports from one above it", () => {
  const rank = (path: string) => ORDER.indexOf(layerOf(path));
  expect(ownImports.filter(([from, to]) => rank(to) < rank(from))).toEqual([]);
});

test("the core imports neither Node.js nor a package", () => {
  const foreign = imports.filter(({ target }) => !target.startsWith("."));
  expect(foreign.length).toBeGreaterThan(0);
  expect(foreign.filter(({ file }) => PURE.includes(layerOf(file)))).toEqual([]);
});

test("a circle is found, and what only leads into one is not", () => {
  const edges = ["ab", "bc", "cb", "cd"].map((pair) => [...pair]);
  expect(inCircles(edges)).toEqual(["b imports c", "c imports b"]);
});

test("the subfolders of a folder do not import each other in a circle", () => {
  const betweenSiblings = ownImports.flatMap((paths) => {
    const [from, to] = paths.map((path) => posix.dirname(path).split("/"));
    const fork = from.findIndex((name, at) => name !== to[at]);
    if (fork < 0 || fork === to.length || from[0] === "." || to[0] === ".") return [];
    return [[from, to].map((names) => names.slice(0, fork + 1).join("/"))];
  });
  expect(betweenSiblings).toContainEqual(["format/layout", "format/doc"]);
  expect(inCircles(betweenSiblings)).toEqual([]);
});

test("nor do the files of the analysis", () => {
  const within = ownImports.filter((paths) => paths.every((path) => layerOf(path) === "analysis"));
  expect(within.length).toBeGreaterThan(0);
  expect(inCircles(within)).toEqual([]);
});
