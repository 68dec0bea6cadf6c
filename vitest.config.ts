import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { buildConstants } from "./tools/constants.js";

export default defineConfig({
  define: buildConstants(),
  test: {
    setupFiles: ["test/setup.ts"],
    // Most tests wait for a child process, so no core need be kept free.
    maxWorkers: availableParallelism(),
    // A limit for hangs, not a measure of speed.
    testTimeout: 120_000,
  },
});
