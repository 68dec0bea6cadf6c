import { reachable } from "../../analysis/module.js";
import type { Export } from "../../analysis/project.js";
import { atExport, type Rule } from "../rule.js";

export const unreachableExports: Rule = {
  name: "unreachable_exports",
  origin: "platen",
  isDefault: false,
  kind: "dead",
  inProject(project) {
    const callees = new Map<string, string[]>();
    for (const { file, caller, module, key } of project.calls(() => true)) {
      const from = caller === "" ? "" : `${file.module.name}:${caller}`;
      if (callees.get(from)?.push(`${module}:${key}`) === undefined)
        callees.set(from, [`${module}:${key}`]);
    }
    const idOf = ({ file, key }: Export) => `${file.module.name}:${key}`;
    const exports = project.plainExports();
    const plain = new Set(exports.map(idOf));
    // Every other export may be called, and so may any function that unread code names.
    const roots = project.modules.flatMap(({ module }) =>
      module.functions.flatMap(([key]) => {
        const isOpen =
          module.isBlind ||
          module.roots.includes(key) ||
          project.setOf(module.exports ?? []).has(key);
        return isOpen && !plain.has(`${module.name}:${key}`) ? `${module.name}:${key}` : [];
      }),
    );
    const ignored = exports.filter((each) => project.surroundings.isDeclaredUsed(each)).map(idOf);
    const alive = reachable(["", ...roots, ...ignored], (id) => callees.get(id));
    const uncalled = new Set(project.uncalledExports().map(idOf));
    return exports
      .filter((each) => !alive.has(idOf(each)) && !uncalled.has(idOf(each)))
      .map((each) => atExport(each, "is called only by code that is itself dead"));
  },
};
