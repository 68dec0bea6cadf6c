import { likelyMeant } from "../common/spelling.js";
import { serveFilter } from "../git/filter-process.js";
import {
  installDriver,
  installProfile,
  KEEP_TO_FILES,
  uninstallDriver,
  uninstallProfile,
  whatIsInstalled,
} from "../git/install.js";
import { mergeFormatted } from "../git/merge-driver.js";
import { ProfileFilter } from "../git/profile-filter.js";
import { UserError } from "../system/errors.js";
import { packaging } from "../system/packaging.js";
import { didYouMean, ExitCode, parseArguments } from "./command.js";
import { GIT_HELP } from "./help.js";
import { counted, warn } from "./report.js";
import { printable, readSomeInput, stderr, stdout } from "./streams.js";

const ACTIONS = ["install", "uninstall", "status"];

export function runGitCommand(args: string[]): ExitCode {
  if (args[0] === "merge" && args.length === 6) {
    const [, base, ours, theirs, markerSize, path] = args;
    const isClean = mergeFormatted({ base, ours, theirs, markerSize, path }, warn);
    return isClean ? ExitCode.Done : ExitCode.Differs;
  }
  const { values, positionals } = parseArguments("git", args, {
    profile: { type: "string" },
    merge: { type: "boolean" },
    [KEEP_TO_FILES]: { type: "boolean" },
    help: { type: "boolean", short: "h" },
  });
  const { profile, merge = false, help } = values;
  const action = positionals.join(" ");
  const hasNoProfile = profile === undefined;
  if (help) stdout.write(GIT_HELP);
  else if (action === "install" && (profile || (merge && hasNoProfile))) install(profile, merge);
  else if (action === "uninstall" && hasNoProfile) uninstall(merge);
  else if (action === "status" && hasNoProfile && !merge) return printStatus();
  else if (action === "filter" && hasNoProfile) {
    const keepsToFiles = values[KEEP_TO_FILES] ?? false;
    serveFilter(
      { read: readSomeInput, write: (bytes) => stdout.write(bytes) },
      new ProfileFilter({ root: process.cwd(), keepsToFiles, onWarning: warn }),
    );
  } else {
    const hint = ACTIONS.includes(action) ? "" : didYouMean(likelyMeant(action, ACTIONS));
    throw new UserError(
      `git takes "install --profile NAME", "install --merge", "status" or "uninstall"${hint}`,
    );
  }
  return ExitCode.Done;
}

function install(profile: string | undefined, merge: boolean): void {
  if (profile !== undefined) {
    const files = counted(installProfile(profile, packaging.command()), "file");
    stderr.write(`Installed the profile ${printable(profile)}, ${files} checked out again\n`);
  }
  if (merge) {
    installDriver(packaging.command());
    stderr.write("Installed the merge driver\n");
  }
}

function uninstall(isDriverOnly: boolean): void {
  const count = isDriverOnly ? undefined : uninstallProfile(packaging.command());
  if (count !== undefined) {
    stderr.write(`Uninstalled the profile, ${counted(count, "file")} checked out again\n`);
  }
  if (uninstallDriver()) stderr.write("Uninstalled the merge driver\n");
  else if (count === undefined) {
    stderr.write(`No ${isDriverOnly ? "merge driver" : "profile"} is installed in this clone\n`);
  }
}

function printStatus(): ExitCode {
  const { profile = "none", hasDriver, missing } = whatIsInstalled();
  stdout.write(
    `Profile: ${printable(profile)}\nMerge driver: ${hasDriver ? "installed" : "none"}\n`,
  );
  for (const path of missing) warn(`${path} is gone: run "platen git install" again`);
  return missing.length === 0 ? ExitCode.Done : ExitCode.Differs;
}
