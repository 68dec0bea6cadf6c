/** The macros that stand in a makefile's text, by whatever way they reach the compiler. */
import { basename } from "node:path";
import { readText } from "../term-files.js";

const MAKEFILE = /^(GNUmakefile|[Mm]akefile(\.\w+)?|(?!erlang\.mk$).+\.(mk|make?)(\.in)?)$/;
const DEFINITION = /(?:(?<![\w-])-D\s*|\{d\s*,\s*)[\\'"]*(\w+)/g;
/** A comment, or the flags of a C compiler. */
const NOT_FOR_ERLANG = /^\s*#.*|^\s*\w*(?<!ERL_?)(C|CXX|CPP)FLAGS\s*[+:?]?=.*/gm;

export function macrosNamedIn(text: string): string[] {
  const relevant = text.replace(/\\\r?\n/g, " ").replace(NOT_FOR_ERLANG, "");
  return Array.from(relevant.matchAll(DEFINITION), ([, name]) => name);
}

/** Of the makefiles among these files. */
export function macrosInMakefiles(paths: readonly string[]): string[] {
  return paths
    .filter((path) => MAKEFILE.test(basename(path)))
    .map(readText)
    .flatMap(macrosNamedIn);
}
