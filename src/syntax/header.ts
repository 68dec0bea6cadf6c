/** Comments that Erlang reads, and only on the first lines of a file. */

import { Byte } from "./characters.js";

const CODING = /%.*?coding\s*[:=]\s*([\w-]+)/;

export type Encoding = "utf-8" | "latin-1";

/** The encoding that a `coding:` comment on the first two lines declares. */
export function declaredEncoding(bytes: Uint8Array): Encoding | undefined {
  for (const line of firstLines(bytes, 2)) {
    const name = CODING.exec(line)?.[1].toLowerCase() ?? "";
    if (/^latin-?1(-|$)/.test(name)) return "latin-1";
    if (/^utf-?8(-|$)/.test(name)) return "utf-8";
  }
  return undefined;
}

/** The `%%!` line that escript passes to the emulator: the second or the third line. */
function emulatorArguments(bytes: Uint8Array): string | undefined {
  return firstLines(bytes, 3)
    .slice(1)
    .find((line) => line.startsWith("%%!"))
    ?.trimEnd();
}

/** Whether Erlang reads the same encoding and the same emulator arguments from both. */
export function hasSameHeader(before: Uint8Array, after: Uint8Array): boolean {
  return (
    declaredEncoding(before) === declaredEncoding(after) &&
    emulatorArguments(before) === emulatorArguments(after)
  );
}

function firstLines(bytes: Uint8Array, count: number): string[] {
  let end = 0;
  for (let line = 0; line < count && end < bytes.length; line++) {
    end = bytes.indexOf(Byte.LineFeed, end) + 1 || bytes.length;
  }
  return new TextDecoder().decode(bytes.subarray(0, end)).split("\n", count);
}
