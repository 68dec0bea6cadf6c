/** Reads the external term format. A size is believed only as far as the bytes are there. */
import { gunzipSync, inflateSync } from "node:zlib";
import { byteText } from "../../common/utf8.js";
import { MAX_SOURCE_BYTES, TOO_LARGE } from "../../syntax/diagnostic.js";
import { BadInput, listOf, MAX_TERM_DEPTH, type Term, TOO_DEEP } from "../../syntax/terms/term.js";
import { errorCode } from "../system/errors.js";

export const VERSION_BYTE = 131;

enum Tag {
  Float = 70,
  Bits = 77,
  Compressed = 80,
  Byte = 97,
  Integer = 98,
  OldFloat = 99,
  Latin1Atom = 100,
  SmallTuple = 104,
  Tuple = 105,
  Nil = 106,
  String = 107,
  List = 108,
  Binary = 109,
  SmallBig = 110,
  Big = 111,
  ExternalFun = 113,
  SmallLatin1Atom = 115,
  Map = 116,
  Atom = 118,
  SmallAtom = 119,
}

/** Erlang's own integers end at about four million bits. */
const MAX_INTEGER_BYTES = 1 << 19;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export class ByteReader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Throws unless so many bytes are left. */
  expect(count: number): number {
    if (count > this.bytes.length - this.at) throw new BadInput("the file is cut short or damaged");
    return count;
  }

  take(count: number): Uint8Array {
    this.at += this.expect(count);
    return this.bytes.subarray(this.at - count, this.at);
  }

  /** Big-endian, of at most four bytes. */
  unsigned(width: number): number {
    let value = 0;
    for (let left = this.expect(width); left > 0; left--)
      value = value * 256 + this.bytes[this.at++];
    return value;
  }

  atom(length: number): string {
    try {
      return utf8.decode(this.take(length));
    } catch (error) {
      throw error instanceof BadInput
        ? error
        : new BadInput("the file is damaged: an atom is not UTF-8");
    }
  }
}

export function decompress(
  bytes: Uint8Array,
  format: "gzip" | "zlib",
  most = MAX_SOURCE_BYTES,
): Uint8Array {
  if (most > MAX_SOURCE_BYTES) throw new BadInput(`its content is ${TOO_LARGE}`);
  try {
    return (format === "gzip" ? gunzipSync : inflateSync)(bytes, {
      maxOutputLength: Math.max(1, most),
    });
  } catch (error) {
    const isLarge = errorCode(error) === "ERR_BUFFER_TOO_LARGE" && most === MAX_SOURCE_BYTES;
    throw new BadInput(
      isLarge ? `its content is ${TOO_LARGE}` : "its compressed data is cut short or damaged",
    );
  }
}

/** A tuple, a list, a map or a fun that still lacks some of its `count` parts. */
class Open {
  readonly items: Term[] = [];

  constructor(
    readonly tag: Tag,
    readonly count: number,
  ) {}

  close(): Term {
    const { tag, items } = this;
    if (tag === Tag.Tuple) return { kind: "tuple", items };
    if (tag === Tag.List) return listOf(items, items.pop() as Term);
    return { kind: tag === Tag.Map ? "map" : "fun", items };
  }
}

/** What `binary_to_term` gives, but for pids, ports, references and closures. */
export function readExternalTerm(bytes: Uint8Array): Term {
  let reader = new ByteReader(bytes);
  if (reader.unsigned(1) !== VERSION_BYTE)
    throw new BadInput("the file is damaged: a term has no header");
  if (bytes[1] === Tag.Compressed) {
    reader.at++;
    const size = reader.unsigned(4);
    reader = new ByteReader(decompress(bytes.subarray(reader.at), "zlib", size));
    reader.expect(size);
  }
  const stack: Open[] = [];
  for (;;) {
    let term = readNext(reader);
    if (term instanceof Open) {
      if (stack.length === MAX_TERM_DEPTH) throw new BadInput(TOO_DEEP);
      if (reader.expect(term.count) > 0) {
        stack.push(term);
        continue;
      }
      term = term.close();
    }
    for (let open = stack.at(-1); ; open = stack.at(-1)) {
      if (open === undefined) return term;
      if (open.items.push(term) < open.count) break;
      term = open.close();
      stack.pop();
    }
  }
}

function readNext(reader: ByteReader): Term | Open {
  const tag: Tag = reader.unsigned(1);
  switch (tag) {
    case Tag.Byte:
      return reader.unsigned(1);
    case Tag.Integer:
      return reader.unsigned(4) | 0;
    case Tag.SmallBig:
    case Tag.Big:
      return readBig(reader, reader.unsigned(tag === Tag.Big ? 4 : 1));
    case Tag.Float:
      return { kind: "float", value: Buffer.from(reader.take(8)).readDoubleBE() };
    case Tag.OldFloat:
      return { kind: "float", value: Number.parseFloat(byteText(reader.take(31))) };
    case Tag.SmallAtom:
    case Tag.Atom:
      return reader.atom(reader.unsigned(tag === Tag.Atom ? 2 : 1));
    case Tag.SmallLatin1Atom:
    case Tag.Latin1Atom:
      return String.fromCharCode(
        ...reader.take(Math.min(256, reader.unsigned(tag === Tag.Latin1Atom ? 2 : 1))),
      );
    case Tag.Nil:
      return [];
    case Tag.String:
      return Array.from(reader.take(reader.unsigned(2)));
    case Tag.Binary:
    case Tag.Bits: {
      const length = reader.unsigned(4);
      const lastBits = tag === Tag.Bits ? reader.unsigned(1) : 8;
      if (lastBits < 1 || lastBits > 8)
        throw new BadInput("the file is damaged: a byte has no such bits");
      return { kind: "bits", bytes: reader.take(length), lastBits };
    }
    case Tag.SmallTuple:
    case Tag.Tuple:
      return new Open(Tag.Tuple, reader.unsigned(tag === Tag.Tuple ? 4 : 1));
    case Tag.List:
      return new Open(tag, reader.unsigned(4) + 1);
    case Tag.Map:
      return new Open(tag, 2 * reader.unsigned(4));
    case Tag.ExternalFun:
      return new Open(tag, 3);
    default:
      throw new BadInput(`the file is damaged, or holds a term that has no source (tag ${tag})`);
  }
}

function readBig(reader: ByteReader, length: number): bigint {
  if (length > MAX_INTEGER_BYTES) {
    throw new BadInput(`an integer is longer than the limit of ${MAX_INTEGER_BYTES} bytes`);
  }
  const isNegative = reader.unsigned(1) !== 0;
  const size = BigInt(`0x0${Buffer.from(reader.take(length)).reverse().toString("hex")}`);
  return isNegative ? -size : size;
}
