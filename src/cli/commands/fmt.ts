import { type Command, inGroup } from "./declaration.js";
import {
  CACHE_DIR,
  CHANGED,
  CONFIG_FLAGS,
  DEFINE,
  described,
  HELP,
  INCLUDE,
  JOBS,
  LAYOUT_FLAGS,
  QUIET,
  REPORTER,
  SINCE,
  STDIN_FILEPATH,
} from "./shared-flags.js";

export const fmtCommand = () =>
  ({
    name: "fmt",
    operands: "[OPTION...] [PATH...]",
    about: `Rewrites Erlang files in place. A PATH is a file, a folder or a glob, and by default
the configured files, or else the current folder. The PATH - reads standard input and
prints the result. A generated file is left out unless it is named.`,
    flags: {
      ...inGroup("What to do", {
        write: { type: "boolean", short: "w", description: "Rewrite the files (the default)" },
        check: {
          type: "boolean",
          short: "c",
          description: "Write nothing; list the files that would change",
        },
        diff: {
          type: "boolean",
          description: "As --check, with a unified diff that git apply takes",
        },
        out: {
          type: "string",
          short: "o",
          placeholder: "DIR",
          description: "Write the results under DIR",
        },
        restore: {
          type: "string",
          placeholder: "REV",
          isValueOptional: true,
          description:
            "Back to the project's style; unedited forms get their exact\ntext from REV (default: the index)",
        },
      }),
      ...inGroup("What to format", {
        changed: described(
          CHANGED,
          "Only files changed or added since the branch left REF (default HEAD)",
        ),
        staged: {
          type: "boolean",
          description: "Only staged files; with --check or --diff, their staged text",
        },
        since: SINCE,
        "no-since": {
          type: "boolean",
          description: "Format every form, whatever since is configured",
        },
        "fetch-since": {
          type: "boolean",
          description: "Fetch that revision if a shallow clone lacks it",
        },
        "exclude-files": {
          type: "string",
          placeholder: "GLOB",
          multiple: true,
          description: "Leave these out; may be repeated",
        },
        "force-exclude": {
          type: "boolean",
          description: "Leave out a named file that a search would leave out, as a hook needs",
        },
        range: {
          type: "string",
          placeholder: "A-B",
          multiple: true,
          description:
            "Only the top-level forms that touch these lines of one file;\nmay be repeated",
        },
        "stdin-filepath": described(
          STDIN_FILEPATH,
          "The name under which standard input is configured and reported",
        ),
      }),
      ...inGroup("The @format comment", {
        "require-pragma": { type: "boolean", description: "Only files that have it" },
        "insert-pragma": { type: "boolean", short: "i", description: "Add it where it is missing" },
        "delete-pragma": { type: "boolean", description: "Only files that have it, and remove it" },
      }),
      ...inGroup("Configuration", CONFIG_FLAGS),
      ...inGroup("Layout, over the configuration", LAYOUT_FLAGS),
      ...inGroup("A second opinion on each change, before it is written", {
        verify: {
          type: "string",
          placeholder: "JUDGE",
          choices: ["erlc", "tree-sitter"],
          multiple: true,
          description: "erlc or tree-sitter; may be given for both",
        },
        include: described(INCLUDE, "For erlc: look for headers here; may be repeated"),
        define: described(DEFINE, "For erlc: define a macro; may be repeated"),
        grammar: {
          type: "string",
          placeholder: "FILE.wasm",
          description: "For tree-sitter: use web-tree-sitter with this grammar",
        },
      }),
      ...inGroup("The cache of files known to be formatted", {
        "no-cache": { type: "boolean", description: "Neither read nor write it" },
        "cache-dir": CACHE_DIR,
      }),
      ...inGroup("Running and reporting", {
        jobs: JOBS,
        quiet: described(QUIET, "Leave out warnings and the summary"),
        verbose: {
          type: "boolean",
          description: "Say what became of every file, and which lines stay too wide",
        },
        reporter: REPORTER,
        help: HELP,
      }),
      ...inGroup("For work on Platen itself, with one file", {
        "print-document": {
          type: "boolean",
          description: "Print the document that the layout rules build",
        },
        "print-comments": { type: "boolean", description: "Print where each comment is placed" },
      }),
    },
    notes: `Exit codes:
  0  Done; under --check, nothing would change
  1  --check or --diff found a file that would change
  2  An error; the other files are still done

Examples:
  platen fmt src include rebar.config
  platen fmt --check 'apps/*/{src,test}/*.erl'
  platen fmt --changed=origin/main --diff
  platen fmt --paper 80 --range 10-40 src/shop.erl
  platen fmt - < src/shop.erl`,
  }) as const satisfies Command;
