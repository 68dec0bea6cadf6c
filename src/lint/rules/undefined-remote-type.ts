import type { RemoteId } from "../../analysis/ids.js";
import { IN_OTHER_BRANCH, SURE_NAMES } from "../../analysis/module/knowledge.js";
import { type Project, perProject } from "../../analysis/program/project.js";
import type { ModuleSummary, RemoteTypeUse } from "../../analysis/program/summary.js";
import { firstOfEach } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import type { Rule } from "../findings/rule.js";

export const undefinedRemoteType: Rule = {
  name: "undefined_remote_type",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: SURE_NAMES,
  checkProject(project, report) {
    for (const module of project.modules) {
      for (const { type, isInOtherBranch, ...location } of usesIn(project, module)) {
        if (isExportedIn(project)(type) !== false) continue;
        const when = isInOtherBranch ? IN_OTHER_BRANCH : "";
        report({ ...location, message: `type ${type} is not exported${when}` }, module);
      }
    }
  },
  notCheckedIn(project, module) {
    const unknown = usesIn(project, module).flatMap(({ type }) =>
      isExportedIn(project)(type) === undefined ? type.module : [],
    );
    if (unknown.length === 0) return undefined;
    const names = [...new Set(unknown)].sort().join(", ");
    return { cause: "unknownContract", text: `the types of ${names} cannot be told` };
  },
};

/** A branch that is off may be meant for another release of OTP, or of a library. */
function usesIn(project: Project, module: ModuleSummary): RemoteTypeUse[] {
  const uses = module
    .read("remoteTypes")
    .filter(({ type, isInOtherBranch }) => !isInOtherBranch || project.isOwn(type.module));
  return firstOfEach(uses, ({ type, path, line, column }) => `${path}:${line}:${column} ${type}`);
}

/** Answers nothing if the module is nowhere, or its types cannot all be told. */
const isExportedIn = perProject((project) =>
  memoized(({ module, local }: RemoteId): boolean | undefined => {
    const contracts = project.contractsOf(module);
    if (contracts.some(({ types }) => types?.has(local))) return true;
    return contracts.length > 0 && contracts.every(({ types }) => types) ? false : undefined;
  }),
);
