/** Removes the declarations that no public type refers to, so that the package leaves them out. */

import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { PROJECT_ROOT } from "../project.js";

const folder = join(PROJECT_ROOT, "dist/types");
const needed = new Set(
  ["index.d.ts", "tree/index.d.ts", "prettier/plugin.d.ts"].map((path) => join(folder, path)),
);

for (const file of needed) {
  for (const [, module] of readFileSync(file, "utf8").matchAll(/"(\.[^"]*)\.js"/g)) {
    needed.add(join(dirname(file), `${module}.d.ts`));
  }
}
for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
  if (path.endsWith(".d.ts") && !needed.has(join(folder, path))) rmSync(join(folder, path));
}
