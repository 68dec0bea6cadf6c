/** Which code a question to `platen xref` is about, in erlang.mk's four parts. */

import { isOtpApplication } from "../otp/otp-table.js";
import { UserError } from "../system/errors.js";
import { isWithin } from "../system/paths.js";
import type { ProjectFiles } from "./project-files.js";

/** The application at the root, the project's other ones, its dependencies, and OTP. */
export const SCOPES = ["app", "apps", "deps", "otp"] as const;
export type Scope = (typeof SCOPES)[number];

export function scopeOfOwn(projectFiles: ProjectFiles, path: string): Scope {
  return projectFiles.factsAt(path).home === projectFiles.root ? "app" : "apps";
}

/** The name and the folder of each application in one of the two outer scopes. Throws a `UserError` if one is not on disk. */
export function librariesIn(
  projectFiles: ProjectFiles,
  scope: "deps" | "otp",
): [name: string, folder: string][] {
  const { library, erlang, units } = projectFiles;
  const own = new Set(units.flatMap(({ application, isBuilt }) => (isBuilt ? application : [])));
  const isInstalled = (folder: string) =>
    erlang.folder !== undefined && isWithin(erlang.folder, folder);
  const others = [...library.applications].filter(([name]) => !own.has(name));
  if (scope === "otp") {
    if (erlang.folder === undefined)
      throw new UserError(
        `the scope otp is not on disk: it needs an erl of OTP ${erlang.oldest} or later on the PATH`,
      );
    return others.filter(([name, folder]) => isInstalled(folder) && isOtpApplication(name));
  }
  const needed = [...projectFiles.dependencies(false)].filter((name) => !isOtpApplication(name));
  const missing = needed.filter((name) => !library.applications.has(name));
  if (missing.length > 0)
    throw new UserError(
      `the scope deps is not on disk: ${missing.join(", ")} ${missing.length === 1 ? "is" : "are"} missing; fetch the dependencies ("rebar3 get-deps" or "make deps")`,
    );
  // A script may have chosen more dependencies than the build files name.
  const isFetched = (folder: string) =>
    /[\\/](deps|_checkouts|default[\\/]lib)[\\/][^\\/]+$/.test(folder) &&
    isWithin(projectFiles.root, folder);
  return others.filter(([name, folder]) => needed.includes(name) || isFetched(folder));
}
