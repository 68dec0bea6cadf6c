/** Names for the variables that a fix brings in. */
import { scopeOf } from "../../analysis/contexts.js";
import type { Placed, Site } from "./sites.js";

/** Serves one rule in one module, so that fixes which are applied together do not share a name. */
export class FreshNames {
  private readonly given = new Map<string, Set<string>>();

  /** `stems`, with the lowest number after them that leaves all unused in the whole function clause. */
  take<Stems extends readonly string[]>(site: Site, stems: Stems): { [At in keyof Stems]: string } {
    const { node, tree } = site;
    const scope = `${tree.source.file.path}:${tree.spanOf(scopeOf(tree, node)).start}`;
    const given = this.given.get(scope) ?? new Set();
    const taken = new Set([...given, ...wordsInScopesOf(site)]);
    // A macro that cannot be expanded may have variables of its own, likely with the usual names.
    const prefix = site.copies.some(hasUnknownMacro) ? "Fresh" : "";
    for (let number = 1; ; number++) {
      const names = stems.map((stem) => `${prefix}${stem}${number === 1 ? "" : number}`);
      if (names.some((name) => taken.has(name))) continue;
      this.given.set(scope, new Set([...given, ...names]));
      return names as { [At in keyof Stems]: string };
    }
  }
}

function hasUnknownMacro({ node, tree }: Placed): boolean {
  const words = tree.wordsOf(scopeOf(tree, node));
  const isBuiltIn = /^(MODULE|MODULE_STRING|FILE|LINE|FUNCTION_NAME|FUNCTION_ARITY)$/;
  return words.some(({ text }, at) => text === "?" && !isBuiltIn.test(words[at + 1]?.text));
}

function wordsInScopesOf(site: Site): string[] {
  return [site, ...site.copies].flatMap(({ node, tree }) =>
    tree.wordsOf(scopeOf(tree, node)).map(({ text }) => text),
  );
}
