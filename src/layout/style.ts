/** Where comments go. docs/style.md describes each rule. */
export const COMMENT_RULES = ["keep", "above"] as const;
export type CommentRule = (typeof COMMENT_RULES)[number];

/** Everything that the layout rules may vary on. No rule knows a style's name. */
export interface Style {
  /** The widest line. */
  readonly paper: number;
  /** The widest line without its indentation. */
  readonly ribbon: number;
  readonly indent: number;
  readonly comments: CommentRule;
  /** Whether tokens get the spellings that erlfmt gives them. */
  readonly respells: boolean;
  /** What happens to the comments after the last form: `trimmed` only drops blanks at line ends. */
  readonly epilogue: "formatted" | "trimmed" | "copied";
}

const DEFAULT: Style = {
  paper: 100,
  ribbon: Number.POSITIVE_INFINITY,
  indent: 4,
  comments: "keep",
  respells: false,
  epilogue: "trimmed",
};

export const STYLES = {
  default: DEFAULT,
  erlfmt: { ...DEFAULT, comments: "above", respells: true, epilogue: "copied" },
} as const satisfies Record<string, Style>;
export type StyleName = keyof typeof STYLES;
