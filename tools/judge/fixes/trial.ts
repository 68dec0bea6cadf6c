/** Has Platen fix a batch of projects, and Erlang compare each with what it was. */
import { execFile } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../otp.js";
import { PLAIN_ENVIRONMENT } from "../../project.js";
import { DEPENDENCIES, filesOf, type Project, switchesOf, writeFiles } from "./generate.js";

export interface Question {
  before: string;
  after: string;
  dependencies: string;
  modules: string[];
  switches: string[];
  hasOldAtoms: boolean;
}

export interface Verdict {
  /** How many distinct builds of a module compiled before the fix. */
  compiled: number;
  /** Why some build did not. */
  refusal?: string;
  difference?: { defined: string[]; sort: string; detail: string };
}

export interface Trial extends Verdict {
  project: Project;
  /** The new text of each file that changed. */
  changes: Record<string, string>;
}

export interface Bench {
  /** Platen, as a program and its first arguments. */
  platen: readonly string[];
  /** With OTP 29 first. */
  PATH: string;
  compare(questions: readonly Question[]): Promise<Verdict[]>;
}

export type Counts = Map<string, number>;

export function count(counts: Counts, key: string, more = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + more);
}

/** The trials are in the order of the projects. What each rule has mended is added to `mended`. */
export async function tryAll(
  projects: readonly Project[],
  bench: Bench,
  mended: Counts = new Map(),
): Promise<Trial[]> {
  const folder = scratchFolder();
  const files = projects.map(filesOf);
  const crashes = new Map<number, string>();

  /** A crash takes the whole command with it, so the projects are then halved to find the cause. */
  async function fix(command: string, places: number[]): Promise<void> {
    for (const at of places) writeFiles(join(folder, `${at}`), files[at]);
    const args = [...command.split(" "), "--no-cache", "--jobs=1", ...places.map(String)];
    const summary = await summaryOf(args, folder, bench);
    if (/^Fully checked: /m.test(summary)) {
      for (const [, rule, number] of summary.matchAll(/^ {2}(\w+): (\d+) mended/gm))
        count(mended, rule, Number(number));
    } else if (places.length === 1) crashes.set(places[0], summary);
    else {
      await fix(command, places.slice(0, places.length >> 1));
      await fix(command, places.slice(places.length >> 1));
    }
  }

  for (const command of new Set(projects.map(({ command }) => command))) {
    await fix(
      command,
      projects.flatMap((project, at) => (project.command === command ? at : [])),
    );
  }
  const changes = files.map((each, at) => changesIn(join(folder, `${at}`), each));
  const questions = projects.map((project, at): Question => {
    const [before, after] = [join(folder, `${at}.before`), join(folder, `${at}`)];
    const isChanged = Object.keys(changes[at]).length > 0;
    if (isChanged) writeFiles(before, files[at]);
    return {
      before: isChanged ? before : after,
      after,
      dependencies: DEPENDENCIES,
      modules: Object.keys(files[at]).filter((path) => path.endsWith(".erl")),
      switches: switchesOf(project),
      hasOldAtoms: project.pieces.some(({ hasOldAtoms }) => hasOldAtoms),
    };
  });
  const verdicts = await bench.compare(questions);
  rmSync(folder, { recursive: true });
  return verdicts.map((verdict, at) => {
    const detail = crashes.get(at);
    const crash = detail !== undefined && { difference: { defined: [], sort: "crash", detail } };
    return { ...verdict, ...crash, project: projects[at], changes: changes[at] };
  });
}

function summaryOf(args: string[], cwd: string, { platen, PATH }: Bench): Promise<string> {
  const [program, ...first] = platen;
  const options = { cwd, env: { ...PLAIN_ENVIRONMENT, PATH }, maxBuffer: Infinity };
  return new Promise((resolve, reject) => {
    execFile(program, [...first, ...args], options, (error, _, stderr) =>
      typeof error?.code === "string" ? reject(error) : resolve(stderr),
    );
  });
}

function changesIn(folder: string, files: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(files).flatMap(([path, old]) => {
      const file = join(folder, path);
      const text = existsSync(file) ? readFileSync(file, "utf8") : "";
      return text === old ? [] : [[path, text]];
    }),
  );
}
