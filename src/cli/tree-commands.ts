/** The commands that need the public tree. They are a bundle of their own, which `fmt` never reads. */
export { runLint } from "./lint.js";
export { reportCrash } from "./report.js";
export { runParse, runPrint } from "./tree.js";
export { runUpgrade } from "./upgrade.js";
export { runXref } from "./xref.js";
