/** Bundles the command, its worker and the library into dist/. */

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { PROJECT_ROOT } from "./project.js";

const { version } = JSON.parse(readFileSync(`${PROJECT_ROOT}/package.json`, "utf8"));

function hashSource(): string {
  const hash = createHash("sha256");
  const paths = readdirSync(`${PROJECT_ROOT}/src`, { recursive: true, encoding: "utf8" });
  for (const path of paths.filter((each) => each.endsWith(".ts")).sort()) {
    hash.update(`${path}\0`).update(readFileSync(`${PROJECT_ROOT}/src/${path}`));
  }
  return hash.digest("hex");
}

const common: BuildOptions = {
  absWorkingDir: PROJECT_ROOT,
  outdir: "dist",
  bundle: true,
  packages: "external",
  target: "node20",
  // Folds constants into their uses. Names stay, for stack traces and profiles.
  minifySyntax: true,
  logLevel: "warning",
};

await Promise.all([
  build({
    ...common,
    entryPoints: { cli: "src/cli/main.ts", worker: "src/workspace/worker.ts" },
    platform: "node",
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    define: {
      PLATEN_VERSION: JSON.stringify(version),
      PLATEN_BUILD: JSON.stringify(hashSource()),
      "import.meta.dirname": "__dirname",
      "import.meta.filename": "__filename",
    },
  }),
  build({ ...common, entryPoints: ["src/index.ts"], platform: "node", format: "esm" }),
  build({ ...common, entryPoints: ["src/browser.ts"], platform: "neutral", format: "esm" }),
]);
