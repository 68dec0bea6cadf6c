import type { Position } from "../../syntax/positions.js";
import { bytesIn } from "../system/disk.js";
import { describeError, UserError } from "../system/errors.js";
import { shownPath } from "../system/paths.js";

/** A configuration cannot be used. The message is the place, if there is one, and the reason. */
export class ConfigError extends UserError {
  override name = "ConfigError";

  constructor(
    readonly reason: string,
    /** An absolute path. */
    readonly file?: string,
    readonly position?: Position,
  ) {
    const line = position ? `:${position.line}:${position.column}` : "";
    super(file === undefined ? reason : `${shownPath(file)}${line}: ${reason}`);
  }
}

export function readBytes(file: string): Uint8Array {
  try {
    return bytesIn(file);
  } catch (error) {
    throw new ConfigError(`cannot read: ${describeError(error)}`, file);
  }
}

/** UTF-8 or, as PowerShell writes it, UTF-16 with a byte-order mark. The mark is dropped. */
export function readText(file: string): string {
  const bytes = readBytes(file);
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return text;
  } catch {
    // Guessing a code page could garble a path, and so format what should be ignored.
  }
  throw new ConfigError("the file is not UTF-8 text; save it as UTF-8", file);
}
