/**
 * Puts off the signals that end the process while a temporary file may exist. A listener runs only
 * between turns of the event loop, so it never cuts a write on the main thread short.
 */

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

let isHolding = false;
let cleanUp: (() => Promise<void>) | undefined;
let ending: Promise<void> | undefined;

/** Until `releaseSignals`. No signal reaches a worker, so there it has no effect. */
export function holdSignals(beforeEnding = cleanUp): void {
  cleanUp = beforeEnding;
  if (isHolding) return;
  isHolding = true;
  for (const signal of SIGNALS) process.on(signal, onSignal);
}

/** Lets a signal that came meanwhile end the process. */
export async function heedSignals(): Promise<void> {
  if (!isHolding) return;
  await new Promise((resolve) => setImmediate(resolve));
  await ending;
}

export async function releaseSignals(): Promise<void> {
  await heedSignals();
  stopHolding();
}

function stopHolding(): void {
  if (isHolding) for (const signal of SIGNALS) process.off(signal, onSignal);
  isHolding = false;
  cleanUp = undefined;
}

function onSignal(signal: NodeJS.Signals): void {
  ending ??= endBy(signal);
}

/** Dying of the signal itself tells a shell to stop its script too. */
async function endBy(signal: NodeJS.Signals): Promise<void> {
  await cleanUp?.();
  stopHolding();
  process.kill(process.pid, signal);
}
