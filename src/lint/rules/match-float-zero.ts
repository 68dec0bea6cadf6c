import { isInMatchSpec, isInPattern } from "../../analysis/code/contexts.js";
import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import { OtpCalls } from "../../analysis/code/otp-calls.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { Float, Node } from "../../tree/nodes.js";
import { type Edit, type Fix, safeFix, unsafeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { signOf, takingBothZeros, withSign } from "../rewrite/both-zeros.js";
import { blanksRound } from "../rewrite/place-expression.js";
import { searchFor } from "../rewrite/search.js";
import type { Site } from "../rewrite/site.js";

const TELLS_ZEROS_APART = 27;
const ONE_ZERO = "-0.0 need not match";

export const matchFloatZero: Rule = {
  name: "match_float_zero",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: TELLS_ZEROS_APART },
  search: searchFor(["Float"], {
    finds(node, tree) {
      const match = matchOn({ node, tree });
      if (match !== "silent") return match === "warned";
      // Who writes +0.0 knows of the change.
      if (signOf({ node, tree }) === "-" && signsIn(tree).has("+")) return false;
      const taken = zerosTakenIn(tree);
      return taken === "both" || (taken === "unknown" && !!tree.module.compilation.isUpgrade);
    },
    message: (zero) =>
      signOf(zero) === "-"
        ? "from OTP 27 on, -0.0 does not match 0.0"
        : "from OTP 27 on, 0.0 does not match -0.0; write +0.0 if that is meant",
    fix: fixFor,
  }),
};

/** Whether a match on it has changed its meaning, and if so whether the compiler says that. */
function matchOn(zero: Placed<Float>): "warned" | "silent" | undefined {
  const { node, tree } = zero;
  const sign = node.value === 0 ? signOf(zero) : "+";
  if (sign === "+" || isInMatchSpec(tree, node)) return undefined;
  const whole = withSign(zero);
  const around = tree.ancestorsOf(whole).filter(({ type }) => type !== "Parentheses");
  const loudness = sign === "-" ? "silent" : "warned";
  if (isInPattern(tree, whole)) {
    if (around[0].type === "Segment") return "silent";
    return around[0].type.endsWith("Operation") ? undefined : loudness;
  }
  const holder = around.find(({ type }) => type !== "Tuple" && type !== "List");
  if (holder?.type === "Association")
    return holder.operator === ":=" && tree.isWithin(node, holder.key) ? "silent" : undefined;
  return isExactComparison(holder) ? loudness : undefined;
}

function isExactComparison(node: Node | undefined): boolean {
  return node?.type === "BinaryOperation" && (node.operator === "=:=" || node.operator === "=/=");
}

/** Of the zeros that are written with a sign, or that the compiler warns about. */
const signsIn = memoizedWeakly(
  (tree: FormTree) =>
    new Set(
      tree.nodes.flatMap((node) => {
        if (node.type !== "Float" || node.value !== 0) return [];
        return signOf({ node, tree }) ?? (matchOn({ node, tree }) ? "none" : []);
      }),
    ),
);

/** What a match on one zero takes, on the oldest release that compiles the form. */
function zerosTakenIn(tree: FormTree): "both" | "one" | "unknown" {
  const { oldestRelease, isOldestGuessed } = tree.module.compilation;
  if (oldestRelease >= TELLS_ZEROS_APART) return isOldestGuessed ? "unknown" : "one";
  const { branches } = OtpCalls.of(tree.module);
  if (branches.restsOnScript(tree.source, tree.expansion)) return "unknown";
  for (let release = oldestRelease; release < TELLS_ZEROS_APART; release++)
    if (branches.mayCompile(tree.source, tree.expansion, release)) return "both";
  return "one";
}

function fixFor(site: Site<Float>): Fix | string {
  const { tree, copies } = site;
  const { isUpgrade, oldestRelease } = tree.module.compilation;
  const taken = copies.map((copy) => {
    const own = zerosTakenIn(copy.tree);
    // The project does not say that it has left OTP 26 behind, and later releases warn about this.
    const isFromBefore =
      isUpgrade && oldestRelease >= TELLS_ZEROS_APART && matchOn(copy) === "warned";
    return own === "unknown" && isFromBefore ? "both" : own;
  });
  const hasSign = [site, ...copies].some(signOf);
  if (!hasSign && taken.every((each) => each === "one")) return safeFix(plusBefore(site));
  const both = taken.every((each) => each === "both")
    ? takingBothZeros(site)
    : "it is not known which release the code was written for";
  if (typeof both === "string")
    return hasSign ? both : unsafeFix(`${ONE_ZERO} (${both})`, plusBefore(site));
  if (!hasSign) return { ...both, shorter: unsafeFix(ONE_ZERO, plusBefore(site)) };
  // Beside a 0.0 that gets its plus, -0.0 is right as it is.
  const waits = both.assumes === undefined && signsIn(tree).has("none");
  return waits ? { ...both, shorter: safeFix() } : both;
}

function plusBefore({ node, tree }: Placed): Edit {
  const { start } = tree.spanOf(node);
  const [blank] = blanksRound(tree, { start, end: start }, "+");
  return { start, end: start, text: `${blank}+` };
}
