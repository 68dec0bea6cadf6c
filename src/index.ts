export * from "./browser.js";
export { ConfigError } from "./host/config/config-file.js";
export { resolveOptions } from "./host/config/resolver.js";
