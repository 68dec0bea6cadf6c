/** Tells what `platen print` was given, and reads it. */

import { firstInvalidUtf8, latin1ToUtf8 } from "../../common/utf8.js";
import { MAX_SOURCE_BYTES, TOO_LARGE } from "../../syntax/diagnostic.js";
import { withoutByteOrderMark } from "../../syntax/source/encoding.js";
import { readTerms } from "../../syntax/terms/read-term.js";
import { BadInput } from "../../syntax/terms/term.js";
import { treeOfAbstract } from "../../tree/abstract/abstract-form.js";
import type { Node } from "../../tree/nodes.js";
import { isBeam, readChunks } from "./beam-file.js";
import { treeOfModule } from "./compiled-module.js";
import { readExternalTerm, VERSION_BYTE } from "./external-term.js";

/** The tree is not checked yet. Throws a `BadInput` for anything that holds none. */
export function readTree(bytes: Uint8Array): Node {
  if (bytes.length > MAX_SOURCE_BYTES) throw new BadInput(TOO_LARGE);
  try {
    if (isBeam(bytes)) return treeOfModule(readChunks(bytes));
    if (bytes[0] === VERSION_BYTE) return treeOfAbstract([readExternalTerm(bytes)]);
    const marked = withoutByteOrderMark(bytes);
    // Erlang writes Latin-1 unless it is told otherwise.
    const source = firstInvalidUtf8(marked) < 0 ? marked : latin1ToUtf8(marked);
    const text = new TextDecoder().decode(source);
    if (/^\s*\{\s*"/.test(text)) return JSON.parse(text);
    if (!/^(\s|%.*\n)*[[{]/.test(text.slice(0, 65536))) {
      throw new BadInput("it is not a BEAM file, abstract forms or a tree in JSON");
    }
    return treeOfAbstract(readTerms(source));
  } catch (error) {
    if (error instanceof SyntaxError) throw new BadInput(`it is not valid JSON: ${error.message}`);
    if (error instanceof RangeError)
      throw new BadInput("its code is nested deeper than the limit of the stack");
    throw error;
  }
}
