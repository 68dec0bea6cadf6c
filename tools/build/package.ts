/** Bundles the command, its worker, the library and the Prettier plugin into dist/. */

import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type BuildOptions, build, transform } from "esbuild";
import { compileBundle, saveBytecode } from "../../src/cli/code-cache.js";
import { scratchFolder } from "../otp.js";
import { PROJECT_ROOT } from "../project.js";
import { buildConstants } from "./constants.js";

const common: BuildOptions = {
  absWorkingDir: PROJECT_ROOT,
  outdir: "dist",
  bundle: true,
  packages: "external",
  target: "node20",
  // Folds constants into their uses. Names stay, for stack traces and profiles.
  minifySyntax: true,
  // V8 assigns a field faster than it defines one. For the executable it is the other way round.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, verbatimModuleSyntax: true } },
  logLevel: "warning",
};

// V8 checks only the length of the source that bytecode was made from.
rmSync(`${PROJECT_ROOT}/dist/cli.cjs.v8`, { force: true });

/**
 * esbuild turns each top-level `const` and class into a `var`, which V8 then loads at every use.
 * This turns them back, but for what the source declares with `let`, and for enums.
 */
async function withConstants(code: string, sources: string[]): Promise<string> {
  const text = sources.map((path) => readFileSync(join(PROJECT_ROOT, path), "utf8")).join("");
  const variables = new Set(
    [...text.matchAll(/^(?:export )?let (\w+)/gm)].map((match) => match[1]),
  );
  const restored = code.replace(
    /^var (\w+) = (?!\/\* @__PURE__ \*\/ \(\()/gm,
    (whole, name: string) =>
      variables.has(name) || variables.has(name.replace(/\d+$/, "")) ? whole : `const ${name} = `,
  );
  const logOverride = { "assign-to-constant": "error" } as const;
  return (await transform(restored, { minifySyntax: true, format: "cjs", logOverride })).code;
}

async function buildCommand(): Promise<void> {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: {
      start: "src/cli/start.ts",
      cli: "src/cli/main.ts",
      lsp: "src/cli/lsp.ts",
      "tree-commands": "src/cli/tree-commands.ts",
      "lint-worker": "src/run/lint/worker.ts",
      worker: "src/run/fmt/worker.ts",
    },
    platform: "node",
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    define: {
      ...buildConstants(),
      "import.meta.dirname": "__dirname",
      "import.meta.filename": "__filename",
    },
    minifySyntax: false,
    metafile: true,
    write: false,
  });
  mkdirSync(join(PROJECT_ROOT, "dist"), { recursive: true });
  for (const { path, text } of outputFiles)
    writeFileSync(path, await withConstants(text, Object.keys(metafile.inputs)));
}

await Promise.all([
  buildCommand(),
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
  `--cache-dir=${scratchFolder()}`,
  "--quiet",
  "--out",
  scratchFolder(),
  ...samples,
);
process.on("exit", () => saveBytecode(bundle, script));
script.runInThisContext()(createRequire(bundle), bundle, dirname(bundle));
