/** What only a person at a terminal sees: colour and the progress line. */

import { load } from "../host/system/packaging.js";
import { type Output, stderr } from "./streams.js";

export type Colour = "red" | "green" | "yellow" | "cyan" | "bold";
export type Paint = (colour: Colour, text: string) => string;

const PROGRESS_INTERVAL_MS = 100;
const ERASE_LINE = "\r\x1b[K";

function takesEscapes(output: Output): boolean {
  return output.isTerminal && process.env.TERM !== "dumb";
}

export function painterFor(output: Output): Paint {
  if (!takesEscapes(output) || process.env.NO_COLOR) return (_colour, text) => text;
  const colours = load("picocolors").createColors(true);
  return (colour, text) => colours[colour](text);
}

/** Appears only once a run has lasted long enough to be noticed. */
export class ProgressLine {
  private lastDrawn = Date.now();
  private isDrawn = false;

  constructor(private readonly total: number) {}

  update(count: number): void {
    if (Date.now() - this.lastDrawn < PROGRESS_INTERVAL_MS) return;
    this.lastDrawn = Date.now();
    if (!takesEscapes(stderr)) return;
    this.isDrawn = true;
    stderr.write(`${ERASE_LINE}${count}/${this.total} files`);
  }

  erase(): void {
    if (this.isDrawn) stderr.write(ERASE_LINE);
  }
}
