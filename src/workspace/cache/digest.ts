import { load } from "../lazy-modules.js";

/** SHA-256. */
export function digestOf(content: Uint8Array | string): Uint8Array {
  return load("node:crypto").hash("sha256", content, "buffer");
}
