/** Reads the modules of some scopes, for a question about their calls. */
import { statSync } from "node:fs";
import type { Cause } from "../../analysis/module/knowledge.js";
import type { ModuleSummary } from "../../analysis/program/summary.js";
import { firstOfEach } from "../../common/collections.js";
import { librariesIn, type Scope, scopeOfOwn } from "../../host/project/scopes.js";
import { UserError } from "../../host/system/errors.js";
import type { LintedFile } from "../../lint/file-report.js";
import type { ProjectRun } from "./project-run.js";

export interface Program {
  modules: ModuleSummary[];
  /** Those of the project that are outside the scopes, and so count as libraries. */
  others: ModuleSummary[];
  /** For each module some of whose calls may be missing: why. */
  gaps: { path: string; reason: string }[];
}

/** The other causes leave all calls in sight. */
const HIDE_CALLS: Cause[] = [
  "missingHeader",
  "undefinedMacro",
  "otpMacro",
  "unknownTransform",
  "knownTransform",
  "error",
  "grammar",
];

/** Throws a `UserError` for a scope that is not on disk. */
export async function readProgram(run: ProjectRun, scopes: readonly Scope[]): Promise<Program> {
  const { projectFiles } = run;
  const outer = scopes.flatMap((scope) =>
    scope === "deps" || scope === "otp"
      ? [{ scope, libraries: librariesIn(projectFiles, scope) }]
      : [],
  );
  const units = firstOfEach(projectFiles.units, ({ path }) => path);
  const own = await run.read(units.filter(({ path }) => projectFiles.isInProgram(path)));
  const isChosen = ({ path }: LintedFile) => scopes.includes(scopeOfOwn(projectFiles, path));
  const files = own.filter(isChosen);
  for (const { scope, libraries } of outer) {
    const read = await readLibraries(run, libraries);
    if (read.length > 0 && read.every(({ faults }) => faults.length > 0))
      throw new UserError(
        `the scope ${scope} is not on disk: its modules have neither sources nor debug information`,
      );
    files.push(...read);
  }
  if (files.length === 0)
    throw new UserError(`there is no module in the scope ${scopes.join(" and ")}`);
  return {
    modules: files.flatMap(({ module }) => module ?? []),
    others: own.flatMap((file) => (isChosen(file) ? [] : (file.module ?? []))),
    gaps: files.flatMap(({ path, faults, notChecked }) => {
      const reason =
        faults[0]?.message ?? notChecked.find(({ cause }) => HIDE_CALLS.includes(cause))?.text;
      return reason === undefined ? [] : { path, reason };
    }),
  };
}

/** A `.beam` is what the compiler made of all macros and transforms, so the source only stands in for it. */
async function readLibraries(
  run: ProjectRun,
  libraries: readonly [string, string][],
): Promise<LintedFile[]> {
  const { projectFiles } = run;
  const modules = libraries.flatMap(([application, folder]) =>
    projectFiles.library
      .modulesIn(folder)
      .map((module) => ({ application, paths: projectFiles.library.codeOf(module) })),
  );
  const read = (some: typeof modules, choice: number) =>
    run.read(
      some.map(({ application, paths: { [choice]: path } }) => ({
        path,
        application,
        size: statSync(path, { throwIfNoEntry: false })?.size ?? 0,
        setup: projectFiles.setupOf(path),
        isPublic: false,
      })),
    );
  const first = await read(modules, 0);
  const needsSource = (_: unknown, at: number) =>
    first[at].faults.length > 0 && modules[at].paths.length > 1;
  return [
    ...first.filter((file, at) => !needsSource(file, at)),
    ...(await read(modules.filter(needsSource), 1)),
  ];
}
