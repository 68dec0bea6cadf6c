/** The rule that gives a container's last item the comment after the closing bracket. */

import { AttributeKind, attributeKind } from "../../syntax/attributes.js";
import type { Container, Form, Node } from "../../syntax/parse-tree.js";
import { firstChildFrom, isContainer, Kind } from "../../syntax/parse-tree.js";
import { ANY_LINE_START, isClosingBracket, isOpeningBracket, Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import { Directive } from "./directives.js";
import type { PlacedComment } from "./placement.js";
import { Role } from "./placement.js";

/**
 *     f(A, % first      becomes      f(
 *       B) -> % last                     A, % first
 *                                        B % last
 *                                    ) ->
 *
 * Only where another item has an end-of-line comment.
 */
export function moveToLastItems(tokens: Tokens, form: Form, placement: PlacedComment[]): void {
  const anchors: number[] = [];
  for (const { role, anchor } of placement) if (role === Role.EndOfLine) anchors.push(anchor);
  if (anchors.length > 1) moveAmong(anchors, tokens, form, placement);
}

function moveAmong(
  anchors: readonly number[],
  tokens: Tokens,
  form: Form,
  placement: PlacedComment[],
): void {
  const isCommented = new Set(anchors);
  const isRecord = form.kind === Kind.Attribute && attributeKind(tokens) === AttributeKind.Record;
  const fields = isRecord ? form.items[1] : undefined;
  const takesComment = (container: Container) =>
    container.items.some(
      (item, at) => at > 0 && (isCommented.has(item.first) || isCommented.has(item.first - 1)),
    ) &&
    (container === fields || !mayCloseOnLastLine(tokens, container));
  for (let index = 1; index < placement.length; index++) {
    const { role, anchor, directive } = placement[index];
    if (role !== Role.EndOfLine || directive !== Directive.None) continue;
    const closer = closersOnLine(tokens, anchor).find((token) => {
      const container = containerClosedBy(form, token);
      return container !== undefined && takesComment(container);
    });
    if (closer === undefined) continue;
    do placement[index++].anchor = closer;
    while (placement[index]?.role === Role.Continuation);
    index--;
  }
}

/** A tuple or a binary that fills its lines after a tag does, so its comment is in place already. */
function mayCloseOnLastLine({ flags, kinds }: Tokens, { kind, items, mark }: Container): boolean {
  if ((kind !== Kind.Tuple && kind !== Kind.Bits) || flags[mark + 1] & ANY_LINE_START) return false;
  let tag = items[0];
  while (tag.kind === Kind.Parens || tag.kind === Kind.Joined) tag = tag.left ?? tag.items[0];
  return tag.kind === Kind.Leaf || tag.kind === Kind.Bits || kinds[tag.first] === Token.Question;
}

/** The brackets before `anchor` that close, in mid-line, what an earlier line opened. None if one stays open. */
function closersOnLine(tokens: Tokens, anchor: number): number[] {
  const closers: number[] = [];
  const { kinds } = tokens;
  const first = tokens.firstOnLine(anchor - 1);
  let depth = 0;
  for (let token = first; token < anchor; token++) {
    if (isOpeningBracket(kinds[token])) depth++;
    else if (!isClosingBracket(kinds[token])) continue;
    else if (depth > 0) depth--;
    else if (token > first) closers.push(token);
  }
  return depth === 0 ? closers : [];
}

function containerClosedBy(form: Form, token: number): Container | undefined {
  for (let node: Node | undefined = form; node !== undefined; node = firstChildFrom(node, token)) {
    if (node.last === token && isContainer(node)) return node;
  }
  return undefined;
}
