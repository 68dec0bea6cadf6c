/** Which project a path is linted in. That depends on the disk alone, and not on the paths that are named. */
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { exists } from "../system/disk.js";
import { trackedFiles } from "../system/gitignore.js";
import { foldersInRepository, isFolder, isWithin, realPathOf } from "../system/paths.js";
import { reachedFrom, walkFolder } from "../system/walk-folder.js";
import { hasBuildFile, hasBuildScript } from "./build-file.js";
import { placesOfSources } from "./links.js";
import { projectRootOf, SOURCE } from "./root.js";
import { namesIn, readText } from "./term-files.js";

/** Outside a repository: how far above an application its project's build file may be. */
const MOST_LEVELS = 3;

/** What a folder without a build file holds, if its projects have nothing to do with each other. */
interface Collection {
  roots: string[];
  /** The sources that are in none of them, such as escripts. */
  strays: string[];
}

/** It remembers what it has seen of the disk, so one serves one run. */
export class Projects {
  rootOf(path: string): string {
    const real = realPathOf(path);
    return this.rootOfFolder(isFolder(real) ? real : dirname(real));
  }

  /** Those of all the projects with a file in or below a folder. `folder` is a real path. */
  rootsIn(folder: string): string[] {
    const root = this.rootOfFolder(folder);
    const collection = hasBuildFile(root) ? undefined : this.collectionIn(root);
    const below = collection?.roots.filter((each) => isWithin(folder, each)) ?? [];
    const hasStrays = collection?.strays.some((path) => isWithin(folder, path));
    return hasStrays || below.length === 0 ? [...below, root] : below;
  }

  /** The projects below `root` that are linted on their own. */
  apartFrom(root: string): string[] {
    return hasBuildFile(root) ? [] : (this.collectionIn(root)?.roots ?? []);
  }

  private readonly rootOfFolder = memoized((folder: string) => this.widest(projectRootOf(folder)));

  private readonly widest = memoized((nearest: string): string => {
    const top = topOf(nearest);
    if (top === nearest || !this.isSearchedFrom(top, nearest)) return nearest;
    if (hasBuildFile(top)) return top;
    return this.collectionIn(top)?.roots.find((root) => isWithin(root, nearest)) ?? top;
  });

  /** False for a dependency, for what git ignores, and for a build tool's copies. */
  private isSearchedFrom(top: string, folder: string): boolean {
    const isFetched = foldersInRepository(folder).some(
      (each) =>
        each !== top &&
        isWithin(top, each) &&
        basename(dirname(each)) === "deps" &&
        hasBuildFile(dirname(dirname(each))) &&
        !trackedFiles(each)?.size,
    );
    return !isFetched && this.searchOf(top)(join(folder, "rebar.config"));
  }

  private readonly searchOf = memoized(reachedFrom);

  /** Nothing if the folder is one project: it builds an application of its own, or its parts share files. */
  private readonly collectionIn = memoized((top: string): Collection | undefined => {
    // The run that reads this folder reports what cannot be read.
    const paths = walkFolder(top, () => {});
    const partOf = memoized((folder: string): string => {
      if (folder === top || !isWithin(top, folder)) return top;
      const outer = partOf(dirname(folder));
      return outer === top && hasBuildFile(folder) ? folder : outer;
    });
    const sources = paths.filter((path) => SOURCE.test(path));
    const byPart = indexBy(sources, (path) => [partOf(dirname(path))]);
    const strays = byPart.get(top) ?? [];
    const roots = [...byPart.keys()].filter((part) => part !== top);
    const isInApplication = (path: string) => relative(top, path).split(sep).includes("src");
    if (roots.length === 0 || (hasBuildScript(top) && strays.some(isInApplication)))
      return undefined;
    return sharesFiles(top, paths, partOf) ? undefined : { roots, strays };
  });
}

/** Whether a file in one part is linked into another, or may be included by one there. */
function sharesFiles(top: string, paths: string[], partOf: (folder: string) => string): boolean {
  const places = placesOfSources(top, paths);
  if ([...places.values()].some((folders) => new Set(folders.map(partOf)).size > 1)) return true;
  const byName = indexBy(places.keys(), (path) => [basename(path)]);
  const readers = paths.filter((path) => SOURCE.test(path) || /\.(exs?|lfe)$/.test(path));
  const parts = new Set(readers.map((path) => partOf(dirname(path))));
  if (parts.size === 1) return false;
  return readers.some((path) => {
    const part = partOf(dirname(path));
    const isForeign = (file: string) => partOf(dirname(file)) !== part;
    return [...readText(path).matchAll(/"([^"\n]+\.[eh]rl)"/g)].some(([, name]) => {
      const namesakes = byName.get(basename(name)) ?? [];
      const tail = join(sep, name.replace(/^(\.\.?\/|\$\w+\/)+/, ""));
      const exact = namesakes.filter((each) => each === resolve(dirname(path), name));
      const fitting = namesakes.filter((each) => each.endsWith(tail));
      const meant = [exact, fitting, namesakes].find(({ length }) => length > 0);
      return !!meant?.every(isForeign);
    });
  });
}

/** The top of the repository. Outside one, the last folder in a chain of build files. */
function topOf(root: string): string {
  // These hold much that is no project, whatever lies about in them.
  const shared = [homedir(), tmpdir()].map(realPathOf);
  const all = foldersInRepository(root);
  const end = all.findIndex((folder) => shared.includes(folder) || dirname(folder) === folder);
  const above = end < 0 ? all : all.slice(0, Math.max(end, 1));
  const last = above[above.length - 1];
  if (exists(join(last, ".git"))) return last;
  const builder = above
    .slice(1, 1 + MOST_LEVELS)
    .find((folder) => hasBuildFile(folder) || hasBuildScript(folder));
  if (builder !== undefined) return topOf(builder);
  const [, parent] = above;
  const isApplication = (folder: string) =>
    namesIn(join(folder, "src")).some((name) => SOURCE.test(name));
  // Applications side by side find each other's headers.
  const hasSiblings =
    parent !== undefined &&
    !hasBuildFile(root) &&
    isApplication(root) &&
    namesIn(parent).some((name) => name !== basename(root) && isApplication(join(parent, name)));
  return hasSiblings ? topOf(parent) : root;
}
