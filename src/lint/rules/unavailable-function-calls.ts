import { foreignCalleeOf } from "../../analysis/code/callees.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import { OtpCalls } from "../../analysis/code/otp-calls.js";
import type { CallNode } from "../../analysis/form/expressions.js";
import type { RemoteId } from "../../analysis/ids.js";
import { type Module, perModule } from "../../analysis/module/module.js";
import { memoized } from "../../common/memoized.js";
import type { Rule, Statement } from "../findings/rule.js";
import { obsolescenceOf, subjectsOf } from "../rewrite/obsolete-calls.js";
import { searchFor } from "../rewrite/search.js";
import { replacedAt, replacedFunctionCalls } from "./replaced-function-calls.js";

export const unavailableFunctionCalls: Rule = {
  name: "unavailable_function_calls",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 25 },
  search: searchFor(["Call", "FunReference"], {
    finds: (node, tree) => statementAbout({ node, tree }) !== undefined,
    message: (found) => (statementAbout(found) as Statement).message,
    details: (found) => statementAbout(found) as Statement,
  }),
};

function statementAbout(found: Placed<CallNode>): Statement | undefined {
  const { module } = found.tree;
  const target = foreignCalleeOf(found.node, module);
  if (target === undefined || isAlwaysThere(module)(target)) return undefined;
  const calls = OtpCalls.of(module);
  const { targetRelease, isUpgrade } = module.compilation;
  const inTarget = obsolescenceOf(target, module);
  const obsolescence =
    inTarget && calls.mayCompile(found.tree, targetRelease) ? inTarget : undefined;
  const isRemoved = obsolescence?.state === "removed";
  const lacking = releasesWithout(target, module, inTarget?.state === "removed").filter((release) =>
    calls.mayCompile(found.tree, release),
  );
  // The compiler warns about a removed function however the code guards the call.
  const isLacking = lacking.length > 0 && (isRemoved || !isGuarded(found, target, calls));
  if (!isLacking && !(obsolescence && isUpgrade)) return undefined;
  const advice = obsolescence?.advice || module.host.otp?.removalOf(target)?.reason;
  const predicate = isLacking ? `is not in OTP ${spanOf(lacking)}` : `is ${obsolescence?.state}`;
  return {
    message: `${target} ${predicate}${advice ? `; ${advice}` : ""}`,
    subjects: isRemoved || !isLacking ? subjectsOf(target, obsolescence) : [],
    otpModule: target.module,
    yieldsTo: replacedAt(found) && replacedFunctionCalls.name,
  };
}

/** True of nearly every call, and so worth remembering. */
const isAlwaysThere = perModule((module) =>
  memoized(
    (id: RemoteId) =>
      !obsolescenceOf(id, module) && releasesWithout(id, module, false).length === 0,
  ),
);

/** Of the supported releases. None for a function that OTP is not known ever to have had. */
function releasesWithout(
  id: RemoteId,
  { host, compilation }: Module,
  isRemoved: boolean,
): number[] {
  const having = host.otp?.releasesWith(id) ?? [];
  if (host.otp === undefined || (having.length === 0 && !isRemoved)) return [];
  const { oldestRelease, targetRelease, isUpgrade } = compilation;
  return host.otp.releases.filter(
    (each) =>
      each >= oldestRelease && (!isUpgrade || each <= targetRelease) && !having.includes(each),
  );
}

function isGuarded({ node, tree }: Placed<CallNode>, target: RemoteId, calls: OtpCalls): boolean {
  return (
    calls.branches.restsOnScript(tree.source, tree.expansion) ||
    calls.isGuardedAtRunTime(node, tree, target)
  );
}

/** Such as "25", "25 or 26" and "27 to 29". */
function spanOf(releases: readonly number[]): string {
  const [first, last] = [releases[0], releases[releases.length - 1]];
  const isRun = releases.length > 2 && last - first === releases.length - 1;
  return isRun ? `${first} to ${last}` : releases.join(" or ");
}
