import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { MAX_SOURCE_BYTES, TOO_LARGE } from "../syntax/size-limit.js";

export class FileTooLarge extends Error {
  override message = TOO_LARGE;
}

/** One buffer for every file: a fresh one each time lets memory pile up between collections. */
let buffer = new Uint8Array(1 << 20);

/** The whole content of a file, valid until the next call. Throws `FileTooLarge` early. */
export function readBriefly(path: string): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    for (let length = 0; ; ) {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
      if (length < buffer.length) continue;
      // A pipe has no size, and a file may grow.
      const size = Math.max(length, fstatSync(descriptor).size);
      if (size > MAX_SOURCE_BYTES) throw new FileTooLarge();
      const larger = new Uint8Array(Math.min(2 * size, MAX_SOURCE_BYTES + 1));
      larger.set(buffer);
      buffer = larger;
    }
  } finally {
    closeSync(descriptor);
  }
}

const piece = Buffer.allocUnsafeSlow(64 * 1024);

/** Whether the file holds exactly `content`, which may be what `readBriefly` returned. */
export function holds(path: string, content: Uint8Array): boolean {
  const descriptor = openSync(path, "r");
  try {
    for (let length = 0; ; ) {
      const count = readSync(descriptor, piece);
      if (count === 0) return length === content.length;
      if (!piece.subarray(0, count).equals(content.subarray(length, length + count))) return false;
      length += count;
    }
  } finally {
    closeSync(descriptor);
  }
}
