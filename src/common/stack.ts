export const STACK_LIMIT = "nested deeper than the limit of this thread's stack";

/** No engine has a class for it: V8 and Safari throw a `RangeError`, Firefox an `InternalError`. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/.test(error.message);
}
