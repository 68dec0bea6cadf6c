/** Names for the variables that a fix brings in. */
import { scopeOf } from "../../analysis/code/contexts.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import { ModuleReadings } from "../../analysis/code/readings.js";
import type { Word } from "../../analysis/form/words.js";
import { type Module, perModule } from "../../analysis/module/module.js";
import { memoized } from "../../common/memoized.js";
import type { Node } from "../../tree/nodes.js";
import type { Site } from "./site.js";

type Place = Pick<Site, "node" | "tree" | "copies">;

/** Serves one module, so that fixes which are applied together do not share a name. */
export class FreshNames {
  static readonly of = perModule((module) => new FreshNames(module));

  /** By written scope: for each list of stems, the last number that it got. */
  private readonly given = memoized((_: Node) => new Map<string, number>());

  private constructor(private readonly module: Module) {}

  /**
   * `stems`, with the lowest number after them that leaves all unused: in the whole function clause,
   * in any definition of its macros, and in the defaults of records.
   */
  take<Stems extends readonly string[]>(
    site: Place,
    stems: Stems,
  ): { [At in keyof Stems]: string } {
    const given = this.given(scopeOf(site.tree, site.node));
    const taken = [
      ...[site, ...site.copies].map(this.namesAround),
      this.module.possibleUses.inRecordDefaults(),
    ];
    // A macro that cannot be expanded may have variables of its own, likely with the usual names.
    const prefix = this.unseenMacroAt(site) ? "Fresh" : "";
    for (let number = (given.get(prefix + stems[0]) ?? 0) + 1; ; number++) {
      const names = stems.map((stem) => `${prefix}${stem}${number === 1 ? "" : number}`);
      if (names.some((name) => taken.some((each) => each.has(name)))) continue;
      given.set(prefix + stems[0], number);
      return names as { [At in keyof Stems]: string };
    }
  }

  /** What `take` cannot prove, as words that follow "assumes that". */
  doubtsAt(site: Place): string[] {
    const macro = this.unseenMacroAt(site);
    return macro ? [`?${macro}, which cannot be expanded, has none of the variables involved`] : [];
  }

  private unseenMacroAt({ copies }: Place): string | undefined {
    return copies.map(this.unseenMacroAround).find((name) => name !== undefined);
  }

  private readonly namesAround = perScope((words) => this.module.possibleUses.namesIn(words));
  private readonly unseenMacroAround = perScope((words) =>
    ModuleReadings.of(this.module).unseenMacroIn(words),
  );
}

function perScope<Value>(compute: (words: readonly Word[]) => Value): (place: Placed) => Value {
  const values = new WeakMap<Node, Value>();
  return ({ node, tree }) => {
    const scope = scopeOf(tree, node);
    if (!values.has(scope)) values.set(scope, compute(tree.wordsOf(scope)));
    return values.get(scope) as Value;
  };
}
