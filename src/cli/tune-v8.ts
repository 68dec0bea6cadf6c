import { load } from "../workspace/lazy-modules.js";

/** Tunes V8 for a long run, on all threads. Only the command may: the library is a guest. */
export function tuneForLongRun(): void {
  const { setFlagsFromString } = load("node:v8");
  // Deep inlining costs more in compiling, on each thread, than a run of seconds gets back.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  // After one huge form, V8 would expect every later tree to live long.
  setFlagsFromString("--no-allocation-site-pretenuring");
}
