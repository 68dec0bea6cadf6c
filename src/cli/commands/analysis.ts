/**
 * The commands that read a whole project. Their choices are written out, since the modules that
 * know them would bring the linter into the bundle of `fmt`.
 */
import type { Command, Flags } from "./declaration.js";
import {
  CACHE_DIR,
  CHANGED,
  CONFIG_FLAGS,
  DEFINE,
  described,
  HELP,
  INCLUDE,
  JOBS,
  QUIET,
  REPORTER,
} from "./shared-flags.js";

export const projectFlags = () =>
  ({
    include: described(INCLUDE, "Look for headers here too; may be repeated"),
    define: described(DEFINE, "Define a macro; may be repeated"),
    config: CONFIG_FLAGS.config,
    "no-config": described(
      CONFIG_FLAGS["no-config"],
      "Read no lint section; the build's own settings still count",
    ),
    "no-cache": { type: "boolean", description: "Neither read nor write the cache" },
    "cache-dir": CACHE_DIR,
    jobs: JOBS,
  }) as const satisfies Flags;

const RULES = { type: "string", placeholder: "RULE,...", multiple: true } as const;
const skip = () => described(RULES, "Leave these rules out");

/** Those that end the help of both `lint` and `upgrade`. */
const findingsFlags = (changed: string) =>
  ({
    "require-complete": {
      type: "boolean",
      description: "Exit 1 if any part of a module was not checked",
    },
    changed: described(CHANGED, changed),
    ...projectFlags(),
    quiet: described(QUIET, "Leave out the summary"),
    verbose: { type: "boolean", description: "Say what could not be checked, and why" },
    reporter: { ...REPORTER, choices: [...REPORTER.choices, "sarif"] },
    help: HELP,
  }) as const satisfies Flags;

export const lintCommand = () =>
  ({
    name: "lint",
    operands: "[OPTION...] [PATH...]",
    about: `Finds errors, dead code and broken references, in every -ifdef branch, without compiling.
The whole project is read. A PATH, by default the current folder, says which files
to report on. A generated file gets no findings unless it is named.`,
    flags: {
      select: described(RULES, 'Run only these rules; "all" is every rule'),
      extend: described(RULES, "Run these rules beside the others"),
      skip: skip(),
      explain: {
        type: "string",
        placeholder: "RULE",
        description: "Say what a rule finds, with an example",
      },
      fix: { type: "boolean", description: "Apply the safe fixes, such as deleting dead code" },
      diff: { type: "boolean", description: "Show what --fix would change, and write nothing" },
      "unsafe-fixes": {
        type: "boolean",
        description: "With either, also apply the fixes that may change behaviour",
      },
      "update-baseline": {
        type: "boolean",
        description:
          "Accept today's findings in .platen-baseline.json, so that only new ones count",
      },
      "no-baseline": {
        type: "boolean",
        description: "Report, and with --fix mend, the findings in that file too",
      },
      "fail-on": { type: "string", placeholder: "SEVERITY", choices: ["warning", "error"] },
      staged: {
        type: "boolean",
        description: "Report only on staged files; without --fix, on their staged text",
      },
      ...findingsFlags("Report only on files changed since the branch left REF (default HEAD)"),
    },
    notes: `With --fail-on error, warnings are reported and do not change the exit code.

Exit codes:
  0  No findings, but for those in the baseline
  1  Findings, --diff has something to fix, or --require-complete is not met
  2  An error, such as a form that cannot be parsed; the rest is still checked

Examples:
  platen lint
  platen lint --update-baseline
  platen lint --select unused_function,unused_macros --diff
  platen lint --explain unsafe_var`,
  }) as const satisfies Command;

export const upgradeCommand = () =>
  ({
    name: "upgrade",
    operands: "[OPTION...] [PATH...]",
    about: `Rewrites what a newer Erlang/OTP warns about or refuses, such as the old catch, into code
that does the same, and lists what is left for you. It deletes no dead code. The whole
project is read. A PATH, by default the current folder, says which files to change.
A generated file is changed only if it is named.`,
    flags: {
      to: { type: "string", placeholder: "RELEASE", choices: ["25", "26", "27", "28", "29"] },
      diff: { type: "boolean", description: "Show the changes as a patch, and write nothing" },
      "unsafe-fixes": {
        type: "boolean",
        description: "Also apply the fixes that may change behaviour, and say what they assume",
      },
      select: described(RULES, "Run only these rules"),
      skip: skip(),
      ...findingsFlags("Only files changed since the branch left REF (default HEAD)"),
    },
    notes: `Without --to, the release is 29. "platen lint --explain RULE" says what a rule does.

Exit codes:
  0  Nothing is left
  1  Something is left for you, or --diff has something to change
  2  An error, such as a form that cannot be parsed; the other files are still upgraded

Examples:
  platen upgrade --diff
  platen upgrade
  platen upgrade --to 28 src/`,
  }) as const satisfies Command;

export const xrefCommand = () =>
  ({
    name: "xref",
    actions: ["callers", "callees", "graph", "query"],
    operands: "[OPTION...] [ARGUMENT]",
    about: `Answers questions about the calls in the current folder's project, in every -ifdef branch.

  callers NAME    List the calls to NAME: module:function/arity, module:function, a module,
                  or an application. Where both have one name, module:_ is the module
  callees NAME    List the calls that NAME makes
  graph [NAME]    Show who depends on whom, whole or round one module or application
  query QUERY     Answer a query in the language of OTP's xref, or one of its analyses,
                  such as {module_use, shop}`,
    flags: {
      level: { type: "string", placeholder: "NAME", choices: ["module", "application"] },
      cycles: {
        type: "boolean",
        description: "With graph: the groups that call each other, and where",
      },
      scope: {
        type: "string",
        placeholder: "NAME",
        choices: ["app", "apps", "deps", "otp"],
        multiple: true,
      },
      ...projectFlags(),
      reporter: { ...REPORTER, choices: ["text", "json", "dot", "mermaid"] },
      help: HELP,
    },
    notes: `--scope says whose code graph and query read, and may be repeated. The default is app and
apps: all the project's own applications. dot and mermaid are for graph.

Examples:
  platen xref callers shop:total/1
  platen xref graph --cycles
  platen xref graph --level application --reporter dot | dot -Tsvg > graph.svg
  platen xref query 'XC | shop'`,
  }) as const satisfies Command;
