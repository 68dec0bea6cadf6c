/** Imports point one way. docs/internals/architecture.md has the picture. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../tools/project.js";

/** A folder may import only from those after it, so no two can import each other. */
const WITH_NODE =
  "index.ts cli lsp prettier git verify lint/run project workspace beam config store system".split(
    " ",
  );
const PURE =
  "browser.ts lint xref analysis tree restore format layout equivalence comments doc source options terms syntax common".split(
    " ",
  );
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
const layerOf = (path: string) =>
  path.startsWith("lint/run/") ? "lint/run" : path.split("/")[0].replace(/\.js$/, ".ts");

test("every folder has its place", () => {
  expect([...readdirSync(root), "lint/run"].sort()).toEqual(ORDER.toSorted());
});

test("no folder imports from one above it", () => {
  const upward = imports.filter(({ file, target }) => {
    if (!target.startsWith(".")) return false;
    const layer = layerOf(posix.join(posix.dirname(file), target));
    return ORDER.indexOf(layer) < ORDER.indexOf(layerOf(file));
  });
  expect(upward).toEqual([]);
});

test("the core imports neither Node.js nor a package", () => {
  const foreign = imports.filter(({ target }) => !target.startsWith("."));
  expect(foreign.length).toBeGreaterThan(0);
  expect(foreign.filter(({ file }) => PURE.includes(layerOf(file)))).toEqual([]);
});
