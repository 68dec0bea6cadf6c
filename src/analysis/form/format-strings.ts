/** The control sequences of `io:format` and its kin, as OTP 29 reads them. */

/** `~Width.Precision.Pad`, the modifiers, and the control, which the end of the text may cut off. */
const SEQUENCE = /~(-?(?:\d+|\*))?(?:\.(\d+|\*)?(?:\.(.))?)?([kKlt]*)(.)?/gsu;

/** The controls by the number of arguments that they take. */
const CONTROLS = ["~n", "cfegswpbB+#i", "WPxX"];

/** The controls that each modifier goes with, and the modifier that it excludes. */
const MODIFIERS: Record<string, { controls: string; rival: string }> = {
  l: { controls: "pP", rival: "t" },
  t: { controls: "cspPwW", rival: "l" },
  k: { controls: "pPwW", rival: "K" },
  K: { controls: "pPwW", rival: "k" },
};

/** How many arguments a format takes, or else its first sequence that is not valid. */
export function readFormat(format: string): { count: number } | { invalid: string } {
  let count = 0;
  for (const [sequence, width, precision, pad, modifiers, control] of format.matchAll(SEQUENCE)) {
    const own = control === undefined ? -1 : CONTROLS.findIndex((each) => each.includes(control));
    const fits = (modifier: string, at: number) =>
      modifiers.indexOf(modifier) === at &&
      MODIFIERS[modifier].controls.includes(control) &&
      !modifiers.includes(MODIFIERS[modifier].rival);
    if (own < 0 || ![...modifiers].every(fits)) return { invalid: sequence };
    const stars = [width, precision, pad].filter((field) => field?.endsWith("*"));
    // `K` takes the order of a map's keys.
    count += own + stars.length + Number(modifiers.includes("K"));
  }
  return { count };
}

/** The first sequence with both `l` and `t`, which OTP 25 allowed. */
export function conflictIn(format: string): string | undefined {
  if (!/(lt|tl)[pP]/.test(format)) return undefined;
  return [...format.matchAll(SEQUENCE)].find((match) => /^(lt|tl)$/.test(match[4]))?.[0];
}
