/**
 * What `filter` or `merge` would be for a file if Platen were not installed. Our lines in
 * `.git/info/attributes` outrank every `.gitattributes`, and git cannot be told to pass over them.
 * So it is asked in a scratch repository that has all the other rules.
 */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { memoized } from "../common/memoized.js";
import { gitAnswer, runGit, runGitAfresh } from "../host/system/git.js";
import { load } from "../host/system/packaging.js";
import { INDEX, versionsIn } from "../run/select/revisions.js";
import { isFoundBySearch } from "../syntax/source/kind.js";
import { attributesOfUser } from "./attributes-file.js";
import { gitDirectoryOf } from "./branch-reach.js";

const RULES = ".gitattributes";

export class DisplacedAttribute {
  /** By the tree that was asked about, and then by path. Each holds only under the rules it came from. */
  private readonly answers = new Map<string, Map<string, { rules: string; value: string }>>();

  constructor(
    private readonly root: string,
    private readonly attribute: "filter" | "merge",
  ) {}

  /**
   * As `git check-attr` spells it: a name, `set`, `unset` or `unspecified`. `tree` is the one that
   * git checks the file out of. Throws a `UserError`.
   */
  of(path: string, tree = INDEX): string {
    const rules = JSON.stringify(rulesFilesOf(path).map((file) => this.rulesIn(file, tree)));
    const known = this.answers.get(tree)?.get(path);
    if (known?.rules === rules) return known.value;
    // The first question is asked for all files, since git mostly goes on to many.
    const others = this.answers.has(tree) ? [] : this.listing(tree).paths.filter(isFoundBySearch);
    return this.ask([path, ...others], tree)[0];
  }

  private ask(paths: readonly string[], tree: string): string[] {
    const texts = memoized((file: string) => this.rulesIn(file, tree));
    const files = new Map([[".git/info/attributes", attributesOfUser(gitDirectoryOf(this.root))]]);
    for (const file of paths.flatMap(rulesFilesOf)) files.set(file, texts(file));
    const values = this.checkAmong(files, paths);
    const answers = this.answers.get(tree) ?? new Map();
    this.answers.set(tree, answers);
    for (const [at, path] of paths.entries())
      answers.set(path, {
        rules: JSON.stringify(rulesFilesOf(path).map(texts)),
        value: values[at],
      });
    return values;
  }

  private checkAmong(files: ReadonlyMap<string, string>, paths: readonly string[]): string[] {
    const scratch = mkdtempSync(join(load("node:os").tmpdir(), "platen-attributes-"));
    const put = (name: string, text: string) => {
      mkdirSync(dirname(join(scratch, name)), { recursive: true });
      writeFileSync(join(scratch, name), text, "latin1");
    };
    try {
      put(".git/HEAD", "ref: refs/heads/main\n");
      for (const folder of ["objects", "refs"]) mkdirSync(join(scratch, ".git", folder));
      for (const [name, text] of files) if (text !== "") put(name, text);
      const args = [...this.settings(), "check-attr", "-z", "--stdin", this.attribute];
      const input = paths.map((path) => `${path}\0`).join("");
      const fields = `${runGitAfresh(scratch, args, input)}`.split("\0");
      return paths.map((_, at) => fields[3 * at + 2]);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  /** Those of the clone that decide which rules there are, and what they match. */
  private readonly settings = memoized<void, string[]>(() => {
    const file = gitAnswer(this.root, ["config", "--path", "core.attributesFile"]);
    const ignoresCase = gitAnswer(this.root, ["config", "--bool", "core.ignoreCase"]) ?? "false";
    return [
      ...(file ? ["-c", `core.attributesFile=${resolve(this.root, file)}`] : []),
      ...["-c", `core.ignoreCase=${ignoresCase}`],
    ];
  });

  /** As for git, the work tree comes first, except in a checkout. It may change while git runs. */
  private rulesIn(file: string, tree: string): string {
    const stored = this.listing(tree).rules.get(file);
    if (tree !== INDEX && stored !== undefined) return stored;
    try {
      return readFileSync(join(this.root, file), "latin1");
    } catch {
      return stored ?? "";
    }
  }

  private readonly listing = memoized((tree: string) => {
    const args = tree === INDEX ? ["ls-files", "-z"] : ["ls-tree", "-r", "-z", "--name-only", tree];
    const paths = `${runGit(this.root, args)}`.split("\0");
    const files = paths.filter((path) => posix.basename(path) === RULES);
    const versions = files.length > 0 ? versionsIn(this.root, files, tree) : [];
    const textOf = (at: number) => Buffer.from(versions[at].at(-1) ?? []).toString("latin1");
    return { paths, rules: new Map(files.map((file, at) => [file, textOf(at)])) };
  });
}

function rulesFilesOf(path: string): string[] {
  const steps = path.split("/");
  return steps.map((_, depth) => [...steps.slice(0, depth), RULES].join("/"));
}
