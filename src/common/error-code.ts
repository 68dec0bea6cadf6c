/** The system's name for a failure, such as `ENOENT`. Empty for any other error. */
export function errorCode(error: unknown): string {
  return (error as { code?: string } | undefined)?.code ?? "";
}
