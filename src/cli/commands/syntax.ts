/** The commands that compare, parse and print programs. */
import { type Command, inGroup } from "./declaration.js";
import { CONFIG_FLAGS, described, HELP, LAYOUT_FLAGS, STDIN_FILEPATH } from "./shared-flags.js";

export const equivCommand = () =>
  ({
    name: "equiv",
    operands: "A B",
    about: `Says whether two files, or two folders, hold the same program with the same comments.
Prints the first difference in each file that has one.`,
    flags: { help: HELP },
    notes: `Exit codes:
  0  The same
  1  Different
  2  An error

Examples:
  platen equiv old/shop.erl src/shop.erl
  platen fmt src --out /tmp/formatted && platen equiv src /tmp/formatted/src`,
  }) as const satisfies Command;

export const parseCommand = () =>
  ({
    name: "parse",
    operands: "[OPTION...] FILE",
    about: `Prints the syntax tree as JSON. The FILE - is standard input. After a syntax error
the tree is still printed, and the exit code is 2.`,
    flags: {
      "stdin-filepath": described(
        STDIN_FILEPATH,
        "The name that tells what kind of file standard input is",
      ),
      help: HELP,
    },
    notes: `Examples:
  platen parse src/shop.erl | jq '.forms[].type'`,
  }) as const satisfies Command;

export const printCommand = () =>
  ({
    name: "print",
    operands: "[OPTION...] FILE",
    about: `Prints formatted source from a .beam with debug information, from abstract forms
written as Erlang terms, or from the JSON of platen parse. The FILE - is standard input.`,
    flags: {
      ...inGroup("Configuration, that of the current folder", CONFIG_FLAGS),
      ...inGroup("Layout, over the configuration", { ...LAYOUT_FLAGS, help: HELP }),
    },
    notes: `Examples:
  platen print ebin/shop.beam
  platen parse src/shop.erl | platen print --style otp -`,
  }) as const satisfies Command;
