/** The forms of an earlier version of a file, which a project that sets `since` leaves alone. */
import { byteText } from "../../common/utf8.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import type { FileKind } from "../../syntax/source/kind.js";
import { Preamble } from "../../syntax/source/preamble.js";
import { Tokens } from "../../syntax/tokens.js";
import { OptionError } from "../options/options.js";
import { ChunkKind, ChunkReader } from "./chunk-reader.js";

export class OldForms {
  private readonly texts = new Set<string>();

  constructor(earlier: string | Uint8Array, kind: FileKind) {
    const reader = new ChunkReader(new Preamble(utf8Of(earlier), kind).code, new Tokens(), true);
    while (reader.next()) this.texts.add(textOf(reader));
  }

  /** Whether the reader's current chunk is old. */
  has(reader: ChunkReader): boolean {
    return this.texts.has(textOf(reader));
  }
}

function utf8Of(earlier: string | Uint8Array): Uint8Array {
  if (typeof earlier === "string") return new TextEncoder().encode(earlier.replace(/^\uFEFF/, ""));
  if (!(earlier instanceof Uint8Array)) throw new OptionError("earlier must be text or bytes");
  const file = decodeFile(earlier, undefined);
  return "refusal" in file ? new Uint8Array() : file.source;
}

/** A form counts without the comments round it, and without the line endings, which git may convert. */
function textOf({ source, tokens, kind, form, start, end }: ChunkReader): string {
  const hasCode = kind !== ChunkKind.OptedOut && tokens.count > 0;
  const text = source.subarray(
    hasCode ? tokens.starts[0] : start,
    hasCode && form !== undefined ? tokens.starts[tokens.count - 1] : end,
  );
  return byteText(text).replaceAll("\r\n", "\n").trim();
}
