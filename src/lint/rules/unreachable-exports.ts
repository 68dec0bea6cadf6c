import { CALL_WIDTH } from "../../analysis/file-facts.js";
import { reachable } from "../../analysis/module.js";
import type { Export } from "../../analysis/project.js";
import { memoized } from "../../common/memoized.js";
import { atExport, type Rule } from "../rule.js";

interface Caller {
  callees: Caller[];
}

export const unreachableExports: Rule = {
  name: "unreachable_exports",
  origin: "platen",
  isDefault: false,
  kind: "dead",
  inProject(project) {
    const functionsOf = memoized((_module: string) => new Map<string, Caller>());
    const named = (module: string, key: string): Caller => {
      const functions = functionsOf(module);
      const caller = functions.get(key) ?? { callees: [] };
      functions.set(key, caller);
      return caller;
    };
    const callerOf = ({ file, key }: Export) => named(file.module.name, key);
    const uncalled = new Set(project.uncalledExports());
    const exports = project.plainExports();
    const plain = new Set(exports.map(callerOf));
    const outside: Caller = {
      callees: exports.filter(project.surroundings.isDeclaredUsed).map(callerOf),
    };
    for (const { module } of project.modules) {
      const { name, calls } = module;
      const callers = module.functions.map(([key]) => named(name, key));
      const targets = module.targets.map(([home, key]) => named(home, key));
      for (let at = 0; at < calls.length; at += CALL_WIDTH) {
        (calls[at] < 0 ? outside : callers[calls[at]]).callees.push(targets[calls[at + 1]]);
      }
      // Every other export may be called, and so may any function that unread code names.
      const open = module.isBlind
        ? callers
        : [...module.roots, ...(module.exports ?? [])].map((key) => named(name, key));
      for (const each of open) if (!plain.has(each)) outside.callees.push(each);
    }
    const alive = reachable([outside], ({ callees }) => callees);
    return exports
      .filter((each) => !alive.has(callerOf(each)) && !uncalled.has(each))
      .map((each) => atExport(each, "is called only by code that is itself dead"));
  },
};
