import { COMMENT_RULES, STYLES } from "../layout/style.js";

export const MAIN_HELP = `Platen formats Erlang, and checks on every run that the program is unchanged.

Usage:
  platen fmt [OPTION...] [PATH...]   Format files, folders or globs
  platen equiv A B                   Are two files, or two folders, the same program?
  platen --version

Examples:
  platen fmt                         Format the current folder
  platen fmt --check                 List the files that would change
  platen fmt --help                  Show every option
`;

export const FMT_HELP = `Usage: platen fmt [OPTION...] [PATH...]

Rewrites Erlang files in place. A PATH is a file, a folder or a glob, and by default
the current folder. The PATH - reads standard input and prints the result.

What to do:
  -w, --write               Rewrite the files (the default)
  -c, --check               Write nothing; list the files that would change
      --diff                As --check, with a unified diff that git apply takes
  -o, --out DIR             Write the results under DIR

What to format:
      --changed[=REF]       Only files that differ from REF (default HEAD), new ones included
      --exclude-files GLOB  Leave these out; may be repeated
      --range A-B           Only the top-level forms that touch these lines of one file
      --stdin-filepath PATH The name under which standard input is reported

The @format comment:
      --require-pragma      Only files that have it
  -i, --insert-pragma       Add it where it is missing
      --delete-pragma       Only files that have it, and remove it

Layout:
      --style NAME          One of: ${Object.keys(STYLES).join(", ")}
      --paper N             The widest line (default ${STYLES.default.paper}); also --print-width
      --ribbon N            The widest line without its indentation (default: the paper)
      --indent N            Spaces for each level (default ${STYLES.default.indent})
      --comments RULE       One of: ${COMMENT_RULES.join(", ")}

Running and reporting:
  -j, --jobs N              The most threads to use (default: one for each core)
  -q, --quiet               Leave out warnings and the summary
      --verbose             Say what became of every file
      --reporter NAME       One of: text, json, github
  -h, --help

Exit codes:
  0  Done; under --check, nothing would change
  1  --check or --diff found a file that would change
  2  An error; the other files are still done

Examples:
  platen fmt src include rebar.config
  platen fmt --check 'apps/*/{src,test}/*.erl'
  platen fmt --changed=origin/main --diff
  platen fmt --paper 80 --range 10-40 src/shop.erl
  platen fmt - < src/shop.erl
`;

export const EQUIV_HELP = `Usage: platen equiv A B

Says whether two files, or two folders, hold the same program with the same comments.
Prints the first difference in each file that has one.

Exit codes:
  0  The same
  1  Different
  2  An error

Examples:
  platen equiv old/shop.erl src/shop.erl
  platen fmt src --out /tmp/formatted && platen equiv src /tmp/formatted/src
`;
