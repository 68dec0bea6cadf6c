import { ByteBuffer } from "../common/byte-buffer.js";
import type { Backend, Log } from "./backend.js";
import { StoreError } from "./backend.js";

class MemoryLog implements Log {
  private readonly buffer = new ByteBuffer();

  size(): number {
    return this.buffer.length;
  }

  read(offset: number, length: number): Buffer {
    return Buffer.from(this.buffer.view().subarray(offset, offset + length));
  }

  append(bytes: Uint8Array): void {
    this.buffer.append(bytes, 0, bytes.length);
  }

  sync(): void {}

  close(): void {}
}

/** Keeps the log in this process. `content` is a log to start from. */
export class MemoryBackend implements Backend {
  private log: Log | undefined;
  private isLocked = false;

  constructor(content?: Uint8Array) {
    if (content) this.replace((log) => log.append(content));
  }

  open(): Log | undefined {
    return this.log;
  }

  replace(write: (log: Log) => void): void {
    const log = new MemoryLog();
    write(log);
    this.log = log;
  }

  exclusively<Result>(work: () => Result): Result {
    if (this.isLocked) throw new StoreError("locked", "the store is being written");
    this.isLocked = true;
    try {
      return work();
    } finally {
      this.isLocked = false;
    }
  }
}
