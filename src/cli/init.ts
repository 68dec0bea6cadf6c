import { resolve } from "node:path";
import { resolveStyle } from "../format/options/options.js";
import type { StyleName } from "../format/options/style.js";
import { RUN_SCRIPTS } from "../host/config/script-file.js";
import { ownConfigurationIn, settingsIn } from "../host/config/search.js";
import type { Project } from "../host/config/settings.js";
import { UserError } from "../host/system/errors.js";
import { objectNamed, workTreeOf } from "../host/system/git.js";
import { matchesAny } from "../host/system/globs.js";
import { load } from "../host/system/packaging.js";
import { shownPath } from "../host/system/paths.js";
import type { FirstConfig } from "../run/adopt/first-config.js";
import { settingAsWritten, translated, writeFirstConfig } from "../run/adopt/first-config.js";
import { otherErlangFiles } from "../run/adopt/survey.js";
import { ExitCode, parseArguments, printHelp } from "./command.js";
import { initCommand } from "./commands/setup.js";
import { ask, say } from "./dialogue.js";
import { positiveNumber } from "./fmt-arguments.js";
import { chooseLayout } from "./init-layout.js";
import { acceptFindings, rulesOfCompiler } from "./init-lint.js";
import { stdout } from "./streams.js";

export async function runInit(args: string[]): Promise<ExitCode> {
  const command = initCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  if (positionals.length > 0)
    throw new UserError("init takes no path: run it in the project's root");
  const told = {
    style: values.style as StyleName | undefined,
    paper: positiveNumber("paper", values.paper),
    indent: positiveNumber("indent", values.indent),
  };
  resolveStyle(told);
  const since = values.since === undefined ? undefined : commitNamed(values.since);
  if (values.since !== undefined && since === undefined) {
    throw new UserError(`--since: git knows no commit named "${values.since}"`);
  }
  const asks = !values.yes && load("node:tty").isatty(0) && stdout.isTerminal;

  const borrowed = otherFormattersProject();
  const config: FirstConfig = borrowed ? takeOver(borrowed) : chooseLayout(told, asks);
  config.style = told.style ?? config.style;
  config.paper = told.paper ?? config.paper;
  config.indent = told.indent ?? config.indent;
  const others = otherErlangFiles(matchesAny([...(config.files ?? []), ...(config.ignore ?? [])]));
  const allFiles = [...(config.files ?? ["."]), ...others];
  if (others.length > 0)
    say(`These hold Erlang too, and are formatted only if listed: ${others.join(" ")}`);
  const takesOthers = others.length > 0 && asks && /^y/i.test(ask("List them? [y/N]"));
  const lints = !values["no-lint"] && !(asks && /^n/i.test(ask("Set up the linter too? [Y/n]")));
  const file = writeFirstConfig({
    ...config,
    files: takesOthers ? allFiles : config.files,
    since,
    lint: lints ? { extend: rulesOfCompiler() } : undefined,
  });
  say(`Wrote ${file}.`);
  if (others.length > 0 && !takesOthers)
    say(`To list them, set ${settingAsWritten(file, "files", allFiles)}`);
  const baseline = lints ? await acceptFindings() : undefined;
  const written = baseline ? [file, baseline] : [file];
  const checks = `"platen fmt --check"${lints ? ' and "platen lint"' : ""} in CI`;
  stdout.write(
    since === undefined
      ? waysOn(written, checks)
      : `\nCommit ${written.join(" and ")}, and run ${checks}.\n`,
  );
  return ExitCode.Done;
}

/** Throws if the folder has a configuration of Platen's own. */
function otherFormattersProject(): Project | undefined {
  const own = ownConfigurationIn(resolve("."));
  if (own !== undefined) {
    throw new UserError(`${shownPath(own)} configures Platen already; "platen config" shows how`);
  }
  return settingsIn(resolve("."), RUN_SCRIPTS).project;
}

function takeOver(project: Project): FirstConfig {
  const { section, keysWithoutEquivalent = [], note } = project.borrowed ?? {};
  say(`Taking over the ${section} section of rebar.config.`);
  if (keysWithoutEquivalent.length > 0)
    say(`No equivalent in Platen: ${keysWithoutEquivalent.join(", ")}`);
  if (note !== undefined) say(`Note: ${note}`);
  return translated(project);
}

/** Its full hash, which a shallow clone can fetch. Nothing if there is no such commit, or no git. */
function commitNamed(revision: string): string | undefined {
  if (workTreeOf(resolve(".")) === undefined) return undefined;
  return objectNamed(".", `${revision}^{commit}`);
}

/** The configuration is written by now, and a search for files has passed on what git has against the folder. */
function headIfAny(): string | undefined {
  try {
    return commitNamed("HEAD");
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** `written` starts with the configuration. */
function waysOn(written: readonly string[], checks: string): string {
  const [file] = written;
  const head = headIfAny();
  if (head === undefined) return `\nRun "platen fmt" now, and ${checks}.\n`;
  return `
There are two ways on. After either, run ${checks}.

1. Format only what is edited from now on. Add this to Platen's settings in ${file}:
     ${settingAsWritten(file, "since", head)}

2. Format everything in one commit, which git blame can pass over:
     git add ${written.join(" ")} && git commit -m "Configure Platen"
     platen fmt && git commit -am "Format with Platen"
     git rev-parse HEAD >> .git-blame-ignore-revs
     git add .git-blame-ignore-revs && git commit -m "Keep the reformat out of git blame"
   Then in each clone, so that older branches merge and rebase over it:
     git config blame.ignoreRevsFile .git-blame-ignore-revs
     platen git install --merge
`;
}
