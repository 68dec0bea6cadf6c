import { closeSync, openSync, readSync } from "node:fs";

/** One buffer for every file: a fresh one each time lets memory pile up between collections. */
let buffer = new Uint8Array(1 << 20);

/** The whole content of a file, valid until the next call. */
export function readBriefly(path: string): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    for (let length = 0; ; ) {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
      if (length < buffer.length) continue;
      const larger = new Uint8Array(2 * length);
      larger.set(buffer);
      buffer = larger;
    }
  } finally {
    closeSync(descriptor);
  }
}
