/**
 * A rule finds its nodes in expanded trees, as the compiler does, and mends them where they are
 * written. Macros stand between the two: one piece of text may be compiled many times, or in other ways.
 */

import {
  codeTreesOf,
  type FormTree,
  ownFilesOf,
  writtenTree,
} from "../../analysis/code/form-tree.js";
import { ModuleReadings } from "../../analysis/code/readings.js";
import { placeOf } from "../../analysis/form/form-facts.js";
import { asWritten, type Word } from "../../analysis/form/words.js";
import type { Module } from "../../analysis/module/module.js";
import type { Macro } from "../../analysis/preprocess/macros.js";
import type { FailedForm, SourceForm } from "../../analysis/preprocess/source-file.js";
import { firstOfEach, indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { isClosingBracket, Token } from "../../syntax/token.js";
import type { Node } from "../../tree/nodes.js";
import type { Fix } from "../findings/fix.js";
import type { ReportOnForm, Statement } from "../findings/rule.js";
import {
  aboutOtherCopies,
  aboutStrings,
  aboutTransforms,
  aboutUnreadMacros,
  type WrittenAt,
} from "./assumptions.js";

export interface Placed<Found extends Node = Node> {
  node: Found;
  tree: FormTree;
}

/** A node as it is written, in a function or in a `-define`, with each copy that the compiler gets. */
export interface Site<Found extends Node = Node> extends Placed<Found> {
  /** Under any definition of any macro. */
  copies: Placed<Found>[];
  /** Every way to expand the forms that may hold it, whether it is found there or not. */
  readings: readonly FormTree[];
  isInMacroBody: boolean;
}

export interface Search<Found extends Node> {
  finds(node: Node, tree: FormTree): node is Found;
  /** The word at which the compiler reports it. By default, its first. */
  wordOf?(found: Placed<Found>): Word;
  /** Whether it finds only one of the copies that a macro makes, and its fix looks after the rest. */
  findsOneCopy?: boolean;
  message(found: Placed<Found>): string;
  details?(found: Placed<Found>): Omit<Statement, "message">;
  /** The fix, or why there is none. Absent for a rule that never has one, and so needs no reason. */
  fix?(site: Site<Found>): Fix | string;
}

/** A node that the search finds, and where its word is written. */
interface Copy<Found extends Node> extends Placed<Found>, WrittenAt {
  word: Word;
}

export function reportSites<Found extends Node>(
  module: Module,
  report: ReportOnForm,
  search: Search<Found>,
): void {
  const wordOf = search.wordOf ?? (({ node, tree }) => tree.firstWord(node));
  const definitionOf = memoized((macro: Macro) =>
    module.files.flatMap(({ forms }) => forms).find((form) => form.macro === macro),
  );
  const treeOf = memoized((form: SourceForm) => writtenTree(form));
  const copiesIn = memoized((tree: FormTree): Copy<Found>[] =>
    [...tree.nodes].flatMap((node) => {
      if (!search.finds(node, tree)) return [];
      const word = wordOf({ node, tree });
      const home = word.origin ? definitionOf(word.origin.macro) : tree.source;
      return { node, tree, word, home, start: asWritten(word).position.start };
    }),
  );

  /** `found` are the copies in the builds. The fix is judged by those in every reading. */
  function fixOf(found: Copy<Found>[]): Fix | string | undefined {
    if (search.fix === undefined) return undefined;
    const [{ home, start, node: copy, word }] = found;
    if (home === undefined || !ownFilesOf(module).includes(home.file))
      return "the macro is not defined in this project";
    const tree = treeOf(home);
    const node = [...(tree?.nodes ?? [])].find(
      (each): each is Found =>
        each.type === copy.type &&
        wordOf({ node: each as Found, tree: tree as FormTree }).position.start === start,
    );
    if (tree === undefined || node === undefined)
      return "it takes shape only as macros are expanded";
    const all = ModuleReadings.of(module);
    const users = (home.macro ? all.formsUsing(home.macro) : [home]).map(all.ofForm);
    const readings = users.flatMap(({ trees }) => trees);
    const everywhere = readings
      .flatMap(copiesIn)
      .filter((each) => each.home === home && each.start === start);
    const copies = everywhere.length > 0 ? everywhere : found;
    const site = { node, tree, copies, readings, isInMacroBody: word.origin !== undefined };
    const unknownMacro = copies
      .flatMap((each) => each.tree.ancestorsOf(each.node))
      .find((each) => each.type === "Macro");
    if (unknownMacro)
      return `it is an argument of ?${unknownMacro.name.value}, which cannot be expanded`;
    const fix = search.fix(site);
    if (typeof fix === "string") return fix;
    const path = found.some((each) => each.tree.source.file !== home.file)
      ? home.file.path
      : undefined;
    const assumptions = [
      ...aboutUnreadMacros(site, users),
      ...(search.findsOneCopy ? [] : aboutOtherCopies(site, { home, start })),
      ...aboutStrings(site, fix, module),
      ...aboutTransforms(site, module),
    ];
    return { ...withAssumptions(fix, assumptions), path };
  }

  for (const copies of indexBy(codeTreesOf(module).flatMap(copiesIn), ({ home, start }) => [
    `${home?.file.path}:${start}`,
  ]).values()) {
    const fix = fixOf(copies);
    const [{ home, start }] = copies;
    const sharedCode = home?.file.kind === "header" ? `${home.file.path}:${start}` : undefined;
    for (const found of firstAtEachPlace(copies)) {
      const { source, making } = found.tree;
      report({
        form: making.expansion ?? unexpanded(source),
        position: found.word.position,
        message: search.message(found),
        ...search.details?.(found),
        when: making.when,
        sharedCode,
        ...(typeof fix === "string" ? { whyNoFix: fix } : { fix }),
      });
    }
  }
}

/** For a finding in a form as it is written. */
export function unexpanded(source: SourceForm): FailedForm {
  const { position } = source;
  return { source, position, lookups: [], kind: "failed", reason: "undefined", name: "" };
}

function firstAtEachPlace<Found extends Node>(copies: Copy<Found>[]): Copy<Found>[] {
  return firstOfEach(copies, ({ tree, word }) => `${tree.source.file.path}:${word.position.start}`);
}

export function withAssumptions(fix: Fix, assumptions: readonly string[]): Fix {
  if (assumptions.length === 0) return fix;
  const { edits, assumes } = fix.shorter ?? fix;
  return { edits, assumes: [assumes ?? [], ...assumptions].flat().join(", and that ") };
}

/** After one of these, no operator could take in what comes before. */
function endsExpression(word: Word | undefined): boolean {
  const enders = [Token.Comma, Token.Semicolon, Token.Dot, Token.End, Token.Of, Token.After];
  return word !== undefined && (enders.includes(word.kind) || isClosingBracket(word.kind));
}

/**
 * Whether each copy reaches just as far as the written node. Macros are replaced token by token, so
 * with `-define(TRY(X), catch X).` the catch of `?TRY(f()) + 1` covers the sum.
 */
export function isReadAsWritten(site: Omit<Site, "readings">): boolean {
  const { node, tree } = site;
  const { start, end } = tree.spanOf(node);
  const isInside = ({ position }: Word) => start <= position.start && position.start < end;
  const isSame = (copy: Word, written: Word) =>
    copy.origin?.macro === tree.source.macro &&
    asWritten(copy).position.start === written.position.start;
  // A body is followed by the parenthesis and the dot of its `-define`.
  const endsBody = placeOf(node).end === tree.words.length - 2;
  return site.copies.every((copy) => {
    const [first, last] = [copy.tree.firstWord(copy.node), copy.tree.lastWord(copy.node)];
    const [before, after] = [copy.tree.wordBefore(copy.node), copy.tree.wordAfter(copy.node)];
    if (!site.isInMacroBody)
      return isInside(first) && isInside(last) && !isInside(before) && !isInside(after);
    if (!isSame(first, tree.firstWord(node)) && !isSame(before, tree.wordBefore(node)))
      return false;
    if (!endsBody) return isSame(after, tree.wordAfter(node));
    const afterUse = copy.tree
      .wordsOf(copy.node)
      .find((word) => word.origin?.macro === tree.source.macro)?.origin?.afterUse;
    return endsExpression(afterUse) && after === afterUse;
  });
}

export const NOT_AS_WRITTEN = "a macro makes it reach further than it is written, or less far";
