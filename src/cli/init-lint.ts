/** The part of `platen init` that sets up the linter. */
import { projectRootOf } from "../host/project/root.js";
import { exists } from "../host/system/disk.js";
import { shownPath } from "../host/system/paths.js";
import { RULES } from "../lint/rules.js";
import { baselinePathIn } from "../run/lint/baseline-file.js";
import { lintPaths } from "../run/lint/lint-paths.js";
import { ProjectRun } from "../run/lint/project-run.js";
import { say } from "./dialogue.js";
import { runChoice } from "./lint.js";
import { counted } from "./report.js";

/** The rules beyond the defaults for what the project's release of the compiler warns about unasked. */
export function rulesOfCompiler(): string[] {
  const run = new ProjectRun(projectRootOf("."), { config: {}, baseline: "ignore" });
  const { release } = run.projectFiles.erlang;
  return RULES.filter(
    ({ origin, isDefault, needsOption, upgrade }) =>
      origin === "erl_lint" && !isDefault && !needsOption && (upgrade?.from ?? 0) <= release,
  ).map(({ name }) => name);
}

/** Lints under the new configuration, and accepts what is found. Gives the file that it wrote, if any. */
export async function acceptFindings(): Promise<string | undefined> {
  const request = { ...runChoice({}), action: "check" as const };
  const file = baselinePathIn(projectRootOf("."));
  if (exists(file)) {
    say(`${shownPath(file)} is there already; "platen lint --update-baseline" writes it anew.`);
    return undefined;
  }
  const { results } = await lintPaths([], { ...request, baseline: "ignore" });
  const count = results.flatMap(({ findings }) => findings).length;
  const faulty = results.filter(({ faults }) => faults.some(({ code }) => code !== "no-match"));
  if (count > 0) {
    await lintPaths([], { ...request, baseline: "update" });
    say(`Wrote ${shownPath(file)}, so that "platen lint" reports only what is new.`);
    say(`It has ${counted(count, "finding")}, which "platen lint --no-baseline" shows.`);
  } else if (faulty.length === 0) say('"platen lint" finds nothing.');
  if (faulty.length > 0)
    say(`"platen lint" cannot read ${counted(faulty.length, "file")}, and will say why.`);
  return count > 0 ? shownPath(file) : undefined;
}
