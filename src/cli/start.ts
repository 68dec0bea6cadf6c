/** Runs the command's bundle, from saved bytecode if it can. */
import { join } from "node:path";
import { compileBundle, savedBytecode } from "./code-cache.js";

const bundle = join(import.meta.dirname, "cli.cjs");
compileBundle(bundle, savedBytecode(bundle)).runInThisContext()(
  require,
  bundle,
  import.meta.dirname,
);
