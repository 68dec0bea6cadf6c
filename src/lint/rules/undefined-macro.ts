import { placeIn } from "../../analysis/file-facts.js";
import { inSureBuilds, type Rule } from "../rule.js";

export const undefinedMacro: Rule = {
  name: "undefined_macro",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  inModule(module) {
    if (module.compilation.mayDefineMore) return [];
    return inSureBuilds(module, (build) =>
      build.failed.flatMap(({ form, failure }) => {
        if (failure?.reason !== "undefined" || build.lacksOtpHeader) return [];
        const name = failure.arity === "none" ? failure.name : `${failure.name}/${failure.arity}`;
        return { ...placeIn(form, failure.position), message: `macro ?${name} is undefined` };
      }),
    );
  },
};
