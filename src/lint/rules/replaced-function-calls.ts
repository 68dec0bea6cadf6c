import { type CallNode, isCallNode, namedBy, OtpCalls } from "../../analysis/code/otp-calls.js";
import type { RemoteId } from "../../analysis/ids.js";
import type { Module } from "../../analysis/module/module.js";
import { type Fix, safeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { FreshNames } from "../rewrite/fresh-names.js";
import { type Obsolescence, obsolescenceOf, subjectsOf } from "../rewrite/obsolete-calls.js";
import { newNameIn, replaceCall, replaceReference } from "../rewrite/replace-call.js";
import { type Placed, reportSites, type Site, withAssumptions } from "../rewrite/sites.js";
import { allSuccessors, filledIn, type Successor } from "../rewrite/successors.js";

interface Replaced {
  target: RemoteId;
  obsolescence: Obsolescence;
  successor: Successor;
}

export const replacedFunctionCalls: Rule = {
  name: "replaced_function_calls",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 25 },
  checkModule(module, report) {
    const names = new FreshNames(module);
    const about = (found: Placed<CallNode>) => replacedAt(found, module) as Replaced;
    reportSites(module, report, {
      finds: (node, tree): node is CallNode =>
        isCallNode(node) && replacedAt({ node, tree }, module) !== undefined,
      message: (found) => describe(about(found)),
      details(found) {
        const { target, obsolescence } = about(found);
        return { otpModule: target.module, subjects: subjectsOf(target, obsolescence) };
      },
      fix: (site) => fixFor(site, about(site.copies[0]), module, names),
    });
  },
};

/** Nothing unless this rule reports the call. */
export function replacedAt({ node, tree }: Placed<CallNode>, module: Module): Replaced | undefined {
  const calls = OtpCalls.of(module);
  const target = calls.targetOf(node);
  const successor = target && allSuccessors().get(target);
  const obsolescence = target && successor && obsolescenceOf(target, module);
  return target &&
    successor &&
    obsolescence &&
    calls.mayCompile(tree, module.compilation.targetRelease)
    ? { target, obsolescence, successor }
    : undefined;
}

function describe({ target, obsolescence, successor }: Replaced): string {
  const { arity } = target.local;
  const name = newNameIn(successor, arity);
  const advice = name ? `${name}/${arity}` : filledIn(successor, [..."ABCD"]);
  return `${target} is ${obsolescence.state}; use ${advice}`;
}

function fixFor(
  site: Site<CallNode>,
  { target, successor }: Replaced,
  module: Module,
  names: FreshNames,
): Fix | string {
  const { oldestRelease } = module.compilation;
  const { since, sameSince = since, assumes } = successor;
  const calls = OtpCalls.of(module);
  if (oldestRelease < since)
    return `the project supports OTP ${oldestRelease}, and the successor needs OTP ${since}; if it no longer does, set lint.otp`;
  if ([site, ...site.copies].some(({ node }) => calls.targetOf(node) !== target))
    return "a macro gives its name or several of its arguments";
  if (namedBy(site.node)?.module === undefined && target.module !== "erlang")
    return "the function is imported";
  if (site.copies.some(({ node, tree }) => calls.isGuardedAtRunTime(node, tree, target)))
    return "the code asks as it runs which functions there are, and may mean this one for old releases";
  const { node } = site;
  const { arity } = target.local;
  const edits =
    node.type === "Call"
      ? replaceCall(site as Site<typeof node>, successor)
      : replaceReference(site as Site<typeof node>, successor, arity, names);
  if (typeof edits === "string") return edits;
  const assumptions = assumes === undefined ? [] : [assumes];
  if (oldestRelease < sameSince)
    assumptions.push(`the two do the same before OTP ${sameSince} too`);
  if (node.type === "FunReference" && !newNameIn(successor, arity))
    assumptions.push("the fun need not outlive this version of the module");
  return withAssumptions(safeFix(...edits), assumptions);
}
