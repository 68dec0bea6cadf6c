import { isOwnInNewRelease, newReleaseOf } from "../../analysis/code/new-release.js";
import { membersOf, type Term } from "../../syntax/terms/term.js";
import type { Rule } from "../findings/rule.js";

/** By the first release that refuses them. */
const OPTIONS = {
  27: "r22 r23 no_swap no_init_yregs no_shared_fun_wrappers no_make_fun3",
  28: "r24 no_badrecord no_bs_create_bin",
  29: "r25 no_bs_match no_min_max_bifs",
};

const REFUSED_FROM = new Map<Term, number>(
  Object.entries(OPTIONS).flatMap(([release, names]) =>
    names.split(" ").map((name) => [name, Number(release)]),
  ),
);

export const obsoleteOption: Rule = {
  name: "obsolete_option",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  checkModule(module, report) {
    const places = [
      ...module
        .attributes("compile")
        .map((form) => ({ form, options: membersOf(form.values[0]), whose: "the" })),
      ...module
        .attributes("module")
        .map((form) => ({ form, options: module.compilation.options, whose: "the build's" })),
    ];
    for (const { form, options, whose } of places) {
      for (const option of options) {
        const since = REFUSED_FROM.get(option);
        if (since && since <= newReleaseOf(module) && isOwnInNewRelease(form, module))
          report({
            form,
            message: `from OTP ${since} on, the compiler refuses ${whose} option ${option}`,
          });
      }
    }
  },
};
