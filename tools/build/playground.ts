/** Usage: npm run build:playground -- [FOLDER]. Writes the static page, by default to out/playground. */
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { PROJECT_ROOT } from "../project.js";

await build({
  absWorkingDir: join(PROJECT_ROOT, "integrations/playground"),
  entryPoints: ["index.html", "style.css", "page.ts", "worker.ts"],
  loader: { ".html": "copy" },
  outdir: resolve(process.argv[2] ?? join(PROJECT_ROOT, "out/playground")),
  bundle: true,
  minify: true,
  target: "es2023",
  logLevel: "warning",
});
