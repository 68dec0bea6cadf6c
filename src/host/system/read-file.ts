import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { MAX_SOURCE_BYTES, TOO_LARGE } from "../../syntax/diagnostic.js";

export class FileTooLarge extends Error {
  override message = TOO_LARGE;
}

/** Reads one file after another into its own buffers: fresh ones would pile up between collections. */
export class FileReader {
  private buffer = new Uint8Array(64 * 1024);
  private piece: Buffer | undefined = undefined;

  /** The whole content of a file, valid until the next call. Throws `FileTooLarge` early. */
  read(path: string): Uint8Array {
    const descriptor = openSync(path, "r");
    try {
      for (let length = 0; ; ) {
        const { buffer } = this;
        const count = readSync(descriptor, buffer, length, buffer.length - length, null);
        if (count === 0) return buffer.subarray(0, length);
        length += count;
        if (length < buffer.length) continue;
        // A pipe has no size, and a file may grow.
        const size = Math.max(length, fstatSync(descriptor).size);
        if (size > MAX_SOURCE_BYTES) throw new FileTooLarge();
        this.buffer = new Uint8Array(Math.min(2 * size, MAX_SOURCE_BYTES + 1));
        this.buffer.set(buffer);
      }
    } finally {
      closeSync(descriptor);
    }
  }

  /** Whether the file holds exactly `content`, which may be what `read` returned. */
  holds(path: string, content: Uint8Array): boolean {
    this.piece ??= Buffer.allocUnsafeSlow(64 * 1024);
    const descriptor = openSync(path, "r");
    try {
      for (let length = 0; ; ) {
        const count = readSync(descriptor, this.piece);
        if (count === 0) return length === content.length;
        const expected = content.subarray(length, length + count);
        if (!this.piece.subarray(0, count).equals(expected)) return false;
        length += count;
      }
    } finally {
      closeSync(descriptor);
    }
  }
}
