/** Bundles the command, its worker, the library and the Prettier plugin into dist/. */

import { createHash } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { compileBundle, saveBytecode } from "../src/cli/code-cache.js";
import { scratchFolder } from "./otp.js";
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

function rulePages(): Record<string, string> {
  const folder = join(PROJECT_ROOT, "docs/rules");
  return Object.fromEntries(
    readdirSync(folder).map((name) => [
      name.replace(".md", ""),
      readFileSync(join(folder, name), "utf8"),
    ]),
  );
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

// V8 checks only the length of the source that bytecode was made from.
rmSync(`${PROJECT_ROOT}/dist/cli.cjs.v8`, { force: true });

await Promise.all([
  build({
    ...common,
    entryPoints: {
      start: "src/cli/start.ts",
      cli: "src/cli/main.ts",
      "tree-commands": "src/cli/tree-commands.ts",
      "lint-worker": "src/workspace/lint/worker.ts",
      worker: "src/workspace/run/worker.ts",
    },
    platform: "node",
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    define: {
      PLATEN_VERSION: JSON.stringify(version),
      PLATEN_BUILD: JSON.stringify(hashSource()),
      PLATEN_RULE_PAGES: JSON.stringify(JSON.stringify(rulePages())),
      "import.meta.dirname": "__dirname",
      "import.meta.filename": "__filename",
    },
  }),
  build({
    ...common,
    entryPoints: { index: "src/index.ts", prettier: "src/prettier/plugin.ts" },
    platform: "node",
    format: "esm",
  }),
  build({
    ...common,
    entryPoints: { browser: "src/browser.ts", tree: "src/tree/index.ts" },
    platform: "neutral",
    format: "esm",
  }),
]);

copyFileSync(
  `${PROJECT_ROOT}/src/verify/compare-forms.escript`,
  `${PROJECT_ROOT}/dist/compare-forms.escript`,
);

// The bytecode saved is that of the functions which a small run uses. All of it takes longer to load.
const bundle = `${PROJECT_ROOT}/dist/cli.cjs`;
const script = compileBundle(bundle);
const samples = ["examples/kiln.erl", "fixtures/styles/tour.erl"].map((path) =>
  join(PROJECT_ROOT, path),
);
process.argv.splice(
  2,
  Infinity,
  "fmt",
  "--no-config",
  "--no-cache",
  "--quiet",
  "--out",
  scratchFolder(),
  ...samples,
);
process.on("exit", () => saveBytecode(bundle, script));
script.runInThisContext()(createRequire(bundle), bundle, dirname(bundle));
