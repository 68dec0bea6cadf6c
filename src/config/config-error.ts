import { relative } from "node:path";
import type { Position } from "../syntax/positions.js";
import { UserError } from "../workspace/errors.js";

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

/** Relative for a file in, above or below the current folder, and otherwise absolute. */
export function shownPath(file: string): string {
  const way = relative(".", file);
  return /^(\.\.[\\/])+[^\\/]+$|^(?!\.\.[\\/])./.test(way) ? way : file;
}
