import { BIFS } from "../../analysis/built-ins.js";
import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { refusalRule } from "../findings/refusals.js";

export const illegalExpr = refusalRule("illegal_expr", (build, report) => {
  if (build.imports.size === 0 || !build.knows([...SURE_NAMES, "everyFunction"])) return;
  for (const form of build.forms) {
    for (const at of form.calls) {
      const { how, module, id } = at;
      const home = how === "fun" && module === undefined && build.imports.get(id);
      // Before OTP 28, such a fun means the built-in of that name. bif_clash reports it.
      if (!home || BIFS.has(id) || build.functions.has(id)) continue;
      const message = `a fun of an imported function needs its module; write fun ${home}:${id}`;
      report({ form, at, message });
    }
  }
});
