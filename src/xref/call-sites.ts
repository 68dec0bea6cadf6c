/** Who calls a function, a module or an application, and what those call. */
import type { FunctionId } from "../analysis/ids.js";
import type { Project } from "../analysis/program/project.js";
import type { CallSite } from "../analysis/program/summary.js";

/** Some functions, as a user names them. */
export interface Selection {
  hasModule(module: string): boolean;
  /** Absent if it takes whole modules, with the calls in their records' defaults. */
  hasFunction?(id: FunctionId): boolean;
}

export function callersOf(project: Project, { hasModule, hasFunction }: Selection): CallSite[] {
  return project.modules.flatMap((from) =>
    from.calls(({ module, local }) => hasModule(module) && (hasFunction?.(local) ?? true)),
  );
}

export function calleesOf(project: Project, { hasModule, hasFunction }: Selection): CallSite[] {
  return project.modules
    .filter(({ name }) => hasModule(name))
    .flatMap((from) => from.calls())
    .filter(({ caller }) => !hasFunction || (caller !== undefined && hasFunction(caller)));
}

/** Whether the project defines one of these functions. */
export function definesAny(project: Project, { hasModule, hasFunction }: Selection): boolean {
  return project.modules.some(
    (module) =>
      hasModule(module.name) &&
      module.read("definitions").some(({ id }) => hasFunction?.(id) ?? true),
  );
}
