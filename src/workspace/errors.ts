import { getSystemErrorMap } from "node:util";

/** The run cannot go on, for a reason that the user can mend. Shown without a stack trace. */
export class UserError extends Error {
  override name = "UserError";
}

/** The cause alone, such as "permission denied", without the system call and its path. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || error.message;
}
