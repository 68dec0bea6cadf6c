import { lintCommand, upgradeCommand, xrefCommand } from "./analysis.js";
import type { Command } from "./declaration.js";
import { fmtCommand } from "./fmt.js";
import {
  cacheCommand,
  completionsCommand,
  configCommand,
  gitCommand,
  initCommand,
  lspCommand,
} from "./setup.js";
import { equivCommand, parseCommand, printCommand } from "./syntax.js";

export function allCommands(): Command[] {
  return [
    fmtCommand,
    lintCommand,
    upgradeCommand,
    xrefCommand,
    initCommand,
    configCommand,
    equivCommand,
    parseCommand,
    printCommand,
    cacheCommand,
    gitCommand,
    lspCommand,
    completionsCommand,
  ].map((declare) => declare());
}

export function commandNames(): string[] {
  return allCommands().map(({ name }) => name);
}
