#!/usr/bin/env node
// Node.js ends a crash with exit code 1, which here means that a file would change.
process.exitCode = 2;
process.on("uncaughtException", (error) => {
  try {
    require("node:fs").writeSync(2, `platen: internal error: ${error?.stack ?? error}\n`);
  } finally {
    process.exit(2);
  }
});
require("../dist/start.cjs");
