import { load, packaging } from "./packaging.js";

/** With less source than this, the run is over before optimised code would pay. */
const SHORT_RUN_BYTES = 256 * 1024;
/** With less than this, even loading `node:v8` costs more than it saves. */
const TINY_RUN_BYTES = 8 * 1024;

/** Tunes V8, on all threads, for formatting so many bytes. Only the command may do that. */
export function tuneV8(bytes: number): void {
  if (!packaging.runsOnV8 || bytes < TINY_RUN_BYTES) return;
  const { setFlagsFromString } = load("node:v8");
  if (bytes < SHORT_RUN_BYTES) {
    setFlagsFromString("--no-turbofan");
    return;
  }
  // Deep inlining costs more in compiling, on each thread, than a run of seconds gets back.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  // After one huge form, V8 would expect every later tree to live long.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Little outlives its form, so a larger young space would only take memory.
  setFlagsFromString("--semi-space-growth-factor=1");
}
