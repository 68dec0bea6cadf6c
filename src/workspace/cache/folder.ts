import { isAbsolute, join } from "node:path";
import { load } from "../lazy-modules.js";

/** Where the cache lives unless `--cache-dir` says otherwise. */
export function defaultCacheFolder(): string {
  const { PLATEN_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (PLATEN_CACHE_DIR) return PLATEN_CACHE_DIR;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, "platen");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "platen", "cache");
  const caches = process.platform === "darwin" ? join("Library", "Caches") : ".cache";
  return join(load("node:os").homedir(), caches, "platen");
}
