/** The Erlang that is installed, and the releases that a project is checked for. No program is run. */
import { delimiter, dirname, join } from "node:path";
import { OTP_RELEASES } from "../otp/otp-table.js";
import { followLinks } from "../system/disk.js";
import { isFile } from "../system/paths.js";
import { consult, keyOf, namesIn, readText, valuesOf } from "./term-files.js";

export interface Erlang {
  /** The `lib` folder of the installed Erlang, unless that is too old for the project. */
  folder?: string;
  /** What `?OTP_RELEASE` is. */
  release: number;
  /** A function of OTP exists if this release or a later one has it. It may lie before the table. */
  oldest: number;
  /** The release whose deprecations count. */
  target: number;
}

const [FIRST, LAST] = [Math.min(...OTP_RELEASES), Math.max(...OTP_RELEASES)];

/** `configured` is the key `otp`, and `target` the release that an upgrade moves to. */
export function erlangFor(root: string, configured?: number, target?: number): Erlang {
  const installed = findInstalled();
  const wanted = configured ?? minimumIn(root) ?? installed?.release;
  // With nothing to go by, a function that any release has may be meant.
  if (wanted === undefined)
    return { release: target ?? LAST, oldest: FIRST, target: target ?? LAST };
  // A project that moves to a release supports that one, whatever newer is installed.
  const oldest = Math.min(wanted, target ?? wanted);
  const release = Math.max(oldest, FIRST);
  const isUsable = installed !== undefined && installed.release >= wanted;
  const folder = isUsable ? installed.folder : undefined;
  return { folder, release, oldest, target: target ?? release };
}

/** From values such as "27", "26.2" and "R16B". */
export function minimumIn(root: string): number | undefined {
  const terms = consult(join(root, "rebar.config"));
  const [value] = ["minimum_otp_vsn", "require_min_otp_vsn"].flatMap((key) => valuesOf(terms, key));
  return Number(/\d+/.exec(keyOf(value))?.[0]) || undefined;
}

/** Finds it from the `erl` on the PATH, which may be a link or a script that names the root. */
function findInstalled(): { folder: string; release: number } | undefined {
  const program = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [join(folder, "erl"), join(folder, "erl.exe")])
    .find(isFile);
  if (program === undefined) return undefined;
  const above = dirname(dirname(followLinks(program)));
  const named = program.endsWith(".exe")
    ? undefined
    : /^\s*ROOTDIR="?([^"$\n]+)/m.exec(readText(program))?.[1];
  for (const root of [above, join(above, "lib", "erlang"), dirname(above), named ?? above]) {
    const release = Math.max(...namesIn(join(root, "releases")).map(Number).filter(Boolean));
    if (release > 0) return { folder: join(root, "lib"), release };
  }
  return undefined;
}
