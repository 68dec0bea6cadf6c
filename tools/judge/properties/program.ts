import fc from "fast-check";
import { generateForm } from "./grammar.js";
import { anyChoices, Tape } from "./tape.js";

const BLANKS = [" ", "\n", "  \t", "\n\n   ", " \n\n\n"];
const COMMENTS = [" % @\n", "\n%% @\n", "\n\n  % @ \n\n", "% @\n%%% @\n", " %@\n\t%@\n"];
const OPT_OUTS = ["\n% platen:ignore\n", "\n% platen:ignore-begin\n", "\n% platen:ignore-end\n"];
/** These can touch any neighbour without fusing with it. */
const SEPARATE = /^[()[\]{},;]$/;

/** A few generated forms with random white space, and numbered comments in some of the gaps. */
export const anyProgram: fc.Arbitrary<string> = fc
  .tuple(anyChoices(120), anyChoices(240))
  .map(([structure, spacing]) => writeProgram(new Tape(structure), new Tape(spacing)));

function writeProgram(structure: Tape, spacing: Tape): string {
  const [breakOdds, commentOdds] = [spacing.pick([99, 12, 3]), spacing.pick([5040, 20, 6])];
  const hasOptOuts = spacing.oneIn(8);
  let comments = 0;
  const gap = (mayBeEmpty: boolean): string => {
    if (spacing.oneIn(commentOdds)) {
      const comment = spacing.pick(hasOptOuts ? [...OPT_OUTS, ...COMMENTS] : COMMENTS);
      return comment.replaceAll("@", () => `c${comments++}`);
    }
    if (spacing.oneIn(breakOdds)) return spacing.pick(BLANKS);
    return mayBeEmpty ? "" : " ";
  };
  const forms = Array.from({ length: 1 + structure.below(2) }, () => {
    const tokens = generateForm(structure);
    const pieces = tokens.map((token, at) => {
      // White space after the period of a record field would end the form.
      if (token === ".") return token;
      return token + gap(SEPARATE.test(token) || SEPARATE.test(tokens[at + 1] ?? ""));
    });
    return `${pieces.join("")}.${gap(false)}`;
  });
  return gap(true) + forms.join("");
}
