/** Hangs the comments of a form on its nodes, in a way that `print` can keep their order. */
import { continuesPrevious } from "../format/comments/place.js";
import { Flag, Token } from "../syntax/token.js";
import type { Comment, Node, Position } from "./nodes.js";
import { type Places, span } from "./places.js";
import { eachChild } from "./shapes.js";

export interface FoundComment {
  comment: Comment & { position: Position };
  /** The token that follows. */
  next: number;
}

/** The comments of the current form. Lines that stand directly under each other are one. */
export function readComments(places: Places): FoundComment[] {
  const { comments, flags } = places.tokens;
  const found: FoundComment[] = [];
  places.comments.forEach((position, index) => {
    const text = places.whole.slice(position.start, position.end);
    if (!text.startsWith("%")) return;
    const above = found.at(-1)?.comment;
    if (above && continuesPrevious(comments, index)) {
      above.text += `\n${text}`;
      above.position = span(above.position, position);
      return;
    }
    const ownLine = (comments.flags[index] & Flag.StartsLine) !== 0;
    const comment: FoundComment["comment"] = { type: "Comment", text, ownLine, position };
    if (comments.flags[index] & Flag.BlankLineAbove) comment.blankLineAbove = true;
    found.push({ comment, next: comments.nextTokens[index] });
  });
  found.forEach(({ comment, next }, at) => {
    const below = found[at + 1];
    const isSetApart =
      below?.next === next ? below.comment.blankLineAbove : flags[next] & Flag.BlankLineAbove;
    if (isSetApart) comment.blankLineBelow = true;
  });
  return found;
}

export function addComment(
  node: Node,
  place: "leadingComments" | "trailingComments" | "innerComments",
  comment: Comment,
): void {
  if (place === "leadingComments" && !node.leadingComments && !comment.beforeOperator) {
    if (comment.blankLineAbove) node.blankLineAbove = true;
    else delete node.blankLineAbove;
  }
  node[place] ??= [];
  node[place].push(comment);
}

/**
 * `found` lie within `form`. A comment trails the child that it follows, with at most a separator
 * between, unless it has its own line right above the next. Otherwise it leads that next one.
 */
export function attachComments(form: Node, found: readonly FoundComment[], places: Places): void {
  const { kinds } = places.tokens;
  let index = 0;
  const isBefore = (offset: number) =>
    index < found.length && found[index].comment.position.start < offset;

  function follows(previous: Node | undefined, { next }: FoundComment): previous is Node {
    const isSeparated = kinds[next - 1] === Token.Comma || kinds[next - 1] === Token.Semicolon;
    const last = isSeparated ? next - 2 : next - 1;
    return previous?.position?.end === places.position(last, last).end;
  }

  function visit(node: Node): void {
    let previous: Node | undefined;
    eachChild(node, (child) => {
      const { start, end } = child.position as Position;
      for (; isBefore(start); index++) {
        const { comment, next } = found[index];
        const isAbove = places.position(next, next).start === start;
        const mayTrail = !(isAbove && comment.ownLine) && !child.leadingComments;
        if (mayTrail && follows(previous, found[index])) {
          addComment(previous, "trailingComments", comment);
        } else {
          if (!isAbove) comment.beforeOperator = true;
          addComment(child, "leadingComments", comment);
        }
      }
      if (isBefore(end)) visit(child);
      previous = child;
    });
    for (; isBefore((node.position as Position).end); index++) {
      const { comment } = found[index];
      if (!node.innerComments && follows(previous, found[index])) {
        addComment(previous, "trailingComments", comment);
      } else addComment(node, "innerComments", comment);
    }
  }
  visit(form);
}
