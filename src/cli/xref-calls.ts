/** `platen xref callers` and `callees`. */
import { DYNAMIC, DYNAMIC_ARITY, type FunctionId } from "../analysis/ids.js";
import type { CallSite } from "../analysis/program/summary.js";
import { memoized } from "../common/memoized.js";
import { isOtpApplication } from "../host/otp/otp-table.js";
import { UserError } from "../host/system/errors.js";
import { shownPath } from "../host/system/paths.js";
import { calleesOf, callersOf, definesAny, type Selection } from "../xref/call-sites.js";
import { counted } from "./report.js";
import { printJson } from "./reporters.js";
import { printable, stderr, stdout } from "./streams.js";
import type { Asked } from "./xref.js";

const NAME = /^(?:'(.+?)'|([^:/']+))(?::(?:'(.+)'|([^:/']+))(?:\/(\d+))?)?$/;

export async function listCalls(
  { run, subject: wanted = "", reporter }: Asked,
  wantsCallers: boolean,
): Promise<void> {
  const parts = NAME.exec(wanted);
  if (parts === null)
    throw new UserError('xref takes callers or callees, and a name such as "shop:total/1"');
  const [home, name, arity] = [parts[1] ?? parts[2], parts[3] ?? parts[4], parts[5]];
  const { project } = await run.lint();
  const { library } = run.projectFiles;
  const own = new Map(
    project.modules.flatMap(({ name, application }) =>
      project.isOwn(name) ? [[name, application]] : [],
    ),
  );
  // An application takes in the module of its own name, which `NAME:_` asks for alone.
  const isModule =
    name !== undefined || !(library.applications.has(home) || isOtpApplication(home));
  const isHome = memoized(
    (module: string) =>
      (isModule ? module : (own.get(module) ?? library.applicationOf(module))) === home,
  );
  const isNamed = (id: FunctionId) =>
    [undefined, "_", id.name].includes(name) &&
    (Number(arity ?? id.arity) === id.arity || id.arity === DYNAMIC_ARITY);
  const selection: Selection = {
    hasModule: isHome,
    hasFunction: name === undefined ? undefined : isNamed,
  };
  const calls = (wantsCallers ? callersOf : calleesOf)(project, selection);
  const isInLibrary = () =>
    !isModule ||
    project
      .interfacesOf(home)
      .some(({ exports, mayExportMore }) => mayExportMore || [...exports].some(isNamed));
  const isKnown = definesAny(project, selection) || (wantsCallers && isInLibrary());
  if (calls.length === 0 && !isKnown) throw new UserError(`the project has no ${wanted}`);

  const sites = calls
    .map(siteOf)
    .sort((a, b) => a.path.localeCompare(b.path) || a.line - b.line || a.column - b.column);
  if (reporter === "json") return printJson({ calls: sites });
  stdout.write(sites.map((site) => `${printable(lineOfSite(site))}\n`).join(""));
  stderr.write(`${counted(sites.length, "call")}\n`);
}

export function lineOfSite({
  path,
  line,
  column,
  caller,
  callee,
}: ReturnType<typeof siteOf>): string {
  return `${path}:${line}:${column}: ${caller} calls ${callee}`;
}

/** `_` stands for what only the run can tell. */
export function siteOf({ path, line, column, from, caller, callee }: CallSite) {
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
