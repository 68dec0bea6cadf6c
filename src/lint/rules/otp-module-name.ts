import { isOwnInNewRelease, newReleaseOf } from "../../analysis/code/new-release.js";
import type { Rule } from "../findings/rule.js";

/** The code server lets nothing replace a module of theirs. */
const STICKY = ["erts", "kernel", "stdlib", "compiler"];

/** What the minor releases have added since the one that the table of OTP is made from. */
const ADDED_LATER = new Map([["versions", { application: "runtime_tools", releases: [29] }]]);

export const otpModuleName: Rule = {
  name: "otp_module_name",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  checkModule(module, report) {
    const { name, host, file } = module;
    const home = host.otp?.homeOf(name) ?? ADDED_LATER.get(name);
    if (home === undefined || !home.releases.includes(newReleaseOf(module))) return;
    const { application, releases } = home;
    const isOtpItself = file.path
      .split(/[/\\]/)
      .some((folder) => folder.replace(/-[\d.]+$/, "") === application);
    // A name that OTP has always had is no matter of an upgrade.
    if (isOtpItself || releases[0] === host.otp?.releases[0]) return;
    const outcome = STICKY.includes(application)
      ? "and yours cannot be loaded beside it"
      : "and only one of the two can be loaded";
    for (const form of module.attributes("module")) {
      if (isOwnInNewRelease(form, module))
        report({
          form,
          message: `from OTP ${releases[0]} on, ${application} has a module ${name}, ${outcome}; rename yours`,
        });
    }
  },
};
