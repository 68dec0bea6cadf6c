/** What stands between tokens: nothing, white space, or numbered comments. */
import type { Tape } from "../properties/tape.js";

const BLANKS = ["\n", "\n    ", "  \t", "\n\n   ", " \n\n\n", "   "];
const COMMENTS = [" % @\n", "\n%% @\n", "\n\n  % @ \n\n", "% @\n%%% @\n", ' %@\n\t%@ "é.\n', "%\n"];
const OPT_OUTS = ["\n% platen:ignore\n", "\n% platen:ignore-begin\n", "\n% platen:ignore-end\n"];

export class Spacing {
  private readonly breakOdds: number;
  private readonly commentOdds: number;
  private readonly tightOdds: number;
  private readonly comments: readonly string[];
  private written = 0;

  constructor(
    private readonly tape: Tape,
    { hasOptOuts = false } = {},
  ) {
    this.breakOdds = tape.pick([99, 12, 3]);
    this.commentOdds = tape.pick([9999, 30, 6]);
    this.tightOdds = tape.pick([1, 2, 9999]);
    this.comments = hasOptOuts ? [...OPT_OUTS, ...COMMENTS] : COMMENTS;
  }

  gap(): string {
    return this.comment() ?? this.blank();
  }

  /** Most often there is none. */
  comment(): string | undefined {
    if (!this.tape.oneIn(this.commentOdds)) return undefined;
    return this.tape.pick(this.comments).replaceAll("@", () => `c${this.written++}`);
  }

  private blank(): string {
    if (this.tape.oneIn(this.breakOdds)) return this.tape.pick(BLANKS);
    return this.tape.oneIn(this.tightOdds) ? "" : " ";
  }
}
