/** Standard input and output by descriptor: setting up Node's streams takes milliseconds. */

import { fstatSync, readSync, writeSync } from "node:fs";
import { describeError, errorCode, UserError } from "../workspace/errors.js";

export class Output {
  constructor(
    private readonly descriptor: number,
    private readonly name: "stdout" | "stderr",
  ) {}

  get isTerminal(): boolean {
    return fstatSync(this.descriptor).isCharacterDevice() && process[this.name].isTTY === true;
  }

  write(content: string | Uint8Array): void {
    if (content.length === 0) return;
    // Only the stream knows how to put Unicode on a Windows console.
    if (this.isTerminal) return void process[this.name].write(content);
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    try {
      for (let done = 0; done < bytes.length; ) {
        done += whenReady(() => writeSync(this.descriptor, bytes, done));
      }
    } catch (error) {
      // A reader such as `head` may leave early, and a failure of stderr has nowhere to be told.
      if (errorCode(error) === "EPIPE" || this.name === "stderr") return;
      throw new UserError(`cannot write to standard output: ${describeError(error)}`);
    }
  }
}

export const stdout = new Output(1, "stdout");
export const stderr = new Output(2, "stderr");

export function readStandardInput(): Uint8Array {
  const chunks: Uint8Array[] = [];
  const buffer = Buffer.allocUnsafe(64 * 1024);
  for (let length = readSomeInput(buffer); length > 0; length = readSomeInput(buffer)) {
    chunks.push(Buffer.from(buffer.subarray(0, length)));
  }
  return Buffer.concat(chunks);
}

/** Waits for standard input, and returns how many bytes came. Zero is the end. */
export function readSomeInput(buffer: Uint8Array): number {
  try {
    return whenReady(() => readSync(0, buffer));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (errorCode(error) === "EOF") return 0;
    throw new UserError(`cannot read standard input: ${describeError(error)}`);
  }
}

/** Text from a file or its name, with each control character but the tab made harmless. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, "\uFFFD");
}

/** The parent process may have left the descriptor non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
