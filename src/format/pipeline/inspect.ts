/** What the formatter makes of a source on the way, for those who work on it. */

import type { Position } from "../../syntax/positions.js";
import { Locator } from "../../syntax/positions.js";
import type { Source } from "../../syntax/source/kind.js";
import { Preamble } from "../../syntax/source/preamble.js";
import { Tokens } from "../../syntax/tokens.js";
import { placeComments } from "../comments/place.js";
import { Role } from "../comments/placement.js";
import { describeDocument } from "../doc/describe.js";
import { Doc } from "../doc/doc.js";
import { printForm } from "../layout/node.js";
import type { FormatOptions } from "../options/options.js";
import { rangesOf, resolveStyle } from "../options/options.js";
import type { Style } from "../options/style.js";
import { readerFor } from "./chunk-formatter.js";
import type { ChunkReader } from "./chunk-reader.js";
import { ChunkKind } from "./chunk-reader.js";
import { ownOptions } from "./format-source.js";

export type Stage = "document" | "comments";

const ROLES: Record<Role, string> = {
  [Role.OwnLine]: "on its own line before",
  [Role.EndOfLine]: "at the end of the line after",
  [Role.Continuation]: "under the comment after",
};

/** The first round of each form that touches the range: its document, or where its comments go. */
export function inspect({ source, kind }: Source, options: FormatOptions, stage: Stage): string {
  const preamble = new Preamble(source, kind);
  const style = resolveStyle({ ...options, ...ownOptions(preamble).options });
  const reader = readerFor(preamble.code, new Tokens(), style);
  const locator = new Locator(preamble.code);
  const locate = (offset: number) => preamble.place(locator.locate(offset));
  const ranges = rangesOf(options) ?? [{ from: 1, to: Infinity }];
  const doc = new Doc();
  let text = "";
  while (reader.next()) {
    const { line } = locate(reader.start);
    if (reader.kind !== ChunkKind.Formattable) continue;
    const comments = stage === "comments" ? describeComments(reader, style, locate) : "";
    const last = locate(reader.end).line;
    if (!ranges.some(({ from, to }) => line <= to && last >= from)) continue;
    if (stage === "document") printForm(doc, reader.tokens, reader.form, style);
    text += stage === "document" ? `% line ${line}\n${describeDocument(doc.stream)}` : comments;
  }
  return text;
}

function describeComments(
  { tokens, form }: ChunkReader,
  style: Style,
  locate: (offset: number) => Position,
): string {
  const placement = placeComments(tokens, form, style);
  const lines = placement.map(({ role, anchor, hasBlankAbove, hasBlankBelow }, index) => {
    const { line, column } = locate(tokens.comments.starts[index]);
    const token = role === Role.OwnLine ? anchor : anchor - 1;
    const neighbour =
      token < tokens.count ? `\`${tokens.text(token)}\` (token ${token})` : "the end";
    const blanks =
      (hasBlankAbove ? ", blank line above" : "") + (hasBlankBelow ? ", blank line below" : "");
    return `${line}:${column}: ${ROLES[role]} ${neighbour}${blanks}: ${tokens.comments.text(index)}\n`;
  });
  return lines.join("");
}
