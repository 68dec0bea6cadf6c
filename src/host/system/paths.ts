import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { exists, followLinks, kindOf } from "./disk.js";

/** The way from `folder` to `path` with forward slashes, as globs and git spell it. */
export function slashedRelative(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Relative for a file in, above or below the current folder, and otherwise absolute. */
export function shownPath(file: string): string {
  const way = relative(".", file);
  return /^(\.\.[\\/])+[^\\/]+$|^(?!\.\.[\\/])./.test(way) ? way : file;
}

export function isFolder(path: string): boolean {
  return kindOf(path) === "folder";
}

export function isFile(path: string): boolean {
  return kindOf(path) === "file";
}

/** `folder`, and each above it up to the top of its repository, if it is in one. */
export function foldersInRepository(folder: string): string[] {
  const isLast = dirname(folder) === folder || exists(join(folder, ".git"));
  return isLast ? [folder] : [folder, ...foldersInRepository(dirname(folder))];
}

/** Absolute, with every link followed, for a path that need not exist. */
export function realPathOf(path: string): string {
  if (exists(path)) return followLinks(path);
  const absolute = resolve(path);
  const folder = dirname(absolute);
  return folder === absolute ? absolute : join(realPathOf(folder), basename(absolute));
}
