/** What a compiled module shows to others. It needs no debug information. */
import { BEHAVIOUR_INFO } from "../../analysis/built-ins.js";
import { type FunctionId, functionId, functionIdsIn } from "../../analysis/ids.js";
import { type Interface, readDeprecated } from "../../analysis/interface.js";
import { BadInput, type Term, tagged } from "../../syntax/terms/term.js";
import { type Chunks, readChunks } from "./beam-file.js";
import { ByteReader, decompress, readExternalTerm } from "./external-term.js";

/** Throws a `BadInput`. */
export function readInterface(bytes: Uint8Array): Interface {
  const chunks = readChunks(bytes);
  const atoms = readAtoms(chunk(chunks, "AtU8"));
  const table = chunk(chunks, "ExpT");
  const exports = new Set<FunctionId>();
  for (let count = table.unsigned(4); count > 0; count--) {
    exports.add(functionId(atoms[table.unsigned(4) - 1], table.unsigned(4)));
    table.take(4);
  }
  const written = chunks.get("Attr");
  const attributes = written?.length ? [readExternalTerm(written)].flat() : [];
  return {
    exports,
    deprecated: readDeprecated(attributes.flatMap((each) => tagged(each, "deprecated") ?? [])),
    callbacks: exports.has(BEHAVIOUR_INFO) ? callbacksIn(chunks) : undefined,
  };
}

function chunk(chunks: Chunks, name: string): ByteReader {
  const bytes = chunks.get(name);
  if (bytes === undefined) throw new BadInput(`it has no ${name} chunk`);
  return new ByteReader(bytes);
}

/** From OTP 28 the count is negative, and each length is in the compact form of an operand. */
function readAtoms(reader: ByteReader): string[] {
  const count = reader.unsigned(4) | 0;
  const decoder = new TextDecoder();
  const atoms: string[] = [];
  while (atoms.length < Math.abs(count)) {
    const first = reader.unsigned(1);
    const length =
      count > 0 ? first : first & 8 ? ((first >> 5) << 8) | reader.unsigned(1) : first >> 4;
    atoms.push(decoder.decode(reader.take(length)));
  }
  return atoms;
}

/** `behaviour_info/1` returns a literal. To take in other lists of pairs only keeps more alive. */
function callbacksIn(chunks: Chunks): FunctionId[] | undefined {
  if (!chunks.has("LitT")) return undefined;
  const packed = chunk(chunks, "LitT");
  const isCompressed = packed.unsigned(4) > 0;
  const rest = packed.bytes.subarray(4);
  const reader = new ByteReader(isCompressed ? decompress(rest, "zlib") : rest);
  const literals: Term[] = [];
  for (let count = reader.unsigned(4); count > 0; count--) {
    literals.push(readExternalTerm(reader.take(reader.unsigned(4))));
  }
  const ids = functionIdsIn(literals.filter(Array.isArray)).filter(({ arity }) => arity >= 0);
  return ids.length > 0 ? ids : undefined;
}
