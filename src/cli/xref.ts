import { DYNAMIC, DYNAMIC_ARITY, type FunctionId } from "../analysis/ids.js";
import type { CallSite } from "../analysis/summary.js";
import { memoized } from "../common/memoized.js";
import { ProjectRun } from "../lint/run/project-run.js";
import { isOtpApplication } from "../project/otp-table.js";
import { projectRootOf } from "../project/root.js";
import { UserError } from "../system/errors.js";
import { shownPath } from "../system/paths.js";
import { calleesOf, callersOf, definesAny, type Selection } from "../xref/call-sites.js";
import { ExitCode, parseArguments } from "./command.js";
import { PROJECT_FLAGS } from "./fmt-arguments.js";
import { XREF_HELP } from "./help.js";
import { runChoice } from "./lint.js";
import { counted } from "./report.js";
import { printJson } from "./reporters.js";
import { printable, stderr, stdout } from "./streams.js";

const NAME = /^(?:'(.+?)'|([^:/']+))(?::(?:'(.+)'|([^:/']+))(?:\/(\d+))?)?$/;

export async function runXref(args: string[]): Promise<ExitCode> {
  const { values, positionals } = parseArguments("xref", args, PROJECT_FLAGS);
  if (values.help) {
    stdout.write(XREF_HELP);
    return ExitCode.Done;
  }
  const [question, wanted = ""] = positionals;
  const parts = NAME.exec(wanted);
  if (!/^call(er|ee)s$/.test(question) || parts === null || positionals.length > 2) {
    throw new UserError('xref takes callers or callees, and a name such as "shop:total/1"');
  }
  if (!/^(text|json)$/.test(values.reporter ?? "text"))
    throw new UserError("--reporter must be text or json");
  const [home, name, arity] = [parts[1] ?? parts[2], parts[3] ?? parts[4], parts[5]];
  const run = new ProjectRun(projectRootOf("."), { ...runChoice(values), select: [] });
  const { project } = await run.lint();
  const { library } = run.layout;
  const own = new Map(project.modules.map((module) => [module.name, module.application]));
  // An application takes in the module of its own name, which `NAME:_` asks for alone.
  const isModule =
    name !== undefined || !(library.applications.has(home) || isOtpApplication(home));
  const isHome = memoized(
    (module: string) =>
      (isModule ? module : (own.get(module) ?? library.applicationOf(module))) === home,
  );
  const isNamed = (id: FunctionId) =>
    [undefined, "_", id.name].includes(name) && Number(arity ?? id.arity) === id.arity;
  const selection: Selection = {
    hasModule: isHome,
    hasFunction: name === undefined ? undefined : isNamed,
  };
  const calls = (question === "callers" ? callersOf : calleesOf)(project, selection);
  const isInLibrary = () =>
    !isModule ||
    project
      .interfacesOf(home)
      .some(({ exports, mayExportMore }) => mayExportMore || [...exports].some(isNamed));
  const isKnown = definesAny(project, selection) || (question === "callers" && isInLibrary());
  if (calls.length === 0 && !isKnown) throw new UserError(`the project has no ${wanted}`);

  const sites = calls
    .map(siteOf)
    .sort((a, b) => a.path.localeCompare(b.path) || a.line - b.line || a.column - b.column);
  if (values.reporter === "json") printJson({ calls: sites });
  else {
    stdout.write(
      sites
        .map(
          ({ path, line, column, caller, callee }) =>
            `${printable(`${path}:${line}:${column}: ${caller} calls ${callee}`)}\n`,
        )
        .join(""),
    );
    stderr.write(`${counted(sites.length, "call")}\n`);
  }
  return ExitCode.Done;
}

/** `_` stands for what only the run can tell. */
function siteOf({ path, line, column, from, caller, callee }: CallSite) {
  const { name, arity } = callee.local;
  const shown = (part: string) => (part === DYNAMIC ? "_" : part);
  return {
    path: shownPath(path),
    line,
    column,
    caller: [from.name, caller].filter(Boolean).join(":"),
    callee: `${shown(callee.module)}:${shown(name)}/${arity === DYNAMIC_ARITY ? "_" : arity}`,
  };
}
