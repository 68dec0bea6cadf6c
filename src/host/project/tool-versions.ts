/** What asdf and mise have in common: how a version is asked for, and the file `.tool-versions`. */
import { homedir } from "node:os";
import { dirname, resolve } from "node:path";
import { isFile } from "../system/paths.js";
import { readText } from "./term-files.js";

/** The versions of Erlang that are asked for. The first that is installed is taken. */
export interface Request {
  versions: string[];
  /** The variable, or the file. */
  origin: string;
  /** Where a relative `path:` starts. */
  folder: string;
}

export interface VersionManager {
  name: string;
  request: Request | undefined;
  /** Whether its shim runs the next `erl` on the PATH if no version is asked for. */
  passesOn: boolean;
  /** Where it would have installed a version other than `system` and `path:`. */
  folderOf(version: string): string;
}

/** `folder`, and each above it. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/** Empty for a link to a device or a pipe, which might never end. */
export function readSettings(path: string): string {
  return isFile(path) ? readText(path) : "";
}

export function requestInVariable(name: string, folder: string): Request | undefined {
  const versions = process.env[name]?.match(/\S+/g);
  return versions ? { versions, origin: name, folder } : undefined;
}

export function requestInToolVersions(path: string): Request | undefined {
  const versions = /^[ \t]*erlang[ \t]([^#\n]*)/m.exec(readSettings(path))?.[1].match(/\S+/g);
  return versions ? { versions, origin: path, folder: dirname(path) } : undefined;
}

export function folderFor(version: string, manager: VersionManager, from: string): string {
  if (!version.startsWith("path:")) return manager.folderOf(version.replace(/^ref:/, "ref-"));
  return resolve(from, version.slice("path:".length).replace(/^~(?=[\\/])/, homedir));
}
