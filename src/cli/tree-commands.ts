/** The commands that need the public tree, and `init`: a bundle of their own, which `fmt` never reads. */
export { runInit } from "./init.js";
export { runLint } from "./lint.js";
export { reportCrash } from "./report.js";
export { runParse, runPrint } from "./tree.js";
export { runUpgrade } from "./upgrade.js";
export { runXref } from "./xref.js";
