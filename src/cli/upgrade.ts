import { OTP_RELEASES } from "../host/otp/otp-table.js";
import { UserError } from "../host/system/errors.js";
import { type ExitCode, parseArguments, printHelp } from "./command.js";
import { upgradeCommand } from "./commands/analysis.js";
import { withDefaultRevision } from "./fmt-arguments.js";
import { lintAndReport } from "./lint.js";

export async function runUpgrade(args: string[]): Promise<ExitCode> {
  const command = upgradeCommand();
  const { values, positionals } = parseArguments(command, withDefaultRevision(args));
  if (values.help) return printHelp(command);
  const target = OTP_RELEASES.findLast((each) => [undefined, `${each}`].includes(values.to));
  if (target === undefined) throw new UserError(`--to must be one of ${OTP_RELEASES.join(", ")}`);
  return lintAndReport(positionals, values, values.diff ? "diff" : "write", target);
}
