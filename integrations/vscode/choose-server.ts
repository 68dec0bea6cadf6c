/** Which Platen the extension starts. */
import { accessSync, constants, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";

export interface Situation {
  isTrusted: boolean;
  /** The workspace's folders. */
  folders: readonly string[];
  /** The setting `platen.path`. */
  path?: string;
  /** The package that the extension carries. */
  carried: string;
}

export interface Server {
  program: string;
  args: string[];
  /** Whether VS Code's own Node.js runs it, so that none need be installed. */
  isScript: boolean;
}

const SCRIPT = join("bin", "platen.js");
const EXECUTABLE = process.platform === "win32" ? "platen.exe" : "platen";

export function chooseServer({ isTrusted, folders, path, carried }: Situation): Server {
  // Even the user's own `path` is passed over: it may be relative, or too old for the flag.
  if (!isTrusted) return serverOf(join(carried, SCRIPT), "--untrusted");
  if (path) return serverOf(basename(path) === path ? path : resolve(folders[0] ?? "", path));
  for (const folder of folders) {
    const script = join(folder, "node_modules", "platen", SCRIPT);
    if (isUsable(script, constants.R_OK)) return serverOf(script);
    const executable = join(folder, EXECUTABLE);
    if (isUsable(executable, constants.X_OK)) return serverOf(executable);
  }
  return serverOf(join(carried, SCRIPT));
}

function serverOf(program: string, ...flags: string[]): Server {
  return { program, args: ["lsp", ...flags], isScript: program.endsWith(".js") };
}

function isUsable(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
