/** The comments that Erlang reads by their position, on the first lines of a file. */

import { byteText } from "../../common/utf8.js";
import { Byte } from "../characters.js";
import { lineEnd } from "../positions.js";
import type { FileKind } from "./kind.js";

export type Encoding = "utf-8" | "latin-1";

/** epp looks no further for a `coding:` comment. */
const CODING_REACH = 512;
const CODING = /%.*?coding *[:=] *([A-Za-z0-9-]*)/s;

/** How many lines at the top of a file of each kind can hold such a comment. */
export const HEADER_LINES = 3;
export const ESCRIPT_HEADER_LINES = 5;

/** The encoding that a `coding:` comment declares, where Erlang would read one. */
export function declaredEncoding(bytes: Uint8Array, kind: FileKind): Encoding | undefined {
  if (kind !== "escript") return encodingFrom(bytes, 0);
  // escript asks from its second line on. If that says nothing, epp asks again where the code starts.
  return encodingFrom(bytes, nextLine(bytes, 0)) ?? encodingFrom(bytes, escriptBody(bytes));
}

/** epp's rule: the first `coding:` on two lines decides, and it knows no `latin1` or `utf8`. */
function encodingFrom(bytes: Uint8Array, start: number): Encoding | undefined {
  const end = Math.min(lineEnd(bytes, nextLine(bytes, start)), start + CODING_REACH);
  const text = byteText(bytes.subarray(start, end));
  if (!text.includes("coding")) return undefined;
  const name =
    text
      .split("\n")
      .map((line) => CODING.exec(line))
      .find(Boolean)?.[1] ?? "";
  if (/^latin-1(-|$)/i.test(name)) return "latin-1";
  return /^utf-8(-|$)/i.test(name) ? "utf-8" : undefined;
}

/** Where escript starts to read: after line 1, and after a comment and `%%!` below a `#!` line. */
export function escriptBody(bytes: Uint8Array): number {
  const second = nextLine(bytes, 0);
  if (!lineAt(bytes, 0).startsWith("#!") || !lineAt(bytes, second).startsWith("%")) return second;
  const third = nextLine(bytes, second);
  const hasLateArguments = !isArgumentLine(bytes, second) && isArgumentLine(bytes, third);
  return hasLateArguments ? nextLine(bytes, third) : third;
}

/** The `%%!` line that escript passes to the emulator: the second or the third line. */
export function emulatorArguments(bytes: Uint8Array): string | undefined {
  const second = nextLine(bytes, 0);
  const start = [second, nextLine(bytes, second)].find((at) => isArgumentLine(bytes, at));
  if (start === undefined) return undefined;
  return byteText(bytes.subarray(start, lineEnd(bytes, start))).trimEnd();
}

/** Whether Erlang reads the same encoding and arguments from both. escript can run a module too. */
export function hasSameHeader(before: Uint8Array, after: Uint8Array, kind: FileKind): boolean {
  return (
    declaredEncoding(before, kind) === declaredEncoding(after, kind) &&
    emulatorArguments(before) === emulatorArguments(after)
  );
}

/** Enough of the line that starts at `start` to tell what it is. */
export function lineAt(bytes: Uint8Array, start: number): string {
  return byteText(bytes.subarray(start, Math.min(lineEnd(bytes, start), start + CODING_REACH)));
}

export function nextLine(bytes: Uint8Array, offset: number): number {
  return Math.min(bytes.length, lineEnd(bytes, offset) + 1);
}

function isArgumentLine(bytes: Uint8Array, start: number): boolean {
  return (
    bytes[start] === Byte.Percent &&
    bytes[start + 1] === Byte.Percent &&
    bytes[start + 2] === Byte.Bang
  );
}
