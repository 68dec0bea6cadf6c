/** Hands a file to the filter or the merge driver that git would have run in place of ours. */
import { equalBytes } from "../common/byte-buffer.js";
import { describeError, UserError } from "../host/system/errors.js";
import { gitAnswer, tryGit } from "../host/system/git.js";
import { load } from "../host/system/packaging.js";
import { INDEX, versionsIn } from "../run/select/revisions.js";
import { DisplacedAttribute } from "./displaced-attribute.js";
import type { Filter, Request } from "./filter-process.js";
import type { Merge } from "./merge-driver.js";
import type { ProfileFilter } from "./profile-filter.js";

/** Of our filter and our driver. */
export const NAME = "platen";

export function namesOtherFilter(value: string): boolean {
  return ![NAME, "set", "unset", "unspecified"].includes(value);
}

/** Ours gets only the files that have no other. One that cannot go where it should is refused. */
export class YieldingFilter implements Filter {
  private readonly displaced: DisplacedAttribute;
  private readonly mentioned = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly own: ProfileFilter,
    private readonly onWarning: (message: string) => void,
  ) {
    this.displaced = new DisplacedAttribute(root, "filter");
  }

  convert({ direction, path, content, tree, isForArchive }: Request): Uint8Array | undefined {
    try {
      const name = this.displaced.of(path, tree);
      if (!namesOtherFilter(name))
        return isForArchive ? content : this.own[direction](path, content);
      const text = direction === "clean" ? this.own.withoutProfile(path, content) : content;
      return this.through(name, direction, path, text);
    } catch (error) {
      this.onWarning(`${path} is refused: ${describeError(error)}`);
      return undefined;
    }
  }

  close(): void {
    this.own.close();
  }

  private through(name: string, direction: string, path: string, content: Uint8Array): Uint8Array {
    const setting = (key: string, ...flags: string[]) =>
      gitAnswer(this.root, ["config", ...flags, `filter.${name}.${key}`]);
    const line = `${JSON.stringify(`/${path.replace(/[*?[\\]/g, "\\$&")}`)} filter=${name}`;
    const wayRound = `add this line at the end of .git/info/attributes: ${line}`;
    const command = setting(direction);
    if (command) {
      const { status, stdout } = runShell(expanded(command, { f: quoted(path) }), content);
      if (status !== 0) throw new UserError(`its filter "${name}" has failed`);
      if (!this.mentioned.has(name))
        this.onWarning(
          `${path} went through its filter "${name}", but git names ours for it. So that the tools of "${name}" find it, ${wayRound}`,
        );
      this.mentioned.add(name);
      return stdout;
    }
    if (setting("process"))
      throw new UserError(`Platen cannot run its filter "${name}"; ${wayRound}`);
    if (setting("required", "--bool") === "true")
      throw new UserError(`its filter "${name}" is required, and has no ${direction} command`);
    // A tool that locks its files has not found this one, and has left the plain text behind.
    const isStored = () =>
      versionsIn(this.root, [path], INDEX)[0].some((each) => equalBytes(each, content));
    if (direction === "clean" && !setting("smudge") && !isStored())
      throw new UserError(
        `its filter "${name}" is not set up. To store the file as it is, ${wayRound}`,
      );
    return content;
  }
}

/** Whether the merge is clean. Nothing if the file has no other driver. */
export function mergeByOtherDriver(merge: Merge): boolean | undefined {
  const { base, ours, theirs, markerSize, path } = merge;
  const value = new DisplacedAttribute(process.cwd(), "merge").of(path);
  const name = value === "unspecified" ? gitAnswer(".", ["config", "merge.default"]) : value;
  if (name === undefined || name === NAME || name === "set") return undefined;
  const command = gitAnswer(".", ["config", `merge.${name}.driver`]);
  if (command) {
    const words = { O: base, A: ours, B: theirs, L: markerSize, P: quoted(path) };
    return runShell(expanded(command, { ...words, ...LABELS })).status === 0;
  }
  if (name === "union")
    return tryGit(".", ["merge-file", "--union", ours, base, theirs]).status === 0;
  // Git keeps ours and calls it a conflict. A name that it does not know gets the usual merge.
  return name === "binary" || name === "unset" ? false : undefined;
}

/** Git has not passed the real ones on. */
const LABELS = { S: "base", X: "ours", Y: "theirs" };

export function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

function expanded(command: string, words: Record<string, string>): string {
  return command.replace(/%(.)/g, (all, letter) => (letter === "%" ? "%" : (words[letter] ?? all)));
}

/** In the folder and the environment that git has given us, as git would run it. */
function runShell(command: string, input?: Uint8Array) {
  const run = load("node:child_process").spawnSync("sh", ["-c", command], {
    input,
    stdio: input ? ["pipe", "pipe", "inherit"] : "inherit",
    maxBuffer: Infinity,
  });
  if (run.status === null) throw new UserError(`cannot run ${command}`);
  return run;
}
