export * from "./browser.js";
export { ConfigError } from "./config/config-error.js";
export { resolveOptions } from "./config/resolve-options.js";
