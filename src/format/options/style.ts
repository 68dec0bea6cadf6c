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

export const BRACKETS = ["block", "aligned"] as const;

/** What only a profile may choose. docs/configuration.md describes each one. */
export interface PersonalOptions {
  readonly brackets: (typeof BRACKETS)[number];
  readonly commaFirst: boolean;
  /** Unset, only tagged tuples and binaries fill their lines. */
  readonly inlineItems: "all" | "none" | number | undefined;
  readonly inlineClauseBodies: boolean;
  readonly spacesInsideBrackets: boolean;
  readonly alignComments: boolean;
}

/** Where erlfmt departs from its own rules. They have nothing to do with the width. */
export interface Habits {
  /** `g(receive⏎after 1 -> ok⏎end)`: a `receive` without clauses breaks nothing round it. */
  readonly bareReceiveStartsMidLine: boolean;
  /** `g("""⏎text⏎""")`: nor does a triple-quoted string. */
  readonly tripleQuotesBreakNothing: boolean;
  /** `Key => A +⏎B`: a value's operators go on from its key, as if `Key => A` were an operand. */
  readonly valueContinuesKey: boolean;
  /** `(a ++ b ++ c) ++ d`: the chain in parentheses does not fill its lines. */
  readonly repeatedChainIsUnfilled: boolean;
}

const ERLFMT_HABITS: Habits = {
  bareReceiveStartsMidLine: true,
  tripleQuotesBreakNothing: true,
  valueContinuesKey: true,
  repeatedChainIsUnfilled: true,
};

export const NO_HABITS: Habits = {
  bareReceiveStartsMidLine: false,
  tripleQuotesBreakNothing: false,
  valueContinuesKey: false,
  repeatedChainIsUnfilled: false,
};

/** What may run past the paper, where a break could have kept it inside. */
export interface Overruns {
  /** The text after a group, such as closing brackets or an operator, but for its first column. */
  readonly trailingText: boolean;
  /** The brackets that close after a short last item, which then need not break. */
  readonly afterShortItem: boolean;
  /** The start of a call or a container after `=`, which then stays on that line. */
  readonly afterMatch: boolean;
  /** The brace after a record's name in `-record`. */
  readonly recordBrace: boolean;
}

const ERLFMT_OVERRUNS: Overruns = {
  trailingText: true,
  afterShortItem: true,
  afterMatch: true,
  recordBrace: true,
};

export const NO_OVERRUNS: Overruns = {
  trailingText: false,
  afterShortItem: false,
  afterMatch: false,
  recordBrace: false,
};

/** Everything that the layout rules may vary on. No rule knows a style's name. */
export interface Style extends PersonalOptions {
  /** The widest line. */
  readonly paper: number;
  /** The widest line without its indentation. */
  readonly ribbon: number;
  readonly indent: number;
  readonly comments: CommentRule;
  /**
   * What the author's line breaks and blank lines count for: they are the layout, they choose among
   * the layouts that the rules offer, or nothing. Where they are kept, layout/lines does the work.
   */
  readonly lineBreaks: "kept" | "steer" | "ignored";
  readonly overruns: Overruns;
  readonly habits: Habits;
  /** Whether a short last argument, or a short call after a long pattern, is torn open at the far right. */
  readonly tearsShortItems: boolean;
  /** Whether the bodies of a set of clauses move to their own lines all together. */
  readonly breaksClausesTogether: boolean;
  /** Whether a blank line follows a clause that spans lines. */
  readonly spacesTallClauses: boolean;
  /** Whether block brackets give each item a line or none, and never let one hug. */
  readonly stacksBlocks: boolean;
  /** Whether the `:` and `-` of a segment or a catch clause get spaces as operators do. */
  readonly spacesPunctuation: boolean;
  /** The blank lines between forms: the author's, or one of the rules in format/spacing.ts. */
  readonly spacing: "author" | "compact" | "wide";
  /** How many of the author's blank lines stay outside a form. */
  readonly mostBlankLines: 1 | 2;
  /** Whether a `%%%` comment goes to the margin, whatever the rule for comments. */
  readonly bannersAtMargin: boolean;
  /** Where comments move above code: whether one after an arrow goes down to the body instead. */
  readonly commentsEnterBodies: boolean;
  /** Whether the columns that the author lined up stay, and rows of numbers. */
  readonly keepsTables: boolean;
  /** Whether a comment after a closing bracket goes to the last item, if the others have one. */
  readonly commentsLastItem: boolean;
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
  lineBreaks: "steer",
  overruns: ERLFMT_OVERRUNS,
  habits: ERLFMT_HABITS,
  tearsShortItems: false,
  breaksClausesTogether: true,
  spacesTallClauses: false,
  stacksBlocks: false,
  spacesPunctuation: false,
  spacing: "author",
  mostBlankLines: 1,
  bannersAtMargin: false,
  commentsEnterBodies: false,
  keepsTables: true,
  commentsLastItem: true,
  respells: false,
  indentsSigils: false,
  epilogue: "trimmed",
};

const CANONICAL: Style = {
  ...DEFAULT,
  lineBreaks: "ignored",
  spacing: "compact",
  keepsTables: false,
  commentsLastItem: false,
  overruns: NO_OVERRUNS,
  habits: NO_HABITS,
  tearsShortItems: true,
  breaksClausesTogether: false,
  indentsSigils: true,
  epilogue: "formatted",
};

export const STYLES = {
  default: DEFAULT,
  erlfmt: {
    ...DEFAULT,
    comments: "above",
    tearsShortItems: true,
    keepsTables: false,
    commentsLastItem: false,
    respells: true,
    epilogue: "copied",
  },
  classic: {
    ...DEFAULT,
    lineBreaks: "kept",
    brackets: "aligned",
    overruns: NO_OVERRUNS,
    habits: NO_HABITS,
    mostBlankLines: 2,
    bannersAtMargin: true,
    commentsLastItem: false,
    indentsSigils: true,
    epilogue: "formatted",
  },
  otp: { ...CANONICAL, paper: 80, ribbon: 65, comments: "emacs", brackets: "aligned" },
  steamroller: {
    ...CANONICAL,
    indent: 2,
    comments: "padded",
    spacesTallClauses: true,
    stacksBlocks: true,
    commentsEnterBodies: true,
    overruns: ERLFMT_OVERRUNS,
    spacing: "wide",
    spacesPunctuation: true,
  },
} as const satisfies Record<string, Style>;
export type StyleName = keyof typeof STYLES;
