import type { CommentRule } from "../comments/rules.js";

export { COMMENT_RULES, type CommentRule } from "../comments/rules.js";

export const BRACKETS = ["block", "aligned"] as const;

/** What only a profile may choose. docs/styles.md describes each one. */
export interface PersonalOptions {
  readonly brackets: (typeof BRACKETS)[number];
  readonly commaFirst: boolean;
  /** Unset, only tagged tuples and binaries fill their lines. */
  readonly inlineItems: "all" | "none" | number | undefined;
  readonly inlineClauseBodies: boolean;
  readonly spacesInsideBrackets: boolean;
  readonly alignComments: boolean;
}

/** Everything that the layout rules may vary on. No rule knows a style's name. */
export interface Style extends PersonalOptions {
  /** The widest line. */
  readonly paper: number;
  /** The widest line without its indentation. */
  readonly ribbon: number;
  readonly indent: number;
  readonly comments: CommentRule;
  /** Whether the author's line breaks and blank lines steer the layout. */
  readonly heedsAuthor: boolean;
  /** Whether a line may run past the paper wherever erlfmt lets it. */
  readonly mayOverrun: boolean;
  /** Whether the bodies of a set of clauses move to their own lines all together. */
  readonly breaksClausesTogether: boolean;
  /** Whether a blank line follows a clause that spans lines. */
  readonly spacesTallClauses: boolean;
  /** Whether tokens get the spellings that erlfmt gives them. */
  readonly respells: boolean;
  /** Whether the margin of a triple-quoted sigil follows the code, as that of a string does. */
  readonly indentsSigils: boolean;
  /** What happens to the comments after the last form: `trimmed` only drops blanks at line ends. */
  readonly epilogue: "formatted" | "trimmed" | "copied";
}

const DEFAULT: Style = {
  paper: 100,
  ribbon: Number.POSITIVE_INFINITY,
  indent: 4,
  comments: "keep",
  brackets: "block",
  commaFirst: false,
  inlineItems: undefined,
  inlineClauseBodies: true,
  spacesInsideBrackets: false,
  alignComments: false,
  heedsAuthor: true,
  mayOverrun: true,
  breaksClausesTogether: true,
  spacesTallClauses: false,
  respells: false,
  indentsSigils: false,
  epilogue: "trimmed",
};

const CANONICAL: Style = {
  ...DEFAULT,
  heedsAuthor: false,
  mayOverrun: false,
  breaksClausesTogether: false,
  indentsSigils: true,
  epilogue: "formatted",
};

export const STYLES = {
  default: DEFAULT,
  erlfmt: { ...DEFAULT, comments: "above", respells: true, epilogue: "copied" },
  otp: { ...CANONICAL, paper: 80, ribbon: 65, comments: "emacs", brackets: "aligned" },
  steamroller: { ...CANONICAL, indent: 2, comments: "padded", spacesTallClauses: true },
} as const satisfies Record<string, Style>;
export type StyleName = keyof typeof STYLES;
