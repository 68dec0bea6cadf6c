/** Hundreds of levels that each hold an operator too can outgrow the default stack. */
export const OUT_OF_STACK = "nested deeper than the limit of this thread's stack";

/** Firefox has its own error for it. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/.test(error.message);
}
