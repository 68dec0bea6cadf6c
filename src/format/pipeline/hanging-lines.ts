/**
 * Where the lines are the author's, one that hangs from a token moves with the padding before it:
 *
 *     Name    = call(A,
 *                    B),
 *     Another = 2
 */

import { textWidth } from "../../common/width.js";
import { parseForm } from "../../syntax/parse-form.js";
import type { Form } from "../../syntax/parse-tree.js";
import { lineStart, shownColumn } from "../../syntax/positions.js";
import { Flag } from "../../syntax/token.js";
import { percentSigns } from "../comments/blank-lines.js";
import { continuesPrevious } from "../comments/place.js";
import { Indentation } from "../layout/lines/indentation.js";
import { Surroundings } from "../layout/lines/surroundings.js";
import { COMMENT_STYLES, type Style } from "../options/style.js";
import type { Padding } from "./line-up.js";
import type { Versions } from "./tables.js";

/** Adds to the `padding` of the printed form's tables. */
export function moveHangingLines(
  { form, written, printed }: Versions,
  style: Style,
  padding: Padding,
): void {
  const { source, starts, flags, count, comments } = printed;
  const tree = count === written.count ? form : (parseForm(printed) as Form);
  const columns = new Int32Array(count);
  const startsLine = (token: number) => token === 0 || (flags[token] & Flag.StartsLine) !== 0;
  const indentation = new Indentation(
    printed,
    { columns, startsLine },
    new Surroundings(tree),
    style.indent,
  );
  const hasCommentColumn = COMMENT_STYLES[style.comments].column > 0;
  /** How far the current place in the current line has moved. */
  let shift = 0;

  function moveLine(start: number, column: number): void {
    shift = Math.max(0, column - (start - lineStart(source, start)));
    if (shift > 0) padding.set(start, shift);
  }

  let comment = 0;
  let isBesideCode = false;
  for (let token = 0; token < count; token++) {
    for (; comment < comments.count && comments.nextTokens[comment] === token; comment++) {
      const start = comments.starts[comment];
      if (token === 0) continue;
      const isOwnLine = (comments.flags[comment] & Flag.StartsLine) !== 0;
      isBesideCode = !isOwnLine || (isBesideCode && continuesPrevious(comments, comment));
      const level = percentSigns(comments, comment);
      if (!isOwnLine) shift += padding.get(start) ?? 0;
      else if (isBesideCode) padding.set(start, shift);
      else if (level === 2 || (level === 1 && !hasCommentColumn))
        moveLine(start, indentation.ofCommentAbove(token));
    }
    const start = starts[token];
    isBesideCode = false;
    if (startsLine(token)) {
      columns[token] = indentation.of(token);
      moveLine(start, columns[token]);
    } else if (flags[token - 1] & Flag.Multiline) {
      shift = padding.get(start) ?? 0;
      columns[token] = shownColumn(source, start, textWidth) + shift;
    } else {
      const added = padding.get(start) ?? 0;
      const isAscii = !(flags[token - 1] & Flag.NonAscii);
      const step = isAscii
        ? start - starts[token - 1]
        : textWidth(source, starts[token - 1], start);
      shift += added;
      columns[token] = columns[token - 1] + step + added;
    }
  }
}
