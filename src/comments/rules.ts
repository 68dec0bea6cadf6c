/** Where comments go. docs/style.md describes each rule. */
export interface CommentStyle {
  /** Whether a comment after code gets a line of its own above that code. */
  readonly movesAbove: boolean;
  /** If not 0, the column of comments after code, and one to three `%` choose an indentation. */
  readonly column: number;
  /** Whether, between forms, `%%` blocks are set apart and `%` sits on its code. */
  readonly padsBlocks: boolean;
}

const KEEP: CommentStyle = { movesAbove: false, column: 0, padsBlocks: false };

export const COMMENT_STYLES = {
  keep: KEEP,
  above: { ...KEEP, movesAbove: true },
  emacs: { ...KEEP, column: 48 },
  padded: { ...KEEP, movesAbove: true, padsBlocks: true },
} as const satisfies Record<string, CommentStyle>;
export type CommentRule = keyof typeof COMMENT_STYLES;
export const COMMENT_RULES = Object.keys(COMMENT_STYLES) as readonly CommentRule[];
