/** Tries a range of generated projects, and shrinks those that a fix has changed the meaning of. */
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { createPatch } from "diff";
import { filesOf, generate, type Project } from "./generate.js";
import { type Bench, type Counts, count, type Trial, tryAll } from "./trial.js";

export interface Plan extends Omit<Bench, "compare"> {
  seed: number;
  from: number;
  projects: number;
  jobs: number;
  watch?(findings: Findings): void;
}

export interface Findings {
  tried: number;
  compiled: number;
  /** Of those that compiled. */
  changed: number;
  mended: Counts;
  /** Why projects did not compile in any build, before the fix. */
  refusals: Counts;
  /** Shrunk, in the order of their numbers. */
  failures: Trial[];
}

/** The rules whose fixes can be safe. */
const RULES_WITH_SAFE_FIXES = [
  "bif_clash",
  "deprecated_catch",
  "export_var_subexpr",
  "keywords",
  "match_alias_pats",
  "match_float_zero",
  "obsolete_bool_op",
  "obsolete_guard",
  "redefined_builtin_type",
  "replaced_function_calls",
  "unused_function",
  "unused_import",
  "unused_includes",
  "unused_macros",
  "unused_record",
  "unused_type",
];

/** Enough to pay for starting Platen and warming it up. */
const BATCH = 1000;

export async function run(plan: Plan): Promise<Findings> {
  const { seed, from, projects, jobs } = plan;
  const findings: Findings = {
    tried: 0,
    compiled: 0,
    changed: 0,
    mended: new Map(),
    refusals: new Map(),
    failures: [],
  };
  const size = Math.min(BATCH, Math.ceil(projects / jobs));
  let taken = 0;
  async function work(bench: Bench): Promise<void> {
    while (taken < projects) {
      const [first, length] = [from + taken, Math.min(size, projects - taken)];
      taken += length;
      const batch = Array.from({ length }, (_, at) => generate(seed, first + at));
      const trials = await tryAll(batch, bench, findings.mended);
      const failures = trials.filter(({ difference }) => difference);
      findings.failures.push(...(await shrunk(failures, bench)));
      for (const { compiled, changes, refusal = "" } of trials) {
        findings.tried++;
        if (compiled === 0) count(findings.refusals, /\w+/.exec(refusal)?.[0] ?? refusal);
        else findings.compiled++;
        if (compiled > 0 && Object.keys(changes).length > 0) findings.changed++;
      }
      plan.watch?.(findings);
    }
  }
  await Promise.all(Array.from({ length: jobs }, () => withErlang(plan, work)));
  findings.failures.sort((one, other) => one.project.index - other.project.index);
  return findings;
}

async function withErlang(plan: Plan, use: (bench: Bench) => Promise<void>): Promise<void> {
  const erlang = spawn("escript", [join(import.meta.dirname, "compare.escript")], {
    env: { ...process.env, PATH: plan.PATH },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const answers = createInterface(erlang.stdout)[Symbol.asyncIterator]();
  try {
    await use({
      ...plan,
      async compare(questions) {
        erlang.stdin.write(`${JSON.stringify(questions)}\n`);
        const { done, value } = await answers.next();
        if (done || !value.startsWith("["))
          throw new Error(`compare.escript has stopped: ${value}`);
        return JSON.parse(value);
      },
    });
  } finally {
    erlang.stdin.end();
  }
}

/** Each failure with as few pieces as still fail: one alone, or else all that cannot be dropped. */
async function shrunk(failures: Trial[], bench: Bench): Promise<Trial[]> {
  const narrowed = async (trials: Trial[], smaller: (project: Project) => Project[]) => {
    const candidates = trials.flatMap(({ project }) => smaller(project));
    const failing = (await tryAll(candidates, bench)).filter(({ difference }) => difference);
    return trials.map(
      (trial) => failing.find(({ project }) => project.index === trial.project.index) ?? trial,
    );
  };
  const alone = (project: Project) =>
    project.pieces.length > 1 ? project.pieces.map((each) => ({ ...project, pieces: [each] })) : [];
  const withOneLess = (project: Project) =>
    project.pieces.length > 2
      ? project.pieces.map((_, at) => ({ ...project, pieces: project.pieces.toSpliced(at, 1) }))
      : [];
  const bare = ({ pieces: [first, ...others], ...project }: Project) =>
    first.bare && others.length === 0 ? [{ ...project, pieces: [first.bare] }] : [];
  let trials = failures;
  for (const smaller of [alone, withOneLess, bare]) trials = await narrowed(trials, smaller);
  return trials;
}

/** Leaves out the rules whose findings only go away with the code that another rule deletes. */
export function fixesApplied({ mended }: Findings): Counts {
  return new Map([...mended].filter(([rule]) => RULES_WITH_SAFE_FIXES.includes(rule)));
}

export function unexercisedRules({ mended }: Findings): string[] {
  return RULES_WITH_SAFE_FIXES.filter((rule) => !mended.has(rule));
}

export function kindOf({ project }: Trial): string {
  return project.pieces
    .map(({ kind }) => kind)
    .sort()
    .join(" + ");
}

/** The difference, the project's code, and what the fix did to it. */
export function describe(trial: Trial): string {
  const { project, difference, changes } = trial;
  const flags = difference?.defined.map((name) => ` -D${name}=2`).join("");
  const sources = Object.entries(filesOf(project)).filter(([path]) => /\.[eh]rl$/.test(path));
  return [
    `Project ${project.index}: ${kindOf(trial)}`,
    `After platen ${project.command}, with erlc${flags}: ${difference?.sort}: ${difference?.detail}`,
    ...sources.map(([path, text]) => {
      if (!(path in changes)) return `=== ${path}\n${text.trimEnd()}`;
      const patch = createPatch(path, text, changes[path], "", "", { context: text.length });
      return `=== ${path}\n${patch.slice(patch.indexOf("@@")).trimEnd()}`;
    }),
  ].join("\n");
}
