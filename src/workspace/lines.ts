/** Each with its line ending, and one character for each byte, so that any encoding is exact. */
export function linesOf(bytes: Uint8Array): string[] {
  const text = Buffer.from(bytes).toString("latin1");
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
