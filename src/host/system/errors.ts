/** Errors that the user can mend, and the words for those of the system. */
import { getSystemErrorMap } from "node:util";

/** The run cannot go on, for a reason that the user can mend. Shown without a stack trace. */
export class UserError extends Error {
  override name = "UserError";

  constructor(
    message: string,
    /** Lines to show under it, such as the input with a mark at the mistake. */
    readonly excerpt: readonly string[] = [],
  ) {
    super(message);
  }
}

/** Names `flag` in any `UserError` that `work` throws. */
export function forFlag<Result>(flag: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${flag}: ${error.message}`) : error;
  }
}

/** The cause alone, such as "permission denied", without the system call and its path. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || error.message;
}

/** The system's name for a failure, such as `ENOENT`. Empty for any other error. */
export function errorCode(error: unknown): string {
  return (error as { code?: string } | undefined)?.code ?? "";
}
