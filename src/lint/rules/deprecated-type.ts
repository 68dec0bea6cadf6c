import { isOwnInNewRelease, newReleaseOf } from "../../analysis/code/new-release.js";
import { RemoteId } from "../../analysis/ids.js";
import type { OtpFacts } from "../../analysis/releases.js";
import type { Rule } from "../findings/rule.js";
import type { Obsolescence } from "../rewrite/obsolete-calls.js";

export const deprecatedType: Rule = {
  name: "deprecated_type",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  checkModule(module, report) {
    const { otp } = module.host;
    for (const form of module.forms) {
      for (const use of form.remoteTypes) {
        const type = RemoteId.of(use.module, use.id);
        const found = otp && obsolescenceOfType(type, otp, newReleaseOf(module));
        if (!found || !isOwnInNewRelease(form, module)) continue;
        const { state, advice } = found;
        const message = `type ${type} is ${state}${advice && `; ${advice}`}`;
        report({ form, at: use, message, subjects: [[state]], otpModule: use.module });
      }
    }
  },
};

function obsolescenceOfType(
  type: RemoteId,
  otp: OtpFacts,
  release: number,
): Obsolescence | undefined {
  const deprecation = otp.objectionTo(type, "deprecatedType", release);
  if (deprecation !== undefined) return { state: "deprecated", advice: deprecation };
  const removal = otp.objectionTo(type, "removedType", release);
  // Some types have gone without a word from the compiler.
  const having = otp.releasesWithType(type);
  const isGone = having[0] < release && !having.includes(release);
  return removal !== undefined || isGone ? { state: "removed", advice: removal ?? "" } : undefined;
}
