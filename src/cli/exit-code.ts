export enum ExitCode {
  Done = 0,
  /** A file would change, or two programs are not the same. */
  Differs = 1,
  Error = 2,
}
