/** UTF-8 on raw bytes. `TextDecoder` would copy each file, and its "latin1" is Windows-1252. */

const HIGH_BITS = 0x80808080;

/** The offset of the first sequence that is not well-formed UTF-8, or -1. */
export function firstInvalidUtf8(bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length;
  let at = 0;
  while (at < end) {
    while (at + 4 < end && (words.getInt32(at, true) & HIGH_BITS) === 0) at += 4;
    const length = bytes[at] < 0x80 ? 1 : multiByteLength(bytes, at);
    if (length === 0) return at;
    at += length;
  }
  return -1;
}

/** Zero for a sequence that is cut short, overlong, a surrogate or beyond U+10FFFF. */
function multiByteLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || at + length > bytes.length) return 0;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < lowest || bytes[at + 1] > highest) return 0;
  for (let next = 2; next < length; next++) {
    if ((bytes[at + next] & 0xc0) !== 0x80) return 0;
  }
  return length;
}

/** Returns `bytes` itself when it is all ASCII. */
export function latin1ToUtf8(bytes: Uint8Array): Uint8Array {
  let extra = 0;
  for (const byte of bytes) extra += byte >> 7;
  if (extra === 0) return bytes;
  const utf8 = new Uint8Array(bytes.length + extra);
  let length = 0;
  for (const byte of bytes) {
    if (byte >= 0x80) utf8[length++] = 0xc0 | (byte >> 6);
    utf8[length++] = byte >= 0x80 ? byte & 0xbf : byte;
  }
  return utf8;
}

/** `utf8` must hold nothing above U+00FF. */
export function utf8ToLatin1(utf8: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(utf8.length);
  let length = 0;
  for (let at = 0; at < utf8.length; at++) {
    const lead = utf8[at];
    bytes[length++] = lead < 0x80 ? lead : (lead << 6) | (utf8[++at] & 0x3f);
  }
  return bytes.subarray(0, length);
}

/** A character for each byte, so that a pattern's indexes are offsets whatever the encoding. */
export function byteText(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 4096));
  }
  return text;
}
