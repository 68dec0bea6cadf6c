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
  /** The token before which it is printed; the token count for after the dot. */
  anchor = 0;
  role = Role.OwnLine;
  /** For a comment on its own line. */
  hasBlankAbove = false;
  hasBlankBelow = false;
  directive = Directive.None;
  /** If it starts a stretch that is kept as written, the comment that ends it. Otherwise -1. */
  stretchEnd = -1;

  reset(anchor: number, role: Role, directive: Directive): void {
    this.anchor = anchor;
    this.role = role;
    this.hasBlankAbove = this.hasBlankBelow = false;
    this.directive = directive;
    this.stretchEnd = -1;
  }
}

/** One entry for each comment of a form. Anchors never fall, so comments keep their order. */
export type Placement = readonly PlacedComment[];
