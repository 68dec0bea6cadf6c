/** Where a build sees a source. Through links to files or to folders, that may be in several places. */
import { dirname, join, relative } from "node:path";
import { addTo, reachable } from "../../common/collections.js";
import { entriesIn } from "../system/disk.js";
import { isFolder, isWithin, realPathOf } from "../system/paths.js";
import { SOURCE } from "./root.js";

/**
 * By the real path of each source among `paths`: the folders that have it.
 * `paths` are what a search of `root` finds.
 */
export function placesOfSources(root: string, paths: readonly string[]): Map<string, string[]> {
  const places = new Map<string, string[]>();
  for (const path of paths) if (SOURCE.test(path)) addTo(places, realPathOf(path), dirname(path));
  for (const [link, target] of linkedFolders(root, paths)) {
    for (const folders of places.values()) {
      const within = folders.filter((folder) => isWithin(target, folder));
      folders.push(...within.map((folder) => join(link, relative(target, folder))));
    }
  }
  return places;
}

/** Those that put sources into an application, each with where it leads. A search follows none of them. */
function linkedFolders(root: string, paths: readonly string[]): [link: string, target: string][] {
  const ofErlang = paths.filter((path) => SOURCE.test(path) || /\.(app\.src|config)$/.test(path));
  const folders = reachable(
    ofErlang.map((path) => dirname(path)),
    (folder) => (folder === root ? [] : [dirname(folder)]),
  );
  return [...folders]
    .flatMap((folder) =>
      entriesIn(folder).flatMap((entry) =>
        entry.isSymbolicLink() ? join(folder, entry.name) : [],
      ),
    )
    .filter((link) => /(^|[\\/])(src|test)([\\/]|$)/.test(relative(root, link)) && isFolder(link))
    .map((link): [string, string] => [link, realPathOf(link)])
    .filter(([link, target]) => !isWithin(target, link));
}
