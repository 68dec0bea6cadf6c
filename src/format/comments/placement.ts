import { Directive } from "./directives.js";

export enum Role {
  /** On a line of its own, before its anchor. */
  OwnLine,
  /** After the token before its anchor. */
  EndOfLine,
  /** Under the end-of-line comment before it. */
  Continuation,
}

export class PlacedComment {
  /** For a comment on its own line. */
  hasBlankAbove = false;
  hasBlankBelow = false;
  /** If it starts an ignored region, the comment that ends it. Otherwise -1. */
  regionEnd = -1;

  constructor(
    /** The token before which it is printed; the token count for after the dot. */
    public anchor: number,
    public role: Role,
    public directive: Directive,
  ) {}
}

/** One entry for each comment of a form. Anchors never fall, so comments keep their order. */
export type Placement = readonly PlacedComment[];

export function isOptOut({ directive }: PlacedComment): boolean {
  return directive !== Directive.None;
}
