/** The commands that set up or look after a project, a clone, an editor or a shell. */
import { KEEP_TO_FILES } from "../../git/install.js";
import type { Command } from "./declaration.js";
import { CACHE_DIR, CONFIG_FLAGS, described, HELP, LAYOUT_FLAGS, SINCE } from "./shared-flags.js";

export const initCommand = () =>
  ({
    name: "init",
    operands: "[OPTION...]",
    about: `Writes the configuration of the project in the current folder, and says what to do next.
It takes over another formatter's section. Without one, it takes the paper and the indent
from .editorconfig, Elvis's configuration or the code, and the style that changes the
fewest lines. It turns on the linter's rules for the compiler's warnings, and accepts
today's findings in a baseline. It overwrites nothing, and asks only at a terminal.`,
    flags: {
      style: LAYOUT_FLAGS.style,
      paper: described(LAYOUT_FLAGS.paper, "The widest line"),
      indent: described(LAYOUT_FLAGS.indent, "Spaces for each level"),
      since: described(SINCE, "Leave alone the forms that REV has, such as HEAD"),
      "no-lint": { type: "boolean", description: "Set up only the formatter" },
      yes: { type: "boolean", short: "y", description: "Ask nothing" },
      help: HELP,
    },
    notes: `Examples:
  platen init
  platen init --since HEAD --style default`,
  }) as const satisfies Command;

export const configCommand = () =>
  ({
    name: "config",
    operands: "[OPTION...] [FILE]",
    about: `Prints the options in force for a file or in a folder, by default the current one,
and where each came from.`,
    flags: { ...CONFIG_FLAGS, help: HELP },
    notes: `Examples:
  platen config
  platen config --profile narrow src/shop.erl`,
  }) as const satisfies Command;

export const cacheCommand = () =>
  ({
    name: "cache",
    actions: ["stats", "compact", "clear"],
    operands: "[OPTION...]",
    about: `The cache remembers which files are formatted, and what the linter has read.
It keeps itself within bounds.

  stats                     Show its place and its size
  compact                   Drop its history and its old entries now
  clear                     Forget everything`,
    flags: { "cache-dir": CACHE_DIR, help: HELP },
    notes: `Examples:
  platen cache stats
  platen cache clear --cache-dir .platen-cache`,
  }) as const satisfies Command;

export const gitCommand = () =>
  ({
    name: "git",
    actions: ["install", "status", "uninstall"],
    operands: "[OPTION...]",
    about: `Sets up this clone. The settings go under .git.

  install                   Add a profile, the merge driver, or both. With no option, renew
                            what is installed. Runs JavaScript configurations, as git never does
  status                    Say what is installed
  uninstall                 Put everything back; with --merge, remove only the driver`,
    flags: {
      profile: described(
        CONFIG_FLAGS.profile,
        "Show the Erlang files in a personal style, while git goes on\nseeing the project's. Needs a work tree without changes",
      ),
      merge: {
        type: "boolean",
        description: "Format all three versions of a file before merging them",
      },
      [KEEP_TO_FILES]: { type: "boolean", isHidden: true },
      help: HELP,
    },
    notes: `Examples:
  platen git install --profile narrow
  platen git install --merge
  platen git uninstall`,
  }) as const satisfies Command;

export const lspCommand = () =>
  ({
    name: "lsp",
    operands: "[OPTION...]",
    about: `A language server on standard input and output, for an editor to start. It formats
documents and ranges as platen fmt does, and reports syntax errors. The editor's
setting platen.profile is stronger than --profile.`,
    flags: {
      ...CONFIG_FLAGS,
      lint: {
        type: "boolean",
        description: "Also report the linter's findings; so does the setting platen.lint",
      },
      untrusted: {
        type: "boolean",
        description: "Run nothing from the project: no JavaScript configuration, and no git",
      },
      stdio: { type: "boolean", description: "Changes nothing; some editors add it" },
      // The protocol library reads it from `process.argv`.
      clientProcessId: { type: "string", placeholder: "PID", isHidden: true },
      help: HELP,
    },
    notes: `Examples:
  platen lsp
  platen lsp --profile narrow`,
  }) as const satisfies Command;

export const completionsCommand = () =>
  ({
    name: "completions",
    actions: ["bash", "zsh", "fish"],
    about: `Prints a script that completes commands and flags.`,
    flags: { help: HELP },
    notes: `Examples:
  source <(platen completions bash)
  source <(platen completions zsh)
  platen completions fish | source`,
  }) as const satisfies Command;
