/** The table of OTP as the analysis asks for it. */

import type { RemoteId } from "../../analysis/ids.js";
import { deprecationOf } from "../../analysis/interface.js";
import type { OtpFacts } from "../../analysis/releases.js";
import { memoized } from "../../common/memoized.js";
import {
  OTP_RELEASES,
  otpApplicationOf,
  otpInterface,
  otpRemoval,
  releasesWith,
} from "./otp-table.js";

const interfacesIn = memoized((release: number) =>
  memoized((module: string) => otpInterface(module, release, release)),
);

export const OTP_FACTS: OtpFacts = {
  releases: OTP_RELEASES,
  releasesWith: memoized(({ module, local }: RemoteId) => {
    const releases = releasesWith(module, local);
    // Every release has odbc, but an installation leaves it out unless it finds a library for it.
    return releases.length > 0 && otpApplicationOf(module) === "odbc" ? OTP_RELEASES : releases;
  }),
  removalOf: memoized(({ module, local }: RemoteId) => otpRemoval(module, local)),
  deprecationOf({ module, local }, release) {
    const known = interfacesIn(release)(module);
    return known && deprecationOf(known, local)?.reason;
  },
};
