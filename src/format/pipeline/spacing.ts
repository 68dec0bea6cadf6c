/** The blank lines between forms, for styles in which the author's do not count. */

import { byteText } from "../../common/utf8.js";
import { Byte } from "../../syntax/characters.js";
import { isAttribute } from "../../syntax/parse-form.js";
import type { Node } from "../../syntax/parse-tree.js";
import { childrenOf, type Form, Kind } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import type { Style } from "../options/style.js";
import { COMMENT_STYLES } from "../options/style.js";

/** What the rules need to know of a form. */
export interface Neighbour {
  /** `function`, `term`, or an attribute's name after a dash. */
  name: string;
  /** How many `%` the first comment above it starts with, up to two. */
  commentLevel: number;
  spansLines: boolean;
  /** Whether a function has several steps in some clause, several branches in some block, or a comment inside. */
  hasParts: boolean;
}

/** Whether the blank lines between forms depend on more than the source's. */
export function choosesBlankLines({ comments, spacing }: Style): boolean {
  return COMMENT_STYLES[comments].padsBlocks || spacing !== "author";
}

/** `text` is the form as it is printed. Only wide spacing asks for parts. */
export function describeForm(
  tokens: Tokens,
  form: Form,
  text: Uint8Array,
  { spacing }: Style,
): Neighbour {
  const isFunction = form.kind === Kind.Clauses;
  return {
    name: isFunction ? "function" : isAttribute(tokens) ? `-${tokens.text(1)}` : "term",
    commentLevel: commentLevel(text),
    spansLines: text.includes(Byte.LineFeed),
    hasParts:
      spacing === "wide" && isFunction && (hasParts(form, tokens.kinds) || hasInnerComment(text)),
  };
}

export function commentLevel(text: Uint8Array): number {
  return text[0] !== Byte.Percent ? 0 : text[1] !== Byte.Percent ? 1 : 2;
}

function hasInnerComment(text: Uint8Array): boolean {
  return /^ +%/m.test(byteText(text));
}

function hasParts(node: Node, kinds: Uint8Array): boolean {
  const { kind, items } = node;
  if (kind === Kind.Clause && items.length > 1) return true;
  if (kind === Kind.Section && kinds[node.first] !== Token.Begin) {
    if (items.length > 1 || (items[0]?.kind === Kind.Clauses && items[0].items.length > 1))
      return true;
  }
  return childrenOf(node).some((child) => hasParts(child, kinds));
}

/** How many blank lines go between two forms. */
export const SPACINGS = { compact, wide };

const ALIASES = new Map([
  ["-include_lib", "-include"],
  ["-opaque", "-type"],
  ["-nominal", "-type"],
  ["-undef", "-define"],
]);
const OPENS_BRANCH = new Set(["-ifdef", "-ifndef", "-if", "-elif", "-else"]);
const CLOSES_BRANCH = new Set(["-elif", "-else", "-endif"]);
const DOCUMENTED = new Set(["-doc", "-spec", "-type", "-callback", "function"]);

function familyOf({ name }: Neighbour): string {
  return ALIASES.get(name) ?? name;
}

function describes(above: Neighbour, below: Neighbour): boolean {
  return above.name === "-spec"
    ? below.name === "function"
    : above.name === "-doc" && DOCUMENTED.has(familyOf(below));
}

/** A spec or a doc sits on what it describes, and short forms of one family sit together. */
function compact(above: Neighbour, below: Neighbour): number {
  if (below.commentLevel > 0) return 1;
  if (describes(above, below)) return 0;
  if (above.name === "function" || below.name === "function") return 1;
  if (OPENS_BRANCH.has(above.name) || CLOSES_BRANCH.has(below.name)) return 0;
  return Number(familyOf(above) !== familyOf(below) || above.spansLines || below.spansLines);
}

const ALWAYS_APART = new Set(["function", "-spec", "-callback"]);

/** Steamroller's: two lines after a function that has parts, and none between attributes of one name. */
function wide(above: Neighbour, below: Neighbour): number {
  if (below.commentLevel === 2) return 1;
  if (describes(above, below)) return 0;
  if (above.hasParts && (below.name === "function" || below.name === "-spec")) return 2;
  if (below.commentLevel === 1 || ALWAYS_APART.has(above.name)) return 1;
  if (below.name === "-define" && (above.name === "-ifdef" || above.name === "-else")) return 0;
  if (above.name === "-define" && CLOSES_BRANCH.has(below.name)) return 0;
  const areTypes = familyOf(above) === "-type" && familyOf(below) === "-type";
  return Number(above.name !== below.name && !areTypes);
}
