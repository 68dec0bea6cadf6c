import { realpathSync } from "node:fs";
import { serveFilter } from "../git/filter-process.js";
import { install, uninstall } from "../git/install.js";
import { ProfileFilter } from "../git/profile-filter.js";
import { UserError } from "../system/errors.js";
import { ExitCode, parseArguments } from "./command.js";
import { GIT_HELP } from "./help.js";
import { counted } from "./report.js";
import { printable, readSomeInput, stderr, stdout } from "./streams.js";

export function runGitCommand(args: string[]): ExitCode {
  const { values, positionals } = parseArguments("git", args, {
    profile: { type: "string" },
    help: { type: "boolean", short: "h" },
  });
  const { profile, help } = values;
  const action = positionals.join(" ");
  if (help) stdout.write(GIT_HELP);
  else if (action === "install" && profile) {
    const files = counted(install(profile, filterCommand()), "file");
    stderr.write(`Installed the profile ${printable(profile)}, ${files} checked out again\n`);
  } else if (action === "uninstall" && profile === undefined) {
    const count = uninstall(filterCommand());
    if (count === undefined) stderr.write("No profile is installed in this clone\n");
    else stderr.write(`Uninstalled the profile, ${counted(count, "file")} checked out again\n`);
  } else if (action === "filter" && profile === undefined) {
    serveFilter(
      { read: readSomeInput, write: (bytes) => stdout.write(bytes) },
      new ProfileFilter((message) => stderr.write(`platen: ${printable(message)}\n`)),
    );
  } else throw new UserError('git takes "install --profile NAME" or "uninstall"');
  return ExitCode.Done;
}

/** Absolute, since an editor may run git with another `PATH`. */
function filterCommand(): string[] {
  return [process.execPath, realpathSync(process.argv[1]), "git", "filter"];
}
