import type { RemoteId } from "./ids.js";

/** What a compiler may say of a function, a type or a callback, beyond a function's deprecation. */
export type Objection = "unsafe" | "deprecatedType" | "removedType" | "deprecatedCallback";

/** What the releases of OTP have. Advice may be empty. */
export interface OtpFacts {
  /** Those that it knows, in rising order. */
  releases: readonly number[];
  releasesWith(id: RemoteId): readonly number[];
  /** For a function that cannot throw in any release: what may come of it, as in outcome-bits.ts. */
  outcomesOf(id: RemoteId): number | undefined;
  /** For a function that OTP declares removed: the first known release without it. */
  removalOf(id: RemoteId): { release: number; reason: string } | undefined;
  /** The advice, if that release has the function and deprecates it. */
  deprecationOf(id: RemoteId, release: number): string | undefined;
  /** The advice, if the compiler of that release has this objection. */
  objectionTo(id: RemoteId, objection: Objection, release: number): string | undefined;
  /** Those that export the type. */
  releasesWithType(id: RemoteId): readonly number[];
  /** For one of OTP's modules: its application, and the releases that have it. */
  homeOf(module: string): { application: string; releases: readonly number[] } | undefined;
  /**
   * What a header, as `-include_lib` names it, defines with those that it includes: `?macro`,
   * `#record`, `#record.field` and `type/arity`. Nothing if that release has no such header.
   */
  namesInHeader(header: string, release: number): ReadonlySet<string> | undefined;
}
