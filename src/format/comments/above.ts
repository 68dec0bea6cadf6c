/** The rule that gives every comment a line of its own. */

import { type Form, firstChildFrom, Kind, type Node } from "../../syntax/parse-tree.js";
import { Flag, Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import { Directive, isSeries } from "./directives.js";
import { isOptOut, type PlacedComment, Role } from "./placement.js";

/**
 *     f(A, % note      becomes      % note
 *       B)                          f(A, B)
 *
 * A comment after code counts as standing above its line. From there it goes to the outermost
 * node that starts next, or else to the end of the node that holds it. The comments of an ignored node
 * stay with it.
 */
export function moveAboveCode(
  tokens: Tokens,
  form: Form,
  placement: PlacedComment[],
  entersBodies: boolean,
): void {
  let earliest = 0;
  let ignored: Node | undefined;
  for (let index = 0; index < placement.length; index++) {
    const comment = placement[index];
    if (comment.regionEnd >= 0) {
      index = comment.regionEnd;
      earliest = placement[index].anchor;
      continue;
    }
    const staysBelow = entersBodies && tokens.kinds[comment.anchor - 1] === Token.Arrow;
    const token =
      comment.role === Role.EndOfLine && !staysBelow
        ? tokens.firstOnLine(comment.anchor - 1)
        : comment.anchor;
    if (ignored && comment.anchor > ignored.first && token <= ignored.last) {
      earliest = comment.anchor;
      continue;
    }
    if (comment.directive === Directive.IgnoreNext) {
      if (comment.role !== Role.OwnLine) comment.directive = Directive.None;
      else earliest = comment.anchor;
    }
    const latest =
      placement[index + 1]?.regionEnd >= 0 ? placement[index + 1].anchor : tokens.count;
    earliest = Math.max(earliest, Math.min(latest, anchorFrom(tokens, form, token)));
    comment.anchor = earliest;
    comment.role = Role.OwnLine;
    if (comment.directive === Directive.IgnoreNext) ignored = ignorableAt(form, earliest);
  }
}

/** The same where the lines are the author's: a comment goes above its own. None moves if a part opts out. */
export function moveAboveLines({ flags }: Tokens, placement: PlacedComment[]): void {
  if (placement.some(isOptOut)) return;
  for (const comment of placement) {
    if (comment.role === Role.OwnLine) continue;
    do comment.anchor--;
    while (comment.anchor > 0 && !(flags[comment.anchor] & Flag.StartsLine));
    comment.role = Role.OwnLine;
  }
}

/** The outermost node that starts at `token`. Of a series, that is the first item. */
export function ignorableAt(form: Form, token: number): Node | undefined {
  let node: Node | undefined = form;
  while (node && (node.first < token || isSeries(node))) node = firstChildFrom(node, token);
  return node?.first === token ? node : undefined;
}

function anchorFrom(tokens: Tokens, form: Form, token: number): number {
  if (token > form.last) return form.last + 1;
  let node: Node = form;
  while (node.first < token) {
    const child = firstChildFrom(node, token);
    if (
      node.kind === Kind.Signatures &&
      node.items.length > 1 &&
      token === node.items[0].left?.mark
    ) {
      return token;
    }
    if (node.kind === Kind.Parens) {
      if (child === undefined) return anchorFrom(tokens, form, token + 1);
      if (tokens.kinds.subarray(node.first, token).every(isOpenParen)) return node.first;
    }
    // Before a field's name, a comment would turn the period into a dot.
    if (child === undefined) return node.kind === Kind.Field ? node.first : node.last;
    if (child.first === token && passesToClauses(tokens, node)) return token + 1;
    node = child;
  }
  return node.first;
}

function isOpenParen(kind: Token): boolean {
  return kind === Token.OpenParen;
}

/** A comment before the `of` of a `case`, or before `else`, goes to the first clause. */
function passesToClauses({ kinds }: Tokens, { kind, first }: Node): boolean {
  return kind === Kind.Block && (kinds[first] === Token.Case || kinds[first] === Token.Maybe);
}
