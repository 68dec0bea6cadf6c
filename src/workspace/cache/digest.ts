import { load } from "../lazy-modules.js";

/** SHA-256, in hex: a string is cheaper than a buffer to make, and to pass between threads. */
export function digestOf(content: Uint8Array | string): string {
  return load("node:crypto").hash("sha256", content, "hex");
}
