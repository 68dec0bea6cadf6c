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
