import zlib from "node:zlib";

let table: Int32Array | undefined;

export function portableCrc32(bytes: Uint8Array, seed = 0): number {
  table ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  let crc = ~seed;
  for (const byte of bytes) crc = table[(crc ^ byte) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Node has its own only from 20.15 and 22.2. */
export const crc32: (bytes: Uint8Array, seed?: number) => number = zlib.crc32 ?? portableCrc32;
