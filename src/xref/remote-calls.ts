/** The calls between modules that reach nothing, or something deprecated. */
import { DYNAMIC, DYNAMIC_ARITY, type FunctionId, type RemoteId } from "../analysis/ids.js";
import { type Deprecation, deprecationOf, type Interface } from "../analysis/interface.js";
import type { Reason } from "../analysis/module/knowledge.js";
import { type Project, perProject } from "../analysis/program/project.js";
import type { CallSite } from "../analysis/program/summary.js";
import { memoized } from "../common/memoized.js";
import { guardOf } from "./guarded-calls.js";

type Suspicion = "undefined" | "deprecated" | "unchecked";

export interface SuspectCalls {
  undefined: CallSite[];
  deprecated: CallSite[];
  /** Those into modules that are not on disk, or whose exports cannot all be told. */
  unchecked: CallSite[];
  /** Those that reach nothing here, and may be right all the same. */
  doubted: [CallSite, Reason][];
}

/**
 * Of the remote calls that some build surely makes, in the order of the files. Under a focus, only
 * those of the functions that a module with that file calls, from wherever they are made.
 */
export const suspectCalls = perProject((project): SuspectCalls => {
  const found: SuspectCalls = { undefined: [], deprecated: [], unchecked: [], doubted: [] };
  const interfacesOf = memoized((module: string) => project.interfacesOf(module));
  const isSuspect = ({ module, local }: RemoteId) =>
    module !== DYNAMIC && local.name !== DYNAMIC && suspicionOf(local, interfacesOf(module));
  const { focus, modules } = project;
  const inFocus =
    focus === undefined ? undefined : modules.filter(({ paths }) => paths.includes(focus));
  const wanted =
    inFocus && new Set(inFocus.flatMap(({ remoteTargets }) => remoteTargets.filter(isSuspect)));
  const isWanted = wanted ? (id: RemoteId) => wanted.has(id) : isSuspect;

  function judge(call: CallSite): void {
    const { from, callee, isDoubtful, isInOtherBranch } = call;
    const { module, local } = callee;
    const isToItself = from.isScript && module === from.name;
    if (isDoubtful || (isInOtherBranch && !isToItself && !project.isOwn(module))) return;
    const interfaces = isToItself ? [...interfacesOf(module), from] : interfacesOf(module);
    const isMissing = interfaces.length === 0 && project.surroundings.isComplete(from.path, module);
    const suspicion = isMissing ? "undefined" : suspicionOf(local, interfaces);
    // As for xref and the compiler, only a call that the code makes itself can be deprecated.
    if (suspicion === undefined || (suspicion === "deprecated" && call.isHanded)) return;
    const guard = suspicion === "undefined" ? guardOf(call, project) : undefined;
    if (guard?.kind === "macro") found.doubted.push([call, restingOn(guard.name, call)]);
    else if (guard) return;
    else if (isMissing && call.isOnOtherNode)
      found.doubted.push([
        call,
        { cause: "otherNode", text: `it calls ${module} on another node` },
      ]);
    else found[suspicion].push(call);
  }

  for (const from of modules) {
    const suspects = new Set(from.remoteTargets.filter(isWanted));
    if (suspects.size > 0) from.remoteCalls((callee) => suspects.has(callee)).forEach(judge);
  }
  return found;
});

function suspicionOf(id: FunctionId, interfaces: readonly Interface[]): Suspicion | undefined {
  if (interfaces.length === 0) return "unchecked";
  const hasIt = ({ exports }: Interface) =>
    id.arity === DYNAMIC_ARITY
      ? [...exports].some(({ name }) => name === id.name)
      : exports.has(id);
  if (!interfaces.some(hasIt))
    return interfaces.some(({ mayExportMore }) => mayExportMore) ? "unchecked" : "undefined";
  return deprecationOf(interfaces[0], id) && "deprecated";
}

function restingOn(macro: string, { callee }: CallSite): Reason {
  const text = `it calls ${callee}, which is undefined, unless the build defines ${macro}`;
  return { cause: "otherBuild", text, macros: [macro] };
}

export function deprecationIn(
  project: Project,
  { module, local }: RemoteId,
): Deprecation | undefined {
  const [first] = project.interfacesOf(module);
  return first && deprecationOf(first, local);
}
