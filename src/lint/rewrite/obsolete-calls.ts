/** What the two rules about calls into OTP have in common. */
import type { RemoteId } from "../../analysis/ids.js";
import type { Module } from "../../analysis/module/module.js";
import { subjectOf } from "../findings/findings.js";
import type { Subject } from "../findings/rule.js";
import { allSuccessors } from "./successors.js";

export interface Obsolescence {
  state: "deprecated" | "removed";
  /** OTP's, which may be empty. */
  advice: string;
}

/** Nothing if the target release has no objection to the function. */
export function obsolescenceOf(
  id: RemoteId,
  { host, compilation }: Module,
): Obsolescence | undefined {
  const { otp } = host;
  if (otp === undefined) return undefined;
  const target = compilation.targetRelease;
  const removal = otp.removalOf(id);
  if (removal && removal.release <= target) return { state: "removed", advice: removal.reason };
  // OTP forgets a removal after some releases.
  if (allSuccessors().has(id) && otp.releasesWith(id).length === 0)
    return { state: "removed", advice: "" };
  const advice = otp.deprecationOf(id, target);
  return advice === undefined ? undefined : { state: "deprecated", advice };
}

/** The compiler has one option for each state, so the state comes first. */
export function subjectsOf(id: RemoteId, obsolescence: Obsolescence | undefined): Subject[] {
  return obsolescence ? [[obsolescence.state, ...subjectOf(id.local, id.module)]] : [];
}
