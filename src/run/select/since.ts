/** Finds each file's version in the revision that `since` names. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { ConfigError } from "../../host/config/config-file.js";
import type { ResolvedConfig } from "../../host/config/resolver.js";
import { isShallow, objectNamed, runGit, workTreeOf } from "../../host/system/git.js";
import { realPathOf, slashedRelative } from "../../host/system/paths.js";
import { versionsIn } from "./revisions.js";

export interface DatedFile {
  realPath: string;
  since?: string;
  /** By default, what is on disk. */
  content?: Uint8Array;
}

/** A profile restyles every form, since the way back restores the old ones. */
export function sinceOf({
  project,
  profile,
}: Omit<ResolvedConfig, "isIgnored">): string | undefined {
  return profile === undefined ? project?.since : undefined;
}

/** As `earlierVersions`, for one file that need not exist. */
export function earlierVersion(
  path: string,
  since: string | undefined,
  content: Uint8Array | string,
): Uint8Array | undefined {
  if (since === undefined) return undefined;
  const realPath = realPathOf(path);
  return earlierVersions([{ realPath, since, content: Buffer.from(content) }])[0];
}

/**
 * Nothing for a new file, or one without `since`. Throws a `ConfigError` if a revision cannot be
 * read, which with `mayFetch` is after asking the remote for it.
 */
export function earlierVersions(
  files: readonly DatedFile[],
  mayFetch = false,
): (Uint8Array | undefined)[] {
  const found = new Map<DatedFile, Uint8Array | undefined>();
  const groups = new Map<string, { root: string; since: string; members: DatedFile[] }>();
  for (const file of files) {
    const { since, realPath } = file;
    if (since === undefined) continue;
    const root = workTreeOf(dirname(resolve(realPath)));
    if (root === undefined) {
      throw new ConfigError(`since needs git, and ${realPath} is in no repository`);
    }
    const group = groups.get(`${since} ${root}`) ?? { root, since, members: [] };
    groups.set(`${since} ${root}`, group);
    group.members.push(file);
  }
  for (const { root, since, members } of groups.values()) {
    const commit = findCommit(root, since, mayFetch);
    const names = members.map(({ realPath }) => slashedRelative(root, realPath));
    const versions = versionsIn(root, names, commit);
    const moved = members.filter((_, at) => versions[at].length === 0);
    const gone = moved.length === 0 ? [] : goneFiles(root, commit, moved);
    members.forEach((file, at) => {
      found.set(file, versions[at].at(0) ?? mostAlike(file, gone));
    });
  }
  return files.map((file) => found.get(file));
}

function findCommit(root: string, since: string, mayFetch: boolean): string {
  // A clone in CI has no local branch but the one that it builds.
  const commit =
    objectNamed(root, `${since}^{commit}`) ??
    objectNamed(root, `refs/remotes/origin/${since}^{commit}`);
  if (commit !== undefined) return commit;
  if (!isShallow(root))
    throw new ConfigError(`since: this repository has no commit named "${since}"`);
  // A server hands out a single commit only by its full hash, and a shallow clone follows one branch.
  const fetch = /^[0-9a-f]{40,64}$/.test(since)
    ? ["fetch", "--depth=1", "origin", since]
    : ["fetch", "--unshallow", "--tags", "origin", ALL_BRANCHES];
  if (!mayFetch) {
    const advice = `fetch it with: git ${fetch.join(" ").replace(ALL_BRANCHES, '"$&"')}`;
    throw new ConfigError(`since: this shallow clone lacks the commit ${since}; ${advice}`);
  }
  runGit(root, fetch);
  return findCommit(root, since, false);
}

const ALL_BRANCHES = "+refs/heads/*:refs/remotes/origin/*";

interface GoneFile {
  content: Uint8Array;
  lines: Set<string>;
}

/** The files of `commit` that the work tree no longer has, and that `moved` ones may have been. */
function goneFiles(root: string, commit: string, moved: DatedFile[]): GoneFile[] {
  const extensions = new Set(moved.map(({ realPath }) => extname(realPath)));
  const names = `${runGit(root, ["ls-tree", "-r", "-z", "--name-only", commit])}`
    .split("\0")
    .filter((name) => extensions.has(extname(name)) && !existsSync(join(root, name)));
  return versionsIn(root, names, commit)
    .flat()
    .map((content) => ({ content, lines: linesOf(content) }));
}

/**
 * The one that shares the most lines, and at least half of the shorter one's. Git's own search for
 * renames would miss a move that is not staged, and an editor's unsaved text.
 */
function mostAlike({ realPath, content }: DatedFile, gone: GoneFile[]): Uint8Array | undefined {
  if (gone.length === 0) return undefined;
  const own = [...linesOf(content ?? contentOf(realPath))];
  let best: { content?: Uint8Array; shared: number } = { shared: 0 };
  for (const { content, lines } of gone) {
    const shared = own.filter((line) => lines.has(line)).length;
    const isAlike = 2 * shared >= Math.min(own.length, lines.size);
    if (isAlike && shared > best.shared) best = { content, shared };
  }
  return best.content;
}

function contentOf(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch {
    // The job itself will report it.
    return new Uint8Array();
  }
}

function linesOf(content: Uint8Array): Set<string> {
  return new Set(Buffer.from(content).toString("latin1").match(/\S.*/g));
}
