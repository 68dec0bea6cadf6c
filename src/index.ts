export * from "./browser.js";
export { ConfigError } from "./config/config-file.js";
export { resolveOptions } from "./config/resolver.js";
