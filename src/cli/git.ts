import { likelyMeant } from "../common/spelling.js";
import { serveFilter } from "../git/filter-process.js";
import {
  faultsOfInstall,
  installDriver,
  installProfile,
  KEEP_TO_FILES,
  removeLeftovers,
  renewProfile,
  trustScripts,
  uninstallDriver,
  uninstallProfile,
  whatIsInstalled,
} from "../git/install.js";
import { mergeFormatted } from "../git/merge-driver.js";
import { mergeByOtherDriver, YieldingFilter } from "../git/other-drivers.js";
import { ProfileFilter } from "../git/profile-filter.js";
import { reachWarnings } from "../git/program-copy.js";
import { StandIn } from "../git/stand-in.js";
import { StoredScripts } from "../git/stored-scripts.js";
import { UserError } from "../host/system/errors.js";
import { packaging } from "../host/system/packaging.js";
import { didYouMean, ExitCode, parseArguments, printHelp } from "./command.js";
import { gitCommand } from "./commands/setup.js";
import { counted, warn } from "./report.js";
import { printable, readSomeInput, stderr, stdout } from "./streams.js";

const USAGE = 'git takes "install --profile NAME", "install --merge", "status" or "uninstall"';

export function runGitCommand(args: string[]): ExitCode {
  if (args[0] === "merge" && args.length === 6) {
    const [, base, ours, theirs, markerSize, path] = args;
    warnOfReach();
    const merge = { base, ours, theirs, markerSize, path };
    const isClean = mergeByOtherDriver(merge) ?? mergeFormatted(merge, warn);
    return isClean ? ExitCode.Done : ExitCode.Differs;
  }
  const command = gitCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  const { profile, merge = false } = values;
  const action = positionals.join(" ");
  const hasNoProfile = profile === undefined;
  if (action === "install" && profile !== "") install(profile, merge);
  else if (action === "uninstall" && hasNoProfile) uninstall(merge);
  else if (action === "status" && hasNoProfile && !merge) return printStatus();
  else if (action === "filter" && hasNoProfile) runFilter(values[KEEP_TO_FILES] ?? false);
  else {
    const meant = likelyMeant(action, command.actions);
    const hint = meant === action ? "" : didYouMean(meant);
    throw new UserError(USAGE + hint);
  }
  return ExitCode.Done;
}

function runFilter(keepsToFiles: boolean): void {
  warnOfReach();
  const root = process.cwd();
  const scripts = new StoredScripts(root);
  const standIn = new StandIn(scripts, keepsToFiles);
  const own = new ProfileFilter({ root, keepsToFiles, scripts, standIn, onWarning: warn });
  serveFilter(
    { read: readSomeInput, write: (bytes) => stdout.write(bytes) },
    new YieldingFilter(root, own, warn),
  );
}

/** An earlier release had git run Platen from wherever it lay. */
function warnOfReach(): void {
  for (const warning of reachWarnings(process.cwd(), packaging.command())) warn(warning);
}

/** With neither a profile nor `merge`, renews what is installed. */
function install(profile: string | undefined, merge: boolean): void {
  const isRenewal = profile === undefined && !merge;
  const wanted = isRenewal ? whatIsInstalled() : { profile, hasDriver: merge };
  if (wanted.profile === undefined && !wanted.hasDriver) throw new UserError(USAGE);
  const platen = packaging.command();
  try {
    const { paths, faults } = trustScripts(profile, platen);
    for (const path of paths) stderr.write(`Ran ${printable(path)} and stored its options\n`);
    for (const fault of faults) warn(fault);
    if (wanted.profile !== undefined) {
      const count = isRenewal ? renewProfile(platen) : installProfile(wanted.profile, platen);
      const files = counted(count, "file");
      stderr.write(
        `Installed the profile ${printable(wanted.profile)}, ${files} checked out again\n`,
      );
    }
    if (wanted.hasDriver) {
      installDriver(platen);
      stderr.write("Installed the merge driver\n");
    }
  } finally {
    removeLeftovers();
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
  removeLeftovers();
}

function printStatus(): ExitCode {
  const { profile = "none", hasDriver } = whatIsInstalled();
  stdout.write(
    `Profile: ${printable(profile)}\nMerge driver: ${hasDriver ? "installed" : "none"}\n`,
  );
  const faults = faultsOfInstall();
  for (const fault of faults) warn(fault);
  return faults.length === 0 ? ExitCode.Done : ExitCode.Differs;
}
