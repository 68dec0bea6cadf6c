/** Standard input and output by descriptor: setting up Node's streams takes milliseconds. */

import { fstatSync, readSync, writeSync } from "node:fs";
import { describeError, errorCode, UserError } from "../host/system/errors.js";
import { MAX_SOURCE_BYTES } from "../syntax/diagnostic.js";

export class Output {
  constructor(
    private readonly descriptor: number,
    private readonly name: "stdout" | "stderr",
  ) {}

  get isTerminal(): boolean {
    return fstatSync(this.descriptor).isCharacterDevice() && process[this.name].isTTY === true;
  }

  /** Bytes are source text: exact in a pipe or a file, but made harmless on a terminal. */
  write(content: string | Uint8Array): void {
    if (content.length === 0) return;
    // Only the stream knows how to put Unicode on a Windows console.
    if (this.isTerminal) {
      const text =
        typeof content === "string" ? content : printableLines(new TextDecoder().decode(content));
      return void process[this.name].write(text);
    }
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

/** Stops soon after the size limit, so what it returns is then refused as too large. */
export function readStandardInput(): Uint8Array {
  const chunks: Uint8Array[] = [];
  const buffer = Buffer.allocUnsafe(64 * 1024);
  for (let total = 0; total <= MAX_SOURCE_BYTES; ) {
    const length = readSomeInput(buffer);
    if (length === 0) break;
    chunks.push(Buffer.from(buffer.subarray(0, length)));
    total += length;
  }
  return Buffer.concat(chunks);
}

/** Copies to standard output whatever `readStandardInput` left unread after `input`. */
export function passOnUnreadInput(input: Uint8Array): void {
  if (input.length <= MAX_SOURCE_BYTES) return;
  const buffer = Buffer.allocUnsafe(64 * 1024);
  for (let length = readSomeInput(buffer); length > 0; length = readSomeInput(buffer)) {
    stdout.write(buffer.subarray(0, length));
  }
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
  return text.replace(/[^\P{Cc}\t]|\p{Bidi_Control}/gu, "\uFFFD");
}

export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join("\n");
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
