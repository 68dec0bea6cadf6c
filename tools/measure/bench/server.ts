/** How soon the language server answers an edit in a large project, beside a warm `platen lint`. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import { PAUSE_MS } from "../../../src/lsp/server.js";
import { PLAIN_ENVIRONMENT } from "../../project.js";
import type { Bench } from "./bench.js";
import { ALL_OURS } from "./formatters.js";
import { compare, type Sample, timeProcess } from "./measure.js";

const MODULES = 2000;

/** The corpus lacks some headers, and has findings. */
const EXIT_CODES = [0, 1, 2];

export async function benchServer(bench: Bench): Promise<void> {
  const root = join(realpathSync(bench.scratch), "project");
  const modules = writeProject(bench, root).sort((a, b) => statSync(a).size - statSync(b).size);
  const path = modules[modules.length >> 1];
  const original = readFileSync(path, "utf8");
  const runs = bench.runs(11);
  for (const [at, { name, write }] of ALL_OURS.entries()) {
    const program = write.slice(0, write.indexOf("fmt"));
    const cache = join(bench.scratch, `cache-${at}`);
    const lint = () => timeProcess([...program, "lint", `--cache-dir=${cache}`], root, EXIT_CODES);
    writeFileSync(path, original);
    lint();
    const server = await startServer(program, root, cache, path, original);
    const [lints, answers]: Sample[][] = [[], []];
    for (let round = 0; round < runs; round++) {
      // Each edit changes the summary of the module, and is saved before the next.
      const text = `${original}\nadded_${round}() -> lists:absent_${round}().\n`;
      answers.push(await server.edit(text, `absent_${round}/0`));
      writeFileSync(path, text);
      lints.push(lint());
    }
    await server.stop();
    const lessPause = answers.map(({ milliseconds }) => ({
      milliseconds: milliseconds - PAUSE_MS,
    }));
    const series = {
      "warm lint": lints,
      "didChange to publishDiagnostics": answers,
      [`the same, less the pause of ${PAUSE_MS} ms`]: lessPause,
    };
    compare(
      `An edit to ${basename(path)} (${original.split("\n").length} lines), among ${modules.length} modules: ${name}`,
      runs,
      Object.entries(series).map(([name, samples]) => ({
        name,
        sample: () => samples.shift() as Sample,
      })),
    );
  }
}

/**
 * A rebar3 umbrella in git, of the corpus and as many renamed copies as it takes. Returns the paths
 * of its modules.
 */
function writeProject({ corpus, pristine }: Bench, root: string): string[] {
  const modules: string[] = [];
  for (let copy = 0; modules.length < MODULES; copy++) {
    const renamed = (name: string) => (copy === 0 ? name : `${name}_${copy}`);
    const applications = [...new Set(corpus.map((file) => file.split(/[\\/]/)[0]))];
    for (const folder of applications) {
      if (modules.length === MODULES) break;
      const home = join(root, "apps", renamed(folder.replace(/-\d.*/, "")));
      const files = corpus.filter((file) => file.split(/[\\/]/)[0] === folder);
      const own = files.filter((file) => file.endsWith(".erl")).slice(0, MODULES - modules.length);
      const ownNames = new Set(own.map((file) => basename(file, ".erl")));
      for (const file of [...own, ...files.filter((each) => each.endsWith(".hrl"))]) {
        const isModule = file.endsWith(".erl");
        const name = isModule ? `${renamed(basename(file, ".erl"))}.erl` : basename(file);
        const target = join(home, dirname(file).slice(folder.length), name);
        const text = readFileSync(join(pristine, file), "latin1").replace(
          /(?<=^-module\(\s*'?)\w+|\b\w+(?=:[a-z])/gm,
          (word) => (ownNames.has(word) ? renamed(word) : word),
        );
        mkdirSync(dirname(target), { recursive: true });
        writeFileSync(target, text, "latin1");
        if (isModule) modules.push(target);
      }
    }
  }
  writeFileSync(join(root, "rebar.config"), "{erl_opts, [debug_info]}.\n");
  writeFileSync(join(root, ".gitignore"), "_build\n");
  for (const args of [
    ["init", "--quiet"],
    ["add", "."],
  ])
    execFileSync("git", args, { cwd: root, env: PLAIN_ENVIRONMENT });
  return modules;
}

/** Returns once the server has linted the file. */
async function startServer(
  program: string[],
  cwd: string,
  cache: string,
  path: string,
  text: string,
) {
  const env = { ...PLAIN_ENVIRONMENT, PLATEN_CACHE_DIR: cache };
  const child = spawn(program[0], [...program.slice(1), "lsp", "--lint"], { cwd, env });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const uri = pathToFileURL(path).href;
  let version = 1;
  const answerTo = (method: string, params: object) =>
    new Promise<PublishDiagnosticsParams>((resolve, reject) => {
      connection.onNotification("textDocument/publishDiagnostics", resolve);
      connection.onNotification("window/logMessage", ({ message }) => reject(new Error(message)));
      connection.sendNotification(method, params).catch(reject);
    });
  connection.listen();
  await connection.sendRequest("initialize", {
    rootUri: pathToFileURL(cwd).href,
    capabilities: {},
  });
  await answerTo("textDocument/didOpen", {
    textDocument: { uri, languageId: "erlang", version, text },
  });
  return {
    /** Throws unless a finding has the words `expected`. */
    async edit(text: string, expected: string): Promise<Sample> {
      const start = performance.now();
      const { diagnostics } = await answerTo("textDocument/didChange", {
        textDocument: { uri, version: ++version },
        contentChanges: [{ text }],
      });
      const milliseconds = performance.now() - start;
      if (!diagnostics.some(({ message }) => String(message).includes(expected)))
        throw new Error(`no finding names ${expected}`);
      return { milliseconds };
    },
    async stop(): Promise<void> {
      await connection.sendRequest("shutdown");
      await Promise.all([once(child, "exit"), connection.sendNotification("exit")]);
      connection.dispose();
    },
  };
}
