import { DYNAMIC, splitKey } from "../analysis/form-facts.js";
import type { CallSite } from "../analysis/project.js";
import { memoized } from "../common/memoized.js";
import { UserError } from "../system/errors.js";
import { shownPath } from "../system/paths.js";
import { projectRootOf } from "../workspace/lint/layout.js";
import { ProjectRun } from "../workspace/lint/project-run.js";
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
  const own = new Map(project.modules.map((file) => [file.module.name, file.application]));
  // An application takes in the module of its own name, which `NAME:_` asks for alone.
  const isModule = name !== undefined || !library.applications.has(home);
  const isHome = memoized(
    (module: string) =>
      (isModule ? module : (own.get(module) ?? library.applicationOf(module))) === home,
  );
  const isNamed = (module: string, key: string) => {
    const [called, count] = splitKey(key);
    return (
      isHome(module) && [undefined, "_", called].includes(name) && Number(arity ?? count) === count
    );
  };
  const calls =
    question === "callers"
      ? [...project.calls(isNamed)]
      : [...project.calls((_module, _key, file) => isHome(file.module.name))].filter(
          ({ file, caller }) => name === undefined || isNamed(file.module.name, caller),
        );
  const defined = project.modules.flatMap(({ module }) =>
    module.functions.map(([key]) => [module.name, key]),
  );
  const isKnown =
    defined.some(([module, key]) => isNamed(module, key)) ||
    (question === "callers" &&
      (!isModule ||
        project
          .interfacesOf(home)
          .some(({ exports }) => exports?.some((key) => isNamed(home, key)) ?? true)));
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
function siteOf({ path, line, column, file, caller, module, key }: CallSite) {
  const [name, arity] = splitKey(key);
  const shown = (part: string) => (part === DYNAMIC ? "_" : part);
  return {
    path: shownPath(path),
    line,
    column,
    caller: [file.module.name, caller].filter(Boolean).join(":"),
    callee: `${shown(module)}:${shown(name)}/${arity < 0 ? "_" : arity}`,
  };
}
