/** The blank lines between forms, for styles in which the author's do not count. */

import type { Style } from "../options/style.js";
import { COMMENT_STYLES } from "../options/style.js";
import { Byte } from "../syntax/characters.js";
import { isAttribute } from "../syntax/parse-form.js";
import type { Tokens } from "../syntax/tokens.js";
import { type Form, Kind } from "../syntax/tree.js";

/** What the rule needs to know of a form. */
export interface Neighbour {
  /** `function`, `term`, or an attribute's name after a dash. */
  family: string;
  hasCommentAbove: boolean;
  isTall: boolean;
}

const ALIASES = new Map([
  ["-include_lib", "-include"],
  ["-opaque", "-type"],
  ["-nominal", "-type"],
  ["-undef", "-define"],
]);
const OPENS_BRANCH = new Set(["-ifdef", "-ifndef", "-if", "-elif", "-else"]);
const CLOSES_BRANCH = new Set(["-elif", "-else", "-endif"]);
const DOCUMENTED = new Set(["-doc", "-spec", "-type", "-callback", "function"]);

/** Whether the blank lines between forms depend on more than the source's. */
export function choosesBlankLines({ comments, heedsAuthor }: Style): boolean {
  return COMMENT_STYLES[comments].padsBlocks || !heedsAuthor;
}

/** `text` is the form as it is printed. */
export function describeForm(tokens: Tokens, form: Form, text: Uint8Array): Neighbour {
  const name = isAttribute(tokens) ? `-${tokens.text(1)}` : "term";
  return {
    family: form.kind === Kind.Clauses ? "function" : (ALIASES.get(name) ?? name),
    hasCommentAbove: text[0] === Byte.Percent,
    isTall: text.includes(Byte.LineFeed),
  };
}

/** A spec or a doc sits on what it describes, and short forms of one family sit together. */
export function isSetApart(above: Neighbour, below: Neighbour): boolean {
  if (below.hasCommentAbove) return true;
  if (above.family === "-spec" && below.family === "function") return false;
  if (above.family === "-doc" && DOCUMENTED.has(below.family)) return false;
  if (above.family === "function" || below.family === "function") return true;
  if (OPENS_BRANCH.has(above.family) || CLOSES_BRANCH.has(below.family)) return false;
  return above.family !== below.family || above.isTall || below.isTall;
}
