/** Finds the folder of the project that a path belongs to. */
import { basename, dirname, join } from "node:path";
import { trackedFiles } from "../system/gitignore.js";
import { matchesAny } from "../system/globs.js";
import { foldersInRepository, isFolder, isWithin, realPathOf } from "../system/paths.js";
import { hasBuildFile } from "./build-file.js";
import { consult, keyOf, listed, namesIn } from "./term-files.js";

/** A module, a header, a grammar or an escript. */
export const SOURCE = /\.([ehxy]rl|escript)$/;

/** The nearest: that of the application, or of its umbrella. `Projects` knows what lies round it. */
export function projectRootOf(path: string): string {
  const start = isFolder(path) ? realPathOf(path) : dirname(realPathOf(path));
  const candidates = foldersInRepository(start);
  const part = candidates.find((folder) => /^(src|include|test)$/.test(basename(folder)));
  // A folder of applications, such as `src/project`, is not part of one.
  const isPart =
    part !== undefined &&
    ["src", "include"].some((name) =>
      namesIn(join(part, "..", name)).some((each) => SOURCE.test(each)),
    );
  const root = candidates.find(hasBuildFile) ?? (isPart ? dirname(part) : start);
  const holdsRoot = (folder: string) => isUmbrellaOf(folder, root) || keepsAsItsOwn(folder, root);
  return candidates.find((folder) => folder !== root && holdsRoot(folder)) ?? root;
}

/** Whether the build file in `folder` lists that application among its own. */
export function isUmbrellaOf(folder: string, application: string): boolean {
  if (!isWithin(folder, application) || !hasBuildFile(folder)) return false;
  const terms = consult(join(folder, "rebar.config"));
  const named = listed(terms, "project_app_dirs").map(keyOf);
  const patterns = [
    ...(named.length > 0 ? named : ["apps/*", "lib/*"]),
    ...listed(terms, "sub_dirs").map(keyOf),
  ];
  return matchesAny(
    patterns.filter((each) => each !== "."),
    folder,
  )(application);
}

/** Some projects keep their applications where a build tool looks for dependencies, or under `src`. */
function keepsAsItsOwn(folder: string, application: string): boolean {
  return (
    ["deps", "src"].some((name) => join(folder, name) === dirname(application)) &&
    hasBuildFile(folder) &&
    !!trackedFiles(application)?.size
  );
}
