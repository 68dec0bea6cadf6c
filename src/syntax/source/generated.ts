/** Tells a file that a program wrote, by what it says of itself. */
import { byteText } from "../../common/utf8.js";
import { Byte } from "../characters.js";
import { withoutByteOrderMark } from "./encoding.js";
import { nextLine } from "./header.js";

/** The phrase may go on in the next line's comment. */
const DO_NOT_EDIT = /do[\s%]+not[\s%]+edit/i;

/**
 * Whether the comments before the first form have `@generated`, or both "generated" and "do not
 * edit" in any letter case. Looks at nothing else, and takes UTF-8 and Latin-1 alike.
 */
export function isGenerated(bytes: Uint8Array): boolean {
  const comments = byteText(openingComments(withoutByteOrderMark(bytes)));
  if (!/generated/i.test(comments)) return false;
  return comments.includes("@generated") || DO_NOT_EDIT.test(comments);
}

export function isGeneratedText(text: string): boolean {
  return isGenerated(new TextEncoder().encode(text));
}

function openingComments(source: Uint8Array): Uint8Array {
  const start = source[0] === Byte.Hash && source[1] === Byte.Bang ? nextLine(source, 0) : 0;
  let end = start;
  while (source[end] === Byte.Percent || source[end] <= Byte.Space)
    end = source[end] === Byte.Percent ? nextLine(source, end) : end + 1;
  return source.subarray(start, end);
}
