const MEBIBYTES = 64;

export const MAX_SOURCE_BYTES = MEBIBYTES * 1024 * 1024;
export const TOO_LARGE = `larger than the limit of ${MEBIBYTES} MiB`;

/** Measured as UTF-8, in which a UTF-16 unit takes from one byte to three. */
export function isTextTooLarge(text: string): boolean {
  if (3 * text.length <= MAX_SOURCE_BYTES) return false;
  return text.length > MAX_SOURCE_BYTES || new TextEncoder().encode(text).length > MAX_SOURCE_BYTES;
}
