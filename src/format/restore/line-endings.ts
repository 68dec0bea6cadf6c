import { ByteBuffer } from "../../common/byte-buffer.js";
import { Byte } from "../../syntax/characters.js";
import { usesCrlf } from "../../syntax/positions.js";

/** `text` converted, as git converts on checkout, if its first line ends unlike that of `model`. */
export function withLineEndingsOf(model: Uint8Array, text: Uint8Array): Uint8Array {
  const wantsCrlf = usesCrlf(model);
  if (wantsCrlf === usesCrlf(text) || !model.includes(Byte.LineFeed)) return text;
  const output = new ByteBuffer(text.length + 64);
  for (let at = 0; at < text.length; at++) {
    if (text[at] === Byte.Return && text[at + 1] === Byte.LineFeed) continue;
    if (text[at] === Byte.LineFeed && wantsCrlf) output.push(Byte.Return);
    output.push(text[at]);
  }
  return output.view();
}
