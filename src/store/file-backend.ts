import {
  closeSync,
  constants,
  fdatasyncSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { errorCode } from "../host/system/errors.js";
import type { Backend, Log } from "./backend.js";
import { withLock } from "./lock.js";

const DEFAULT_PATIENCE_MS = 10_000;

class FileLog implements Log {
  constructor(
    private readonly descriptor: number,
    private readonly syncs: boolean,
  ) {}

  size(): number {
    return fstatSync(this.descriptor).size;
  }

  read(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    for (let count = 1; count > 0 && filled < length; filled += count) {
      count = readSync(this.descriptor, bytes, filled, length - filled, offset + filled);
    }
    return bytes.subarray(0, filled);
  }

  append(bytes: Uint8Array): void {
    writeFileSync(this.descriptor, bytes);
  }

  sync(): void {
    if (this.syncs) fdatasyncSync(this.descriptor);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Keeps the log at `path`. A writer waits up to `patienceMs` for its turn. */
export class FileBackend implements Backend {
  constructor(
    private readonly path: string,
    private readonly patienceMs = DEFAULT_PATIENCE_MS,
    /** Without syncs, a power cut may leave the store damaged, though never wrong. */
    private readonly syncs = true,
  ) {}

  open(access: "read" | "append"): Log | undefined {
    const flags = access === "read" ? constants.O_RDONLY : constants.O_RDWR | constants.O_APPEND;
    try {
      // Without O_NONBLOCK, a named pipe at this path would hang the open.
      return new FileLog(openSync(this.path, flags | constants.O_NONBLOCK), this.syncs);
    } catch (error) {
      if (errorCode(error) === "ENOENT") return undefined;
      throw error;
    }
  }

  /** Called under the lock, so one name serves, and what a killed writer left there goes. */
  replace(write: (log: Log) => void): void {
    const temporary = `${this.path}.new`;
    rmSync(temporary, { force: true });
    const log = new FileLog(openSync(temporary, "ax+"), this.syncs);
    try {
      try {
        write(log);
        log.sync();
      } finally {
        log.close();
      }
      renameSync(temporary, this.path);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  }

  exclusively<Result>(work: () => Result): Result {
    mkdirSync(dirname(this.path), { recursive: true });
    return withLock(`${this.path}.lock`, this.patienceMs, work);
  }
}
