import { calleeOf, foreignCalleeOf } from "../../analysis/code/callees.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import { OtpCalls } from "../../analysis/code/otp-calls.js";
import { type CallNode, namedBy } from "../../analysis/form/expressions.js";
import type { RemoteId } from "../../analysis/ids.js";
import { type Fix, safeFix, withAssumptions } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { type Obsolescence, obsolescenceOf, subjectsOf } from "../rewrite/obsolete-calls.js";
import { replaceCall, replaceReference } from "../rewrite/replace-call.js";
import { searchFor } from "../rewrite/search.js";
import type { Site } from "../rewrite/site.js";
import { allSuccessors, type Successor } from "../rewrite/successors.js";
import { Template } from "../rewrite/template.js";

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
  search: searchFor(["Call", "FunReference"], {
    finds: (node, tree) => replacedAt({ node, tree }) !== undefined,
    message: (found) => describe(replacedAt(found) as Replaced),
    details(found) {
      const { target, obsolescence } = replacedAt(found) as Replaced;
      return { otpModule: target.module, subjects: subjectsOf(target, obsolescence) };
    },
    fix: (site) => fixFor(site, replacedAt(site.copies[0]) as Replaced),
  }),
};

/** Nothing unless this rule reports the call. */
export function replacedAt({ node, tree }: Placed<CallNode>): Replaced | undefined {
  const { module } = tree;
  const target = foreignCalleeOf(node, module);
  const successor = target && allSuccessors().get(target);
  const obsolescence = target && successor && obsolescenceOf(target, module);
  return target &&
    successor &&
    obsolescence &&
    OtpCalls.of(module).mayCompile(tree, module.compilation.targetRelease)
    ? { target, obsolescence, successor }
    : undefined;
}

function describe({ target, obsolescence, successor }: Replaced): string {
  const { arity } = target.local;
  const template = Template.of(successor.template);
  const name = template.newName(arity);
  const advice = name ? `${name}/${arity}` : template.filled(({ argument }) => "ABCD"[argument]);
  return `${target} is ${obsolescence.state}; use ${advice}`;
}

function fixFor(site: Site<CallNode>, { target, successor }: Replaced): Fix | string {
  const { module } = site.tree;
  const template = Template.of(successor.template);
  const { oldestRelease } = module.compilation;
  const { since, sameSince = since, assumes } = successor;
  const calls = OtpCalls.of(module);
  if (oldestRelease < since)
    return `the project supports OTP ${oldestRelease}, and the successor needs OTP ${since}; if it no longer does, set lint.otp`;
  if ([site, ...site.copies].some(({ node }) => foreignCalleeOf(node, module) !== target))
    return "a macro gives its name or several of its arguments";
  if (namedBy(site.node)?.module === undefined && calleeOf(site.node, module)?.module !== "erlang")
    return "the function is imported";
  if (site.copies.some(({ node, tree }) => calls.isGuardedAtRunTime(node, tree, target)))
    return "the code asks as it runs which functions there are, and may mean this one for old releases";
  const { node } = site;
  const { arity } = target.local;
  const edits =
    node.type === "Call"
      ? replaceCall(site as Site<typeof node>, template)
      : replaceReference(site as Site<typeof node>, template, arity);
  if (typeof edits === "string") return edits;
  const assumptions = assumes === undefined ? [] : [assumes];
  if (oldestRelease < sameSince)
    assumptions.push(`the two do the same before OTP ${sameSince} too`);
  if (node.type === "FunReference" && !template.newName(arity))
    assumptions.push("the fun need not outlive this version of the module");
  return withAssumptions(safeFix(...edits), assumptions);
}
