/** Names for the variables that a fix brings in. */
import { scopeOf } from "../../analysis/code/contexts.js";
import { ModuleReadings } from "../../analysis/code/readings.js";
import type { Module } from "../../analysis/module/module.js";
import type { Site } from "./sites.js";

type Place = Pick<Site, "node" | "tree" | "copies">;

/** Serves one rule in one module, so that fixes which are applied together do not share a name. */
export class FreshNames {
  private readonly given = new Map<string, Set<string>>();

  constructor(private readonly module: Module) {}

  /**
   * `stems`, with the lowest number after them that leaves all unused: in the whole function clause,
   * in any definition of its macros, and in the defaults of records.
   */
  take<Stems extends readonly string[]>(
    site: Place,
    stems: Stems,
  ): { [At in keyof Stems]: string } {
    const { node, tree } = site;
    const { possibleUses } = this.module;
    const scope = `${tree.source.file.path}:${tree.spanOf(scopeOf(tree, node)).start}`;
    const given = this.given.get(scope) ?? new Set();
    const words = [site, ...site.copies].flatMap((each) =>
      each.tree.wordsOf(scopeOf(each.tree, each.node)),
    );
    const taken = [given, possibleUses.namesIn(words), possibleUses.inRecordDefaults()];
    // A macro that cannot be expanded may have variables of its own, likely with the usual names.
    const prefix = this.unseenMacroAt(site) ? "Fresh" : "";
    for (let number = 1; ; number++) {
      const names = stems.map((stem) => `${prefix}${stem}${number === 1 ? "" : number}`);
      if (names.some((name) => taken.some((each) => each.has(name)))) continue;
      this.given.set(scope, new Set([...given, ...names]));
      return names as { [At in keyof Stems]: string };
    }
  }

  /** What `take` cannot prove, as words that follow "assumes that". */
  doubtsAt(site: Place): string[] {
    const macro = this.unseenMacroAt(site);
    return macro ? [`?${macro}, which cannot be expanded, has none of the variables involved`] : [];
  }

  private unseenMacroAt({ copies }: Place): string | undefined {
    const readings = ModuleReadings.of(this.module);
    return copies
      .map(({ node, tree }) => readings.unseenMacroIn(tree.wordsOf(scopeOf(tree, node))))
      .find((name) => name !== undefined);
  }
}
