/** The text that git has or would store for files, which is what CI will check. */
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { installedProfile } from "../host/config/installed-profile.js";
import { RUN_SCRIPTS } from "../host/config/script-file.js";
import { runGit, workTreeOf } from "../host/system/git.js";
import { slashedRelative } from "../host/system/paths.js";
import { baseVersions, INDEX } from "../run/select/revisions.js";
import { isFoundBySearch } from "../syntax/source/kind.js";
import { DisplacedAttribute } from "./displaced-attribute.js";
import { filterKeepsToFiles } from "./install.js";
import { namesOtherFilter } from "./other-drivers.js";
import { ProfileFilter } from "./profile-filter.js";

/**
 * For each file in a clone with a profile, the text that `git add` would store. Nothing for any
 * other file, one that cannot be read, or one that another filter may have encrypted.
 */
export function storedTexts(
  files: readonly { realPath: string; content?: Uint8Array }[],
  onWarning: (message: string) => void,
): (Uint8Array | undefined)[] {
  const indexed = baseVersions(
    files.map(({ realPath }) => realPath),
    INDEX,
  );
  const clones = new Map<string, Clone>();
  return files.map(({ realPath, content }, at) => {
    const root = workTreeOf(dirname(realPath));
    if (root === undefined || installedProfile(root) === undefined) return undefined;
    const clone = clones.get(root) ?? openClone(root, onWarning);
    clones.set(root, clone);
    const name = slashedRelative(root, realPath);
    if (!isFoundBySearch(name) || namesOtherFilter(clone.displaced.of(name))) return undefined;
    const isUntouched = !content && indexed[at].length === 1 && !clone.touched.has(name);
    if (isUntouched) return indexed[at][0];
    try {
      return clone.filter.storedText(name, content ?? readFileSync(realPath), indexed[at]);
    } catch {
      // The job itself will report it.
      return undefined;
    }
  });
}

interface Clone {
  filter: ProfileFilter;
  displaced: DisplacedAttribute;
  /** The tracked files that may differ from the index. */
  touched: Set<string>;
}

function openClone(root: string, onWarning: (message: string) => void): Clone {
  const names = `${runGit(root, ["diff-files", "-z", "--name-only"])}`.split("\0");
  const filter = new ProfileFilter({
    root,
    keepsToFiles: filterKeepsToFiles(root),
    scripts: RUN_SCRIPTS,
    onWarning,
  });
  return { filter, displaced: new DisplacedAttribute(root, "filter"), touched: new Set(names) };
}
