/** The preamble that starts a log, and the headers that end its commits. */

import type { Log } from "./backend.js";
import { StoreError } from "./backend.js";
import { crc32, decodePointer, encodePointer, POINTER_SIZE, type Pointer } from "./node.js";

const FORMAT_VERSION = 1;

const FILE_MAGIC = Buffer.from("PLATENBT");
const PREAMBLE_SIZE = 20;
/** It ends a header. No append starts with one of its bytes, so none can complete a torn header. */
const HEADER_MAGIC = Buffer.from("HEAD");
const CHECKSUM_AT = 6 + POINTER_SIZE;
const MAGIC_AT = CHECKSUM_AT + 4;
const HEADER_SIZE = MAGIC_AT + HEADER_MAGIC.length;
const SEARCH_STEP = 64 * 1024;
const NO_ROOT: Pointer = { offset: 0, length: 0, count: 0, bytes: 0 };

/** The state of a log at its last commit. */
export interface Head {
  /** Random for each file. It seeds the headers' checksums, so that no value can pass for one. */
  salt: number;
  /** Nothing for an empty tree. */
  root: Pointer | undefined;
}

/** Starts an empty log, and returns its salt. */
export function writePreamble(log: Log): number {
  const salt = Math.floor(Math.random() * 2 ** 32);
  const bytes = Buffer.alloc(PREAMBLE_SIZE);
  bytes.set(FILE_MAGIC);
  bytes.writeUInt32BE(FORMAT_VERSION, 8);
  bytes.writeUInt32BE(salt, 12);
  bytes.writeUInt32BE(crc32(bytes.subarray(0, 16)), 16);
  log.append(bytes);
  return salt;
}

/** Commits `root`. With two copies, damage to one cannot silently bring back older values. */
export function writeHeader(log: Log, { salt, root }: Head): void {
  const offset = log.size();
  const copies = [offset, offset + HEADER_SIZE].map((position) => {
    const bytes = Buffer.alloc(HEADER_SIZE);
    bytes.writeUIntBE(position, 0, 6);
    bytes.set(encodePointer(root ?? NO_ROOT), 6);
    bytes.writeUInt32BE(crc32(bytes.subarray(0, CHECKSUM_AT), salt), CHECKSUM_AT);
    bytes.set(HEADER_MAGIC, MAGIC_AT);
    return bytes;
  });
  log.append(Buffer.concat(copies));
}

/** Finds the last valid header, passing over whatever an unfinished commit left after it. */
export function readHead(log: Log): Head {
  const salt = readPreamble(log);
  let end = log.size();
  for (let step = HEADER_SIZE; end - PREAMBLE_SIZE >= HEADER_SIZE; step = SEARCH_STEP) {
    const start = Math.max(PREAMBLE_SIZE, end - step);
    const bytes = log.read(start, end - start);
    for (let at = bytes.length - HEADER_SIZE; at >= 0; at--) {
      if (bytes[at + MAGIC_AT] !== HEADER_MAGIC[0]) continue;
      const header = bytes.subarray(at, at + HEADER_SIZE);
      if (!isHeader(header, start + at, salt)) continue;
      const root = decodePointer(header.subarray(6));
      return { salt, root: root.length > 0 ? root : undefined };
    }
    end = start + HEADER_SIZE - 1;
  }
  throw new StoreError("damaged", "the store has no valid header");
}

function isHeader(bytes: Buffer, position: number, salt: number): boolean {
  return (
    bytes.readUIntBE(0, 6) === position &&
    HEADER_MAGIC.equals(bytes.subarray(MAGIC_AT)) &&
    crc32(bytes.subarray(0, CHECKSUM_AT), salt) === bytes.readUInt32BE(CHECKSUM_AT)
  );
}

function readPreamble(log: Log): number {
  const bytes = log.read(0, PREAMBLE_SIZE);
  const isWhole = bytes.length === PREAMBLE_SIZE && FILE_MAGIC.equals(bytes.subarray(0, 8));
  if (!isWhole || crc32(bytes.subarray(0, 16)) !== bytes.readUInt32BE(16)) {
    throw new StoreError("damaged", "the file does not start as a store does");
  }
  const version = bytes.readUInt32BE(8);
  if (version <= FORMAT_VERSION) return bytes.readUInt32BE(12);
  const message = `the store has format version ${version}, and this release reads ${FORMAT_VERSION}`;
  throw new StoreError("newer", message);
}
