import {
  isOwnInNewRelease,
  newReleaseOf,
  optionsInNewRelease,
} from "../../analysis/code/new-release.js";
import { functionId, functionIdsIn } from "../../analysis/ids.js";
import { tagged } from "../../syntax/terms/term.js";
import { offering } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";
import { addingOption } from "../rewrite/add-option.js";

/** Each with the first release that has it built in. */
const NEW_TYPES = new Map([
  [functionId("dynamic", 0), 26],
  [functionId("record", 0), 29],
]);

const OPTION = "nowarn_redefined_builtin_type";

export const redefinedBuiltinType: Rule = {
  name: "redefined_builtin_type",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  checkModule(module, report) {
    // That is where they are documented.
    if (module.name === "erlang") return;
    for (const form of module.ofKind("type")) {
      const { id, source } = form;
      const since = NEW_TYPES.get(id);
      if (!since || newReleaseOf(module) < since || !isOwnInNewRelease(form, module)) continue;
      const options = optionsInNewRelease(module);
      if (options.some((option) => functionIdsIn(tagged(option, OPTION)).includes(id))) continue;
      const fix =
        source.file === module.file
          ? addingOption(module, `{${OPTION}, [${id}]}`)
          : "each module that includes the header would need an option; rename the type";
      report({
        form,
        message: `${id.name}() is a built-in type from OTP ${since} on`,
        ...offering(fix),
      });
    }
  },
};
