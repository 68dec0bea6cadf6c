/**
 * The questions that finding a project and its configuration puts to the disk. The language server
 * keeps what was made of the answers, and notices a change only in what was asked through here.
 */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";

/** A question about a path. */
export interface Question<Answer> {
  answer(path: string): Answer;
  /** The same for answers that mean the same. */
  describe(answer: NoInfer<Answer>): string | Uint8Array;
  /**
   * When the answer may change, if not just with the path itself: with another file, with the
   * folders above it, with any path that some question is about, or at any time.
   */
  changesWith?: ((path: string) => string) | "wayThere" | "anyPath" | "time";
}

export interface Listener {
  ask<Answer>(question: Question<Answer>, path: string): Answer;
}

let listener: Listener | undefined;

/** Passes this thread's questions to `next` until `work` is done. Calls must not overlap. */
export async function listening<Result>(
  next: Listener,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  if (listener !== undefined) throw new Error("the disk has a listener already");
  listener = next;
  try {
    return await work();
  } finally {
    listener = undefined;
  }
}

export function hasListener(): boolean {
  return listener !== undefined;
}

export function asking<Answer>(question: Question<Answer>): (path: string) => Answer {
  return (path) => (listener ? listener.ask(question, path) : question.answer(path));
}

export const exists = asking({ answer: (path) => existsSync(path), describe: String });

export const kindOf = asking({
  answer(path) {
    if (!existsSync(path)) return undefined;
    const stats = statSync(path);
    return stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other";
  },
  describe: String,
});

/** This and the next four throw as Node.js does. */
export const bytesIn = asking({ answer: (path) => readFileSync(path), describe: (bytes) => bytes });

export const textIn = asking({ answer: (path) => readFileSync(path, "utf8"), describe: String });

export const entriesIn = asking({
  answer: (folder) => readdirSync(folder, { withFileTypes: true }),
  describe: (entries) =>
    entries
      .map((each) => `${each.name}/${each.isDirectory()}/${each.isSymbolicLink()}`)
      .sort()
      .join("\0"),
});

/** With `recursive`, also those below it, through each link that does not lead back up. */
export function namesOf(
  folder: string,
  recursive: boolean,
  above: readonly string[] = [],
): string[] {
  const entries = entriesIn(folder);
  if (!recursive) return entries.map(({ name }) => name);
  const way = [...above, followLinks(folder)];
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    const isFolder =
      entry.isDirectory() ||
      (entry.isSymbolicLink() && kindOf(path) === "folder" && !way.includes(followLinks(path)));
    const below = isFolder ? namesOf(path, true, way) : [];
    return [entry.name, ...below.map((name) => join(entry.name, name))];
  });
}

export const followLinks = asking({
  answer: (path) => realpathSync.native(path),
  describe: String,
  // A folder that is moved, and leaves a link behind, changes nothing in the files below it.
  changesWith: "wayThere",
});

/** Has the listener hear of a folder and of each below it, through links too. Never throws. */
export function listTree(folder: string, linked = new Set<string>()): void {
  try {
    for (const entry of entriesIn(folder)) {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() && kindOf(path) === "folder" && followLinks(path);
      if (entry.isDirectory()) listTree(path, linked);
      else if (target && !linked.has(target)) listTree(target, linked.add(target));
    }
  } catch {
    // The listener has heard of the failure.
  }
}

/** Names a path that another program reads, for the questions that change with any path. */
export const mention = asking({ answer: () => {}, describe: String });
