import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { buildConstants } from "./tools/build/constants.js";

/** The tests that run the command, and little else. */
const OF_THE_COMMAND = "{cli,config,git,lint,lsp,safety,verify,workspace,xref}";

/** The tests that run whichever Erlang is first on the PATH, themselves or through a build tool. */
function testsOfErlang(): string[] {
  return readdirSync("test", { recursive: true, encoding: "utf8" })
    .map((name) => `test/${name}`)
    .filter((path) => path.endsWith(".test.ts"))
    .filter((path) =>
      /needs\(context, "(erlc?|escript|rebar3|make)"/.test(readFileSync(path, "utf8")),
    );
}

export default defineConfig(({ mode }) => ({
  define: buildConstants(),
  test: {
    ...(mode === "executable" && { include: [`test/${OF_THE_COMMAND}/*.test.ts`] }),
    ...(mode === "erlang" && { include: testsOfErlang() }),
    env: {
      // Erlang's schedulers spin while they wait, which slows it tenfold when all cores are busy.
      ERL_FLAGS: "+sbwt none +sbwtdcpu none +sbwtdio none",
      ...(mode === "executable" && { PLATEN_TEST_EXECUTABLE: "1" }),
    },
    setupFiles: ["test/setup.ts"],
    // Most tests wait for a child process, so no core need be kept free.
    maxWorkers: availableParallelism(),
    // A limit for hangs, not a measure of speed.
    testTimeout: 120_000,
  },
}));
