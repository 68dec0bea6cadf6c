/** Loads whichever binding of tree-sitter the user has. Neither is a dependency. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { describeError, errorCode, UserError } from "../../host/system/errors.js";

/** What the native and the WebAssembly bindings have in common. */
export interface Parser {
  setLanguage(language: unknown): void;
  parse(text: string): Tree;
}

export interface Tree {
  rootNode: { hasError: boolean };
  walk(): Cursor;
  delete?(): void;
}

export interface Cursor {
  nodeType: string;
  startIndex: number;
  endIndex: number;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
  delete?(): void;
}

interface Packages {
  "tree-sitter": new () => Parser;
  "tree-sitter-erlang": unknown;
  "web-tree-sitter": {
    Parser: { new (): Parser; init(): Promise<void> };
    Language: { load(grammar: Uint8Array): Promise<unknown> };
  };
}

const HOW_TO_INSTALL = `Either run "npm install -D --legacy-peer-deps tree-sitter github:WhatsApp/tree-sitter-erlang", or run "npm install -D web-tree-sitter" and add --grammar tree-sitter-erlang.wasm`;

export async function loadParser(grammarPath: string | undefined): Promise<Parser> {
  if (grammarPath === undefined) {
    const parser = new (requirePackage("tree-sitter"))();
    parser.setLanguage(requirePackage("tree-sitter-erlang"));
    return parser;
  }
  const { Parser, Language } = requirePackage("web-tree-sitter");
  await Parser.init();
  const parser = new Parser();
  try {
    parser.setLanguage(await Language.load(readFileSync(grammarPath)));
  } catch (error) {
    throw new UserError(`cannot load the grammar ${grammarPath}: ${describeError(error)}`);
  }
  return parser;
}

/** Looks in the user's project, then beside Platen. */
function requirePackage<Name extends keyof Packages>(name: Name): Packages[Name] {
  for (const origin of [resolve("package.json"), import.meta.filename]) {
    try {
      return createRequire(origin)(name);
    } catch (error) {
      if (errorCode(error) === "MODULE_NOT_FOUND") continue;
      throw new UserError(`cannot load ${name}: ${describeError(error)}`);
    }
  }
  throw new UserError(`--verify tree-sitter needs the package ${name}. ${HOW_TO_INSTALL}`);
}
