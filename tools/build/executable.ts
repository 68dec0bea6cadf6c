/** Usage: npm run build:executable. Writes out/platen for this machine, and the licences of what it holds. */
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fetchMember } from "../npm-member.js";
import { scratchFolder } from "../otp.js";
import { EXECUTABLE, PROJECT_ROOT } from "../project.js";
import { buildConstants } from "./constants.js";

/** Fetched here, since as a dependency its size would burden every install from git. */
const BUN_VERSION = "1.5.0";

const isWindows = process.platform === "win32";
const platform = `${isWindows ? "windows" : process.platform}-${process.arch.replace("arm64", "aarch64")}`;
const ending = isWindows ? ".exe" : "";
const bun = fetchMember(
  `@oven/bun-${platform}@${BUN_VERSION}`,
  `package/bin/bun${ending}`,
  `bun-${BUN_VERSION}${ending}`,
);

const options = {
  entrypoints: [join(PROJECT_ROOT, "src/cli/executable.ts")],
  define: buildConstants(),
  // cosmiconfig would load it for a kind of file that we do not offer.
  external: ["typescript"],
  compile: {
    // Machine code needs no warming up, which is most of a small run.
    aot: true,
    // For a JavaScript configuration and `--verify tree-sitter`, and the packages that they load.
    allowCodeFromDisk: true,
    autoloadPackageJson: true,
    // A `.env` or a `bunfig.toml` in the user's project is not meant for us.
    autoloadDotenv: false,
    autoloadBunfig: false,
  },
};
const scratch = scratchFolder();

/** A plugin for Bun. editorconfig's parser reads its WebAssembly from a file beside it, which would be gone. */
const EMBED_WASM = `{
  name: "embed-wasm",
  setup(build) {
    build.onLoad({ filter: /one_ini\\.js$/ }, async ({ path }) => {
      const wasm = await Bun.file(path.replace(/\\.js$/, "_bg.wasm")).bytes();
      const [before, after] = (await Bun.file(path).text()).split("require('fs').readFileSync(wasmPath)");
      if (after === undefined) throw new Error(path + " no longer reads its WebAssembly as it did");
      const contents = before + 'Buffer.from("' + wasm.toBase64() + '", "base64")' + after;
      return { contents: contents.replaceAll("\${__dirname}", ""), loader: "js" };
    });
  },
}`;

function compile(settings: object): void {
  const script = join(scratch, "build.mjs");
  const all = { ...options, compile: { ...options.compile, ...settings } };
  writeFileSync(
    script,
    `await Bun.build({ ...${JSON.stringify(all)}, plugins: [${EMBED_WASM}] });`,
  );
  execFileSync(bun, [script], { cwd: PROJECT_ROOT, stdio: "inherit" });
}

// A first build records which code a small run uses. The second puts that together, on few pages.
const [recorder, order] = [join(scratch, `recorder${ending}`), join(scratch, "order")];
const samples = ["examples/kiln.erl", "fixtures/styles/tour.erl", "fixtures/authors/tables.erl"];
compile({ outfile: recorder, aotRecordOrder: true });
spawnSync(recorder, ["fmt", "--check", "--no-cache", ...samples], {
  cwd: PROJECT_ROOT,
  env: { ...process.env, BUN_AOT_ORDER_OUT: order },
});
compile({ outfile: EXECUTABLE, aotOrder: order });

const read = (...path: string[]) => readFileSync(join(PROJECT_ROOT, ...path), "utf8");
const packages: Record<string, { dev?: boolean; optional?: boolean }> = JSON.parse(
  read("package-lock.json"),
).packages;
const licences = Object.entries(packages)
  .filter(([folder, { dev, optional }]) => !dev && !optional && !folder.endsWith("/typescript"))
  .flatMap(([folder]) =>
    readdirSync(join(PROJECT_ROOT, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map(
        (name) => `# ${folder.split("node_modules/").pop() || "Platen"}\n\n${read(folder, name)}`,
      ),
  );
const runtime = `# Bun ${BUN_VERSION}\n\nMIT, with JavaScriptCore under the LGPL 2 and other libraries: https://github.com/oven-sh/bun/blob/bun-v${BUN_VERSION}/LICENSE.md\n`;
writeFileSync(join(PROJECT_ROOT, "out/LICENSES.txt"), [...licences, runtime].join("\n"));
