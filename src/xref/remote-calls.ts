/** The calls between modules that reach nothing, or something deprecated. */
import { isDynamic, type RemoteId } from "../analysis/ids.js";
import { type Deprecation, deprecationOf } from "../analysis/interface.js";
import { type Project, perProject } from "../analysis/program/project.js";
import type { CallSite } from "../analysis/program/summary.js";
import { memoized } from "../common/memoized.js";

export interface SuspectCalls {
  undefined: CallSite[];
  deprecated: CallSite[];
  /** Those into modules that are not on disk, or whose exports cannot all be told. */
  unchecked: CallSite[];
}

/**
 * Of the remote calls that some build surely makes, in the order of the files. Under a focus, only
 * those of the functions that a module with that file calls, from wherever they are made.
 */
export const suspectCalls = perProject((project): SuspectCalls => {
  const found: SuspectCalls = { undefined: [], deprecated: [], unchecked: [] };
  const interfacesOf = memoized((module: string) => project.interfacesOf(module));

  function suspicionOf({ module, local }: RemoteId): keyof SuspectCalls | undefined {
    const interfaces = interfacesOf(module);
    if (interfaces.length === 0) return "unchecked";
    if (!interfaces.some(({ exports }) => exports.has(local)))
      return interfaces.some(({ mayExportMore }) => mayExportMore) ? "unchecked" : "undefined";
    return deprecationOf(interfaces[0], local) && "deprecated";
  }

  // A dynamic call is always doubtful, so its sites need not be unpacked.
  const isSuspect = (id: RemoteId) => !isDynamic(id.module, id.local) && suspicionOf(id);
  const { focus, modules } = project;
  const inFocus =
    focus === undefined ? undefined : modules.filter(({ paths }) => paths.includes(focus));
  const wanted =
    inFocus && new Set(inFocus.flatMap(({ remoteTargets }) => remoteTargets.filter(isSuspect)));
  const isWanted = wanted ? (id: RemoteId) => wanted.has(id) : isSuspect;

  for (const from of modules) {
    const suspects = new Set(from.remoteTargets.filter(isWanted));
    for (const call of suspects.size > 0
      ? from.remoteCalls((callee) => suspects.has(callee))
      : []) {
      const { callee, isDoubtful, isInOtherBranch } = call;
      if (isDoubtful || (isInOtherBranch && !project.isOwn(callee.module))) continue;
      const suspicion = suspicionOf(callee) as keyof SuspectCalls;
      const isMissing =
        interfacesOf(callee.module).length === 0 &&
        project.surroundings.isComplete(from.path, callee.module);
      found[isMissing ? "undefined" : suspicion].push(call);
    }
  }
  return found;
});

export function deprecationIn(
  project: Project,
  { module, local }: RemoteId,
): Deprecation | undefined {
  const [first] = project.interfacesOf(module);
  return first && deprecationOf(first, local);
}
