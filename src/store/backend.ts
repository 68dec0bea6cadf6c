/** Bytes that only grow. An open log is not affected when its backend replaces it. */
export interface Log {
  size(): number;
  /** Fewer bytes if the log ends sooner. */
  read(offset: number, length: number): Buffer;
  append(bytes: Uint8Array): void;
  /** Returns once what was appended would survive a power cut. */
  sync(): void;
  close(): void;
}

/** The place where a store's log lives. */
export interface Backend {
  /** Nothing if there is no log yet. */
  open(access: "read" | "append"): Log | undefined;
  /** Has `write` fill a new log, which then takes the old one's place in one step. */
  replace(write: (log: Log) => void): void;
  /** Runs `work` while no other writer does. Throws a `StoreError` if its turn does not come. */
  exclusively<Result>(work: () => Result): Result;
}

export type StoreFault =
  /** A checksum or a structure is wrong. */
  | "damaged"
  /** A later release wrote the file. */
  | "newer"
  /** Another writer did not finish in time. */
  | "locked";

export class StoreError extends Error {
  override name = "StoreError";

  constructor(
    readonly fault: StoreFault,
    message: string,
  ) {
    super(message);
  }
}
