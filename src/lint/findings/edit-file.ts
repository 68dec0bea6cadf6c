/** Applies edits to the bytes of a file, in its own encoding and style. */

import type { FormatOptions } from "../../format/options/options.js";
import { formatFile } from "../../format/pipeline/format-file.js";
import { decodeFile, encodeFile } from "../../syntax/source/encoding.js";
import { hasSameHeader } from "../../syntax/source/header.js";
import { type Edit, withEdits } from "./fix.js";

/** The new bytes, or why there are none. A file that was formatted is so afterwards. */
export function editedFile(
  bytes: Uint8Array,
  path: string,
  editsIn: (text: string) => Edit[],
  options: FormatOptions,
): Uint8Array | string {
  const file = decodeFile(bytes, path);
  if ("refusal" in file) return file.refusal.message;
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(file.source);
  const source = new TextEncoder().encode(withEdits(text, editsIn(text)));
  if (!hasSameHeader(file.source, source, file.kind))
    return "the fix would change how Erlang reads its first lines";
  const edited = encodeFile(source, file);
  const format = (content: Uint8Array) => formatFile(content, { ...options, filepath: path });
  return format(bytes).changed ? edited : format(edited).output;
}
