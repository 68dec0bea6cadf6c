/** A node where it is written, with the copies that macros make of it. */

import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import type { Word } from "../../analysis/form/words.js";
import { asWritten, type ExpandedWord } from "../../analysis/preprocess/expander.js";
import { isClosingBracket, Token } from "../../syntax/token.js";
import type { Node } from "../../tree/nodes.js";

/** A node as it is written, in a function or in a `-define`, with each copy that the compiler gets. */
export interface Site<Found extends Node = Node> extends Placed<Found> {
  /** Under any definition of any macro. */
  copies: Placed<Found>[];
  /** Every way to expand the forms that may hold it, whether it is found there or not. */
  readings: readonly FormTree[];
  isInMacroBody: boolean;
  /** All that the search has found in the module and could mend, this one included. It is slow. */
  all(): Iterable<Site<Found>>;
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
export function isReadAsWritten(site: Omit<Site, "readings" | "all">): boolean {
  const { node, tree } = site;
  const { start, end } = tree.spanOf(node);
  const isInside = (word: Word) => start <= word.start && word.start < end;
  const isSame = (copy: ExpandedWord, written: Word) =>
    copy.origin?.macro === tree.source.macro && asWritten(copy).start === written.start;
  // A body is followed by the parenthesis and the dot of its `-define`.
  const endsBody = tree.lastOf(node) === tree.words.length - 3;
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
