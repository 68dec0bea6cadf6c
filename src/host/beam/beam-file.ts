/** The chunks of a `.beam` file. */

import { byteText } from "../../common/utf8.js";
import { BadInput, isTuple, type Term, tagged, writeTerm } from "../../syntax/terms/term.js";
import { ByteReader, decompress, readExternalTerm } from "./external-term.js";

export type Chunks = ReadonlyMap<string, Uint8Array>;

export function isBeam(bytes: Uint8Array): boolean {
  return isGzip(bytes) || byteText(bytes.subarray(0, 4)) === "FOR1";
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function readChunks(bytes: Uint8Array): Chunks {
  const file = new ByteReader(isGzip(bytes) ? decompress(bytes, "gzip") : bytes);
  const hasHeader = byteText(file.take(4)) === "FOR1";
  const reader = hasHeader ? new ByteReader(file.take(file.unsigned(4))) : undefined;
  if (!reader || byteText(reader.take(4)) !== "BEAM") throw new BadInput("it is not a BEAM file");
  const chunks = new Map<string, Uint8Array>();
  while (reader.at < reader.bytes.length) {
    const name = byteText(reader.take(4));
    chunks.set(name, reader.take(reader.unsigned(4)));
    reader.at += -reader.at & 3;
  }
  return chunks;
}

/** The term that a chunk holds, if the module has that chunk. */
export function termIn(chunks: Chunks, name: string): Term | undefined {
  const chunk = chunks.get(name);
  return chunk?.length ? readExternalTerm(chunk) : undefined;
}

/** The module's abstract code. */
export function abstractCode(chunks: Chunks): Term {
  const chunk = [chunks.get("Dbgi"), chunks.get("Abst")].find((each) => each?.length);
  const missing = new BadInput("the module has no debug information; compile it with +debug_info");
  if (chunk === undefined) throw missing;
  if (chunk[0] === 0) {
    throw new BadInput(
      "the module's debug information is encrypted; beam_lib can read it with the key",
    );
  }
  const term = readExternalTerm(chunk);
  const old = tagged(term, "raw_abstract_v1");
  if (old?.length === 1) return old[0];
  const [backend, data] = tagged(term, "debug_info_v1") ?? [];
  if (backend === "elixir_erl") {
    throw new BadInput(
      "the module was compiled from Elixir, and only Elixir can read its debug information",
    );
  }
  if (backend !== "erl_abstract_code" || !isTuple(data)) {
    throw new BadInput(
      `the module's debug information is not Erlang's, but ${writeTerm(backend ?? term)}`,
    );
  }
  if (!Array.isArray(data.items[0])) throw missing;
  return data.items[0];
}
