/** Applies edits to the bytes of a file, in its own encoding and style. */

import type { FormatOptions } from "../../format/options/options.js";
import { formatFile } from "../../format/pipeline/format-file.js";
import { decodeFile, encodeFile } from "../../syntax/source/encoding.js";
import { hasSameHeader } from "../../syntax/source/header.js";
import { type Edit, withEdits } from "./fix.js";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The text that the offsets of a file's findings count in. Empty if the file cannot be read. */
export function textOfFile(bytes: Uint8Array, path: string): string {
  const file = decodeFile(bytes, path);
  return "refusal" in file ? "" : decoder.decode(file.source);
}

/** The new bytes, or why there are none. A file that was formatted is so afterwards. */
export function editedFile(
  bytes: Uint8Array,
  path: string,
  edits: readonly Edit[],
  options: FormatOptions,
): Uint8Array | string {
  const file = decodeFile(bytes, path);
  if ("refusal" in file) return file.refusal.message;
  const source = new TextEncoder().encode(withEdits(decoder.decode(file.source), edits));
  if (!hasSameHeader(file.source, source, file.kind))
    return "the fix would change how Erlang reads its first lines";
  const edited = encodeFile(source, file);
  const format = (content: Uint8Array) => formatFile(content, { ...options, filepath: path });
  return format(bytes).changed ? edited : format(edited).output;
}
