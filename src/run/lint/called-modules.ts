/** Lets the analysis of one module read the modules that it calls, and keeps track of which it has read. */
import type { Module, ModuleHost } from "../../analysis/module/module.js";
import { moduleNameOf } from "../../analysis/preprocess/source-file.js";
import { indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { isOtpApplication, otpApplicationOf } from "../../host/otp/otp-table.js";
import type { Unit } from "../../host/project/project-files.js";
import type { Setup } from "../../host/project/setup.js";
import { digestOf } from "../cache/entries.js";

export type Task = Pick<Unit, "path" | "linkedInto" | "size" | "setup">;

/** `"either"` where OTP has a module of the name too, since the code path then decides which one runs. */
export type Callable = Task | "either";

/** What a report has taken from other modules. `Content` says what one of them held. */
export interface Consulted<Content> {
  /** A digest of which modules there are, and of how each is compiled. */
  project: string;
  contents: [name: string, content: Content][];
}

type Modules = NonNullable<ModuleHost["modules"]>;

/** Each costs about a megabyte, and saves reading it again for its next caller. */
const MOST_KEPT = 16;

/** By name, those that a call surely reaches: the build compiles them, and they have no namesake. */
export function callableModules(units: readonly Unit[]): Map<string, Callable> {
  const modules = units.filter(({ path }) => /\.[exy]rl$/.test(path));
  const callable = new Map<string, Callable>();
  for (const [name, namesakes] of indexBy(modules, ({ path }) => [moduleNameOf(path)])) {
    // The runtime has its built-ins whatever the source says, in OTP's own tree too.
    if (name === "erlang") continue;
    const [{ path, linkedInto, size, setup, isBuilt }] = namesakes;
    const home = otpApplicationOf(name);
    if (home && namesakes.some((each) => each.isBuilt && !isOtpApplication(each.application)))
      callable.set(name, "either");
    else if (isBuilt && path.endsWith(".erl") && namesakes.length === 1)
      callable.set(name, { path, linkedInto, size, setup });
  }
  return callable;
}

export class CalledModules<Content> {
  /** The most recently used come last. */
  private readonly kept = new Map<string, { module?: Module; content: Content }>();

  /** `open` never throws. The module that it makes must have `modules` for its host's. */
  constructor(
    private readonly tasks: ReadonlyMap<string, Callable>,
    private readonly open: (task: Task, modules: Modules) => { module?: Module; content: Content },
  ) {}

  /** For the host of one module. `consulted` tells what that has asked so far, if anything. */
  watch(): { modules: Modules; consulted(): Consulted<Content> | undefined } {
    const contents = new Map<string, Content>();
    let hasAsked = false;
    return {
      modules: {
        has: (name) => {
          hasAsked = true;
          return this.tasks.has(name);
        },
        rivalsOtp: (name) => {
          hasAsked = true;
          return this.tasks.get(name) === "either";
        },
        read: (name) => {
          const opened = this.opened(name);
          if (opened) contents.set(name, opened.content);
          return opened?.module;
        },
      },
      consulted: () =>
        hasAsked && this.tasks.size > 0
          ? { project: this.describe(), contents: [...contents] }
          : undefined,
    };
  }

  /** A run that follows no calls uses nothing that rests on them. */
  isCurrent(
    consulted: Consulted<Content> | undefined,
    hasContent: (content: Content, task: Task) => boolean,
  ): boolean {
    if (consulted === undefined || this.tasks.size === 0) return true;
    return (
      consulted.project === this.describe() &&
      consulted.contents.every(([name, content]) =>
        hasContent(content, this.tasks.get(name) as Task),
      )
    );
  }

  private opened(name: string) {
    const task = this.tasks.get(name);
    if (task === undefined || task === "either") return undefined;
    // The search that starts in the caller reads all further modules through the caller's host.
    const modules = { ...this.watch().modules, read: () => undefined };
    const opened = this.kept.get(name) ?? this.open(task, modules);
    this.kept.delete(name);
    this.kept.set(name, opened);
    if (this.kept.size > MOST_KEPT) this.kept.delete(this.kept.keys().next().value as string);
    return opened;
  }

  private readonly describe = memoized<void, string>(() => {
    const describeSetup = memoized((setup: Setup) => digestOf(JSON.stringify(setup)));
    const places = Array.from(this.tasks, ([name, task]) =>
      task === "either" ? name : task.path + describeSetup(task.setup),
    );
    return digestOf(places.join("\0")).slice(0, 32);
  });
}
