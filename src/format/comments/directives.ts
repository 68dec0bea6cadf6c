/** Comments that speak to a formatter. */
import { Byte } from "../../syntax/characters.js";
import { Kind, type Node } from "../../syntax/parse-tree.js";
import type { Comments } from "../../syntax/tokens.js";

export enum Directive {
  None,
  /** Keep the next form, clause, expression or element as written. */
  IgnoreNext,
  IgnoreBegin,
  IgnoreEnd,
  IgnoreFile,
}

const PATTERNS: readonly (readonly [RegExp, Directive])[] = [
  [
    /^(?:(?:platen|erlfmt|prettier)[:-]ignore-(?:begin|start)|@efmt:off)(?![\w-])/,
    Directive.IgnoreBegin,
  ],
  [/^(?:(?:platen|erlfmt|prettier)[:-]ignore-end|@efmt:on)(?![\w-])/, Directive.IgnoreEnd],
  [/^(?:platen|erlfmt|prettier)[:-]ignore(?![\w-])/, Directive.IgnoreNext],
  [/^(?:@noformat\b|@format\s+ignore\b)/, Directive.IgnoreFile],
];

/** The first two letters of every directive. They spare decoding all other comments. */
const OPENINGS = new Uint8Array(1 << 16);
for (const text of ["pl", "er", "pr", "@e", "@n", "@f"])
  OPENINGS[text.charCodeAt(0) * 256 + text.charCodeAt(1)] = 1;

export function directiveOf(comments: Comments, index: number): Directive {
  const { source } = comments;
  const end = comments.ends[index];
  let at = comments.starts[index];
  while (at < end && (source[at] === Byte.Percent || source[at] <= Byte.Space)) at++;
  if (at + 1 >= end || OPENINGS[source[at] * 256 + source[at + 1]] === 0) return Directive.None;
  const words = comments.text(index).slice(at - comments.starts[index]);
  return PATTERNS.find(([pattern]) => pattern.test(words))?.[1] ?? Directive.None;
}

/** How many ignored regions are open after `directive`. A stray end closes nothing. */
export function depthAfter(directive: Directive, depth: number): number {
  if (directive === Directive.IgnoreBegin) return depth + 1;
  return directive === Directive.IgnoreEnd ? Math.max(0, depth - 1) : depth;
}

/** An ignore comment above one of these speaks of its first item. */
export function isSeries({ kind }: Node): boolean {
  return kind === Kind.Clauses || kind === Kind.Sequence || kind === Kind.Guard;
}

export function hasDirective(comments: Comments): boolean {
  for (let index = 0; index < comments.count; index++) {
    if (directiveOf(comments, index) !== Directive.None) return true;
  }
  return false;
}
