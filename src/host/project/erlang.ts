/** The Erlang that is installed, and the releases that a project is checked for. No program is run. */
import { join } from "node:path";
import { OTP_RELEASES } from "../otp/otp-table.js";
import { findInstalled, type LostErlang } from "./installed-erlang.js";
import { consult, keyOf, valuesOf } from "./term-files.js";

export interface Erlang {
  /** The `lib` folder of the installed Erlang, unless that is too old for the project. */
  folder?: string;
  /** What `?OTP_RELEASE` is. */
  release: number;
  /** A function of OTP exists if this release or a later one has it. It may lie before the table. */
  oldest: number;
  /** Whether the project names no release. */
  isGuessed: boolean;
  /** The release whose deprecations count. */
  target: number;
  /** Why none counts as installed, though there is an `erl` on the PATH. */
  lost?: LostErlang;
}

const [FIRST, LAST] = [Math.min(...OTP_RELEASES), Math.max(...OTP_RELEASES)];

/** `configured` is the key `otp`, and `target` the release that an upgrade moves to. */
export function erlangFor(root: string, configured?: number, target?: number): Erlang {
  const found = findInstalled(root);
  const [installed, lost] = found && "problem" in found ? [undefined, found] : [found];
  const named = configured ?? minimumIn(root);
  const wanted = named ?? installed?.release;
  const isGuessed = named === undefined;
  // With nothing to go by, a function that any release has may be meant.
  if (wanted === undefined)
    return { release: target ?? LAST, oldest: FIRST, isGuessed, target: target ?? LAST, lost };
  // A project that moves to a release supports that one, whatever newer is installed.
  const oldest = Math.min(wanted, target ?? wanted);
  const release = Math.max(oldest, FIRST);
  const isUsable = installed !== undefined && installed.release >= wanted;
  const folder = isUsable ? installed.folder : undefined;
  return { folder, release, oldest, isGuessed, target: target ?? release, lost };
}

/** From values such as "27", "26.2" and "R16B". */
export function minimumIn(root: string): number | undefined {
  const terms = consult(join(root, "rebar.config"));
  const [value] = ["minimum_otp_vsn", "require_min_otp_vsn"].flatMap((key) => valuesOf(terms, key));
  return Number(/\d+/.exec(keyOf(value))?.[0]) || undefined;
}
