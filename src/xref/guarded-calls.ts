/** Whether a module has provided for a call that reaches nothing. */

import { DYNAMIC_ARITY, type RemoteId } from "../analysis/ids.js";
import type { Location } from "../analysis/locations.js";
import type { Project } from "../analysis/program/project.js";
import type { CallGuard, CallSite, Question } from "../analysis/program/summary.js";

/** One that makes the call right comes before a macro, which only makes it doubtful. */
export function guardOf(call: CallSite, project: Project): CallGuard | undefined {
  const { callee, from } = call;
  return from.read("guards").find((guard) => {
    if (guard.within && !holds(guard.within, call)) return false;
    if (guard.kind === "handler") return true;
    if (guard.kind === "macro") return !project.isOwn(callee.module);
    const { question, isThere, within } = guard;
    const answer = answerTo(question, project, from.path);
    if (answer === isThere) return false;
    if (isAbout(question, callee)) return isThere;
    // The project's own code is the same, whichever libraries are there.
    if (within === undefined || project.isOwn(callee.module)) return false;
    // A fallback is for older libraries, of which nothing is known.
    return answer === true || mayComeWith(question, callee, project);
  });
}

function holds(outer: Location, { path, line, column }: Location): boolean {
  return (
    outer.path === path &&
    (line - outer.line || column - outer.column) >= 0 &&
    (line - outer.endLine || column - outer.endColumn) < 0
  );
}

/** With the code on disk, for the file at `path`. Nothing if that cannot be told. */
function answerTo(
  { module, name, arity }: Question,
  project: Project,
  path: string,
): boolean | undefined {
  const interfaces = project.interfacesOf(module);
  if (interfaces.length === 0)
    return project.surroundings.isComplete(path, module) ? false : undefined;
  const isExported = interfaces.some(({ exports }) =>
    [...exports].some((id) => id.name === name && id.arity === (arity ?? id.arity)),
  );
  if (name === undefined || isExported) return true;
  return interfaces.some(({ mayExportMore }) => mayExportMore) ? undefined : false;
}

function isAbout({ module, name, arity }: Question, { module: home, local }: RemoteId): boolean {
  const hasArity = arity === undefined || local.arity === DYNAMIC_ARITY || arity === local.arity;
  return module === home && (name ?? local.name) === local.name && hasArity;
}

/** Whether the libraries that give another answer may have the function. */
function mayComeWith(question: Question, callee: RemoteId, project: Project): boolean {
  const { module } = callee;
  return (
    module === question.module ||
    project.interfacesOf(module).length === 0 ||
    project.surroundings.removalOf(callee) !== undefined
  );
}
