/** The table of OTP as the analysis asks for it. */

import type { RemoteId } from "../../analysis/ids.js";
import { deprecationOf } from "../../analysis/interface.js";
import type { Objection, OtpFacts } from "../../analysis/releases.js";
import { memoized } from "../../common/memoized.js";
import { outcomesIn } from "./otp-outcomes.js";
import {
  namesInOtpHeader,
  OTP_RELEASES,
  otpApplicationOf,
  otpInterface,
  otpObjections,
  otpRemoval,
  releasesWith,
  releasesWithModule,
} from "./otp-table.js";

const interfacesIn = memoized((release: number) =>
  memoized((module: string) => otpInterface(module, release, release)),
);

const objectionsIn = memoized((release: number) =>
  memoized((objection: Objection) =>
    memoized((module: string) => otpObjections(module, objection, release)),
  ),
);

const headersIn = memoized((release: number) =>
  memoized((header: string) => namesInOtpHeader(header, release)),
);

/** Every release has odbc, but an installation leaves it out unless it finds a library for it. */
function withOdbc(module: string, releases: readonly number[]): readonly number[] {
  return releases.length > 0 && otpApplicationOf(module) === "odbc" ? OTP_RELEASES : releases;
}

export const OTP_FACTS: OtpFacts = {
  releases: OTP_RELEASES,
  outcomesOf: (id) => outcomesIn(id.module).get(id),
  releasesWith: memoized(({ module, local }: RemoteId) =>
    withOdbc(module, releasesWith(module, local)),
  ),
  removalOf: memoized(({ module, local }: RemoteId) => otpRemoval(module, local)),
  deprecationOf({ module, local }, release) {
    const known = interfacesIn(release)(module);
    return known && deprecationOf(known, local)?.reason;
  },
  objectionTo: ({ module, local }, objection, release) =>
    objectionsIn(release)(objection)(module).find(
      ({ name, arity }) => name === local.name && arity === local.arity,
    )?.reason,
  releasesWithType: memoized(({ module, local }: RemoteId) => releasesWith(module, local, "type")),
  homeOf(module) {
    const application = otpApplicationOf(module);
    return application === undefined
      ? undefined
      : { application, releases: withOdbc(module, releasesWithModule(module)) };
  },
  namesInHeader: (header, release) => headersIn(release)(header),
};
