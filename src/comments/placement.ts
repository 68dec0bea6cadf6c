import type { Directive } from "./directives.js";

export enum Role {
  /** On a line of its own, before its anchor. */
  OwnLine,
  /** After the token before its anchor. */
  EndOfLine,
  /** Under the end-of-line comment before it. */
  Continuation,
}

export interface PlacedComment {
  /** The token before which it is printed; the token count for after the dot. */
  anchor: number;
  role: Role;
  /** For a comment on its own line. */
  hasBlankAbove: boolean;
  hasBlankBelow: boolean;
  directive: Directive;
  /** If it starts a stretch that is kept as written, the comment that ends it. Otherwise -1. */
  stretchEnd: number;
}

/** One entry for each comment of a form. Anchors never fall, so comments keep their order. */
export type Placement = readonly PlacedComment[];
