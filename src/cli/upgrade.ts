import { OTP_RELEASES } from "../host/otp/otp-table.js";
import { UserError } from "../host/system/errors.js";
import { ExitCode, parseArguments } from "./command.js";
import { withDefaultRevision } from "./fmt-arguments.js";
import { UPGRADE_HELP } from "./help.js";
import { LINT_FLAGS, lintAndReport } from "./lint.js";
import { stdout } from "./streams.js";

const FLAGS = { ...LINT_FLAGS, to: { type: "string" } } as const;

export async function runUpgrade(args: string[]): Promise<ExitCode> {
  const { values, positionals } = parseArguments("upgrade", withDefaultRevision(args), FLAGS);
  if (values.help) {
    stdout.write(UPGRADE_HELP);
    return ExitCode.Done;
  }
  const target = OTP_RELEASES.findLast((each) => [undefined, `${each}`].includes(values.to));
  if (target === undefined) throw new UserError(`--to must be one of ${OTP_RELEASES.join(", ")}`);
  return lintAndReport(positionals, values, values.diff ? "diff" : "write", target);
}
