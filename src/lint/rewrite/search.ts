/**
 * A rule finds its nodes in expanded trees, as the compiler does, and mends them where they are
 * written. Macros stand between the two: one piece of text may be compiled many times, or in other ways.
 */

import { type FormTree, type Placed, writtenTree } from "../../analysis/code/form-tree.js";
import { ModuleReadings, type Readings } from "../../analysis/code/readings.js";
import { eachNode } from "../../analysis/form/expressions.js";
import type { Span } from "../../analysis/locations.js";
import { type Module, perModule } from "../../analysis/module/module.js";
import { asWritten, type ExpandedWord } from "../../analysis/preprocess/expander.js";
import { addTo, firstOfEach, indexBy } from "../../common/collections.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { Node } from "../../tree/nodes.js";
import type { NodeType } from "../../tree/shapes.js";
import { offering, unexpanded } from "../findings/findings.js";
import { type Fix, withAssumptions } from "../findings/fix.js";
import type { NodeOfType, ReportOnForm, Search, Statement } from "../findings/rule.js";
import {
  aboutOtherCopies,
  aboutStrings,
  aboutTransforms,
  aboutUnreadMacros,
  type WrittenAt,
} from "./assumptions.js";
import type { Site } from "./site.js";

export interface Wanted<Found extends Node> {
  /** Without it, every node of the types is found. */
  finds?(node: Found, tree: FormTree): boolean;
  /** The word at which the compiler reports it, if that is not its first. */
  wordOf?(found: Placed<Found>): ExpandedWord;
  /** Whether it finds only one of the copies that a macro makes, and its fix looks after the rest. */
  findsOneCopy?: boolean;
  message(found: Placed<Found>): string;
  details?(found: Placed<Found>): Omit<Statement, "message">;
  /** The fix, or why there is none. Absent for a rule that never has one, and so needs no reason. */
  fix?(site: Site<Found>): Fix | string;
}

export function searchFor<Type extends NodeType>(
  types: readonly Type[],
  wanted: Wanted<NodeOfType<Type>>,
): Search {
  // The walk gives it only nodes of these types.
  const general = wanted as Wanted<Node>;
  const { finds = () => true } = general;
  return {
    types,
    finds,
    report: (found, module, report) =>
      new Sites(types, { ...general, finds }, module, found).report(report),
  };
}

/** A node that the search finds, and where its word is written. */
interface Copy extends Placed, WrittenAt {
  word: ExpandedWord;
}

const definitionsIn = perModule(
  ({ files }) => new Map(files.flatMap(({ forms }) => forms).map((form) => [form.macro, form])),
);

/** What one search has found in one module, grouped by the text that it comes from. */
class Sites {
  private readonly byPlace: Map<string, Copy[]>;

  constructor(
    private readonly types: readonly NodeType[],
    private readonly wanted: Wanted<Node> & Pick<Search, "finds">,
    private readonly module: Module,
    found: readonly Placed[],
  ) {
    this.byPlace = indexBy(found.map(this.copyOf), ({ home, start }) => [
      `${home?.file.path}:${start}`,
    ]);
  }

  report(report: ReportOnForm): void {
    for (const [place, copies] of this.byPlace) {
      const fix = this.wanted.fix && this.fixOf(copies, this.wanted.fix);
      const placeOf = ({ tree, word }: Copy) => `${tree.source.file.path}:${word.start}`;
      for (const found of firstOfEach(copies, placeOf)) {
        const { source, expansion, when } = found.tree;
        report({
          form: expansion ?? unexpanded(source),
          at: this.spanOf(found),
          message: this.wanted.message(found),
          ...this.wanted.details?.(found),
          when,
          sharedCode: found.home?.file.kind === "header" ? place : undefined,
          ...offering(fix),
        });
      }
    }
  }

  private spanOf({ node, tree, word }: Copy): Span {
    if (this.wanted.wordOf || word.origin) return word;
    return tree.spanOf(node.type === "Call" ? node.callee : node);
  }

  private wordOf(found: Placed): ExpandedWord {
    return this.wanted.wordOf?.(found) ?? found.tree.firstWord(found.node);
  }

  private readonly copyOf = ({ node, tree }: Placed): Copy => {
    const word = this.wordOf({ node, tree });
    const home = word.origin ? definitionsIn(this.module).get(word.origin.macro) : tree.source;
    return { node, tree, word, home, start: asWritten(word).start };
  };

  /** Its nodes of the wanted types, by the offset at which their word is written. */
  private readonly candidatesIn = memoizedWeakly((tree: FormTree) => {
    const candidates = new Map<number, Node[]>();
    eachNode(tree.root, (node) => {
      if (this.types.includes(node.type))
        addTo(candidates, asWritten(this.wordOf({ node, tree })).start, node);
    });
    return candidates;
  });

  /** Or why it cannot be mended. `found` are the copies in the builds, and it gets those of every reading. */
  private siteOf(found: Copy[]): { site: Site; users: Readings[] } | string {
    const { module } = this;
    const [first] = found;
    const { home, start } = first;
    if (home === undefined || !module.ownFiles.includes(home.file))
      return "the macro is not defined in this project";
    const tree = writtenTree(home, module);
    const node =
      tree === first.tree
        ? first.node
        : tree &&
          this.candidatesIn(tree)
            .get(start)
            ?.find(({ type }) => type === first.node.type);
    if (tree === undefined || node === undefined)
      return "it takes shape only as macros are expanded";
    const all = ModuleReadings.of(module);
    const users = (home.macro ? all.formsUsing(home.macro) : [home]).map(all.ofForm);
    const readings = users.flatMap(({ trees }) => trees);
    const everywhere = home.plain ? [] : readings.flatMap((each) => this.copiesIn(each, first));
    const copies = everywhere.length > 0 ? everywhere : found;
    const isInMacroBody = first.word.origin !== undefined;
    const unknownMacro = copies
      .flatMap((each) => (each.tree.expansion ? [] : each.tree.ancestorsOf(each.node)))
      .find((each) => each.type === "Macro");
    if (unknownMacro)
      return `it is an argument of ?${unknownMacro.name.value}, which cannot be expanded`;
    return { site: { node, tree, copies, readings, isInMacroBody, all: () => this.all() }, users };
  }

  private *all(): Iterable<Site> {
    for (const found of this.byPlace.values()) {
      const each = this.siteOf(found);
      if (typeof each !== "string") yield each.site;
    }
  }

  private fixOf(found: Copy[], fixFor: (site: Site) => Fix | string): Fix | string {
    const { module, wanted } = this;
    const [first] = found;
    const read = this.siteOf(found);
    if (typeof read === "string") return read;
    const { site, users } = read;
    const home = site.tree.source;
    const fix = fixFor(site);
    if (typeof fix === "string") return fix;
    const isElsewhere = found.some((each) => each.tree.source.file !== home.file);
    const assumptions = [
      ...aboutUnreadMacros(site, users),
      ...(wanted.findsOneCopy || home.plain ? [] : aboutOtherCopies(site, first)),
      ...aboutStrings(site, fix, module),
      ...aboutTransforms(site, module),
    ];
    return { ...withAssumptions(fix, assumptions), path: isElsewhere ? home.file.path : undefined };
  }

  private copiesIn(tree: FormTree, { home, start }: WrittenAt): Copy[] {
    return (this.candidatesIn(tree).get(start) ?? [])
      .filter((node) => this.wanted.finds(node, tree))
      .map((node) => this.copyOf({ node, tree }))
      .filter((copy) => copy.home === home);
  }
}
