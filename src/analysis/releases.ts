import type { RemoteId } from "./ids.js";

/** What the releases of OTP have. Advice may be empty. */
export interface OtpFacts {
  /** Those that it knows, in rising order. */
  releases: readonly number[];
  releasesWith(id: RemoteId): readonly number[];
  /** For a function that OTP declares removed: the first known release without it. */
  removalOf(id: RemoteId): { release: number; reason: string } | undefined;
  /** The advice, if that release has the function and deprecates it. */
  deprecationOf(id: RemoteId, release: number): string | undefined;
}
