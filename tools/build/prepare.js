/** Builds the package for npm's `prepare` step. Plain JavaScript: the build tools may be missing. */

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const root = new URL("../..", import.meta.url);

/** A global install from git hands its mode down, and so skips the development dependencies. */
function npm(command) {
  execSync(`npm ${command} --global=false --location=project`, {
    cwd: root,
    stdio: ["ignore", process.stderr, process.stderr],
  });
}

const isInstalled = (name) => existsSync(new URL(`node_modules/${name}/package.json`, root));

if (!["esbuild", "tsx", "typescript"].every(isInstalled)) {
  npm("ci --prefix . --include=dev --ignore-scripts --dry-run=false --no-audit --no-fund");
}
npm("run build");
