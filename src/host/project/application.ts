/** An application on disk: its name, and the others that it needs. */
import { basename, join } from "node:path";
import { nameOf } from "../../syntax/terms/term.js";
import { exists } from "../system/disk.js";
import { type BuildFile, hasBuildFile } from "./build-file.js";
import { consult, keyOf, listed, namesIn, readText } from "./term-files.js";

const DESCRIPTION = /^(.+)\.app(\.src(\.script|\.in)?)?$/;

/** The name of the application in a folder such as `stdlib-4.2`. */
export function withoutVersion(folder: string): string {
  return basename(folder).replace(/-\d[^/]*$/, "");
}

export function looksLikeApplication(folder: string): boolean {
  return hasBuildFile(folder) || (basename(folder) !== "src" && exists(join(folder, "src", ".")));
}

export function applicationNameIn(folder: string): string {
  const [description] = descriptionsIn(folder);
  return (
    (description && DESCRIPTION.exec(basename(description))?.[1]) ??
    /^PROJECT\s*:?=\s*(\w+)/m.exec(readText(join(folder, "Makefile")))?.[1] ??
    withoutVersion(folder)
  );
}

/** What its build file, its `rebar.lock` and its `.app.src` name, in the default profile. */
export function dependenciesIn({ folder, base }: BuildFile): string[] {
  const [lock] = consult(join(folder, "rebar.lock"));
  // The oldest locks are the bare list, and the others have a version before it.
  const locked = Array.isArray(lock?.term) ? lock.parts : (lock?.parts[1]?.parts ?? []);
  const described = descriptionsIn(folder).flatMap((path) => {
    const properties = consult(path)[0]?.parts[2]?.parts ?? [];
    return ["applications", "included_applications", "optional_applications"]
      .flatMap((key) => listed(properties, key))
      .map(({ term }) => nameOf(term));
  });
  return [...base.dependencies, ...locked.map(keyOf), ...described].filter(Boolean);
}

export function hasDescription(folder: string): boolean {
  return namesIn(folder).some((name) => DESCRIPTION.test(name));
}

function descriptionsIn(folder: string): string[] {
  return ["src", "ebin"].flatMap((part) =>
    namesIn(join(folder, part))
      .filter((name) => DESCRIPTION.test(name))
      .map((name) => join(folder, part, name)),
  );
}
