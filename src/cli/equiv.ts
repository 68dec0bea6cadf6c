import { UserError } from "../host/system/errors.js";
import { comparePaths } from "../run/fmt/compare-paths.js";
import { ExitCode, parseArguments, printHelp } from "./command.js";
import { equivCommand } from "./commands/syntax.js";
import { counted, printProblems } from "./report.js";
import { printable, stderr, stdout } from "./streams.js";

export function runEquiv(args: string[]): ExitCode {
  const command = equivCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  if (positionals.length !== 2) throw new UserError("equiv takes two files or two folders");

  const { same, differences, failures } = comparePaths(positionals[0], positionals[1]);
  stdout.write(differences.map((line) => `${printable(line)}\n`).join(""));
  for (const { path, problems } of failures) printProblems(path, problems);
  stderr.write(`${counted(same, "file")} the same, ${differences.length} different\n`);
  if (failures.length > 0) return ExitCode.Error;
  return differences.length > 0 ? ExitCode.Differs : ExitCode.Done;
}
