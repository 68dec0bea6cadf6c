import { describe, expect, test } from "vitest";
import { format } from "../../src/index.js";
import { STYLE_NAMES } from "../../tools/judge/styles/mixes.js";

const SOURCE = `%%% @doc The module.
-module(m). -export([f/1]).
-ignore_xref([{m,f,1}]). -hank([{unused_macros,["M"]}]).
-dialyzer({nowarn_function,f/1}).
%% @doc The function.
%% @private
-spec f(term())->ok.
% elp:ignore W0007 (unused)
f(X)->Y=g(X),
% eqwalizer:ignore a dynamic value
h(Y,
% eqwalizer:fixme
Y+1),
case Y of a->ok;
% elp:ignore W0027
_->ok end.
`;

/** Each comment, and how the first line of code under it starts. */
const GOVERNED = [
  ["%%% @doc The module.", "-module("],
  ["%% @doc The function.", "-spec f("],
  ["%% @private", "-spec f("],
  ["% elp:ignore W0007 (unused)", "f("],
  ["% eqwalizer:ignore a dynamic value", "h("],
  ["% eqwalizer:fixme", "Y + 1"],
  ["% elp:ignore W0027", "_ ->"],
];

describe.each(STYLE_NAMES)("the %s style", (style) => {
  describe.each([100, 30])("on a paper of %i", (paper) => {
    const { text } = format(SOURCE, { style, paper });
    const lines = text.split("\n").map((line) => line.trim());

    test.each(GOVERNED)("keeps %s over its code", (comment, code) => {
      expect(lines).toContain(comment);
      const below = lines.slice(lines.indexOf(comment) + 1);
      // elp and eqwalizer read the very next line. EDoc reads on to the next form.
      const next = comment.includes("@") ? below.find((line) => /^[^%]/.test(line)) : below[0];
      expect(next?.slice(0, code.length)).toBe(code);
    });

    test("keeps attributes for other tools, in their order", () => {
      expect(text.replace(/%.*|\s/g, "")).toContain(
        '-ignore_xref([{m,f,1}]).-hank([{unused_macros,["M"]}]).-dialyzer({nowarn_function,f/1}).-spec',
      );
    });
  });
});
