import { COMMENT_RULES, STYLES } from "../format/options/style.js";

const CONFIG_FLAGS_HELP = `      --profile NAME        Use a personal style
      --config FILE         Read this configuration instead of searching for one
      --no-config           Read no project's configuration`;

const LAYOUT_FLAGS_HELP = `      --style NAME          One of: ${Object.keys(STYLES).join(", ")}
      --paper N             The widest line (default ${STYLES.default.paper}); also --print-width
      --ribbon N            The widest line without its indentation (default: the paper)
      --indent N            Spaces for each level (default ${STYLES.default.indent})
      --comments RULE       One of: ${COMMENT_RULES.join(", ")}`;

const CACHE_DIR_HELP = `      --cache-dir DIR       Where it is (default: $PLATEN_CACHE_DIR, or the user's cache folder)`;

export const MAIN_HELP = `Platen formats Erlang, and checks on every run that the program is unchanged.

Usage:
  platen fmt [OPTION...] [PATH...]   Format files, folders or globs
  platen lint [OPTION...] [PATH...]  Find dead code and broken references
  platen upgrade [PATH...]           Mend what OTP 29 warns about or refuses
  platen xref callers|callees NAME   List call sites
  platen xref graph|query            Who depends on whom; ask in xref's query language
  platen init                        Write a project's configuration
  platen equiv A B                   Are two files, or two folders, the same program?
  platen parse FILE                  The syntax tree, as JSON
  platen print FILE                  Source from a .beam, abstract forms, or that JSON
  platen config [FILE]               The options in force, and where each came from
  platen cache stats|compact|clear   Look after the cache
  platen git install --profile NAME  A personal style in the work tree, the project's in git
  platen git install --merge         Merge and rebase across a reformat
  platen lsp                         A language server, for editors
  platen completions bash|zsh|fish   Print a completion script
  platen help COMMAND
  platen --version

Examples:
  platen fmt                         Format the current folder
  platen fmt --check                 List the files that would change
  platen fmt --help                  Show every option
`;

export const FMT_HELP = `Usage: platen fmt [OPTION...] [PATH...]

Rewrites Erlang files in place. A PATH is a file, a folder or a glob, and by default
the configured files, or else the current folder. The PATH - reads standard input and
prints the result. A generated file is left out unless it is named.

What to do:
  -w, --write               Rewrite the files (the default)
  -c, --check               Write nothing; list the files that would change
      --diff                As --check, with a unified diff that git apply takes
  -o, --out DIR             Write the results under DIR
      --restore[=REV]       Back to the project's style; unedited forms get their exact
                            text from REV (default: the index)

What to format:
      --changed[=REF]       Only files changed or added since the branch left REF (default HEAD)
      --staged              Only staged files; with --check or --diff, their staged text
      --since REV           Leave alone the forms that REV has
      --no-since            Format every form, whatever since is configured
      --fetch-since         Fetch that revision if a shallow clone lacks it
      --exclude-files GLOB  Leave these out; may be repeated
      --force-exclude       Leave out a named file that a search would leave out, as a hook needs
      --range A-B           Only the top-level forms that touch these lines of one file;
                            may be repeated
      --stdin-filepath PATH The name under which standard input is configured and reported

The @format comment:
      --require-pragma      Only files that have it
  -i, --insert-pragma       Add it where it is missing
      --delete-pragma       Only files that have it, and remove it

Configuration:
${CONFIG_FLAGS_HELP}

Layout, over the configuration:
${LAYOUT_FLAGS_HELP}

A second opinion on each change, before it is written:
      --verify JUDGE        erlc or tree-sitter; may be given for both
  -I, --include DIR         For erlc: look for headers here; may be repeated
  -D, --define NAME[=TERM]  For erlc: define a macro; may be repeated
      --grammar FILE.wasm   For tree-sitter: use web-tree-sitter with this grammar

The cache of files known to be formatted:
      --no-cache            Neither read nor write it
${CACHE_DIR_HELP}

Running and reporting:
  -j, --jobs N              The most threads to use (default: one for each core)
  -q, --quiet               Leave out warnings and the summary
      --verbose             Say what became of every file, and which lines stay too wide
      --reporter NAME       One of: text, json, github, gitlab
  -h, --help

For work on Platen itself, with one file:
      --print-document      Print the document that the layout rules build
      --print-comments      Print where each comment is placed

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

const PROJECT_FLAGS_HELP = `  -I, --include DIR         Look for headers here too; may be repeated
  -D, --define NAME[=TERM]  Define a macro; may be repeated
      --config FILE         Read this configuration instead of searching for one
      --no-config           Read no lint section; the build's own settings still count
      --no-cache            Neither read nor write the cache
${CACHE_DIR_HELP}
  -j, --jobs N              The most threads to use (default: one for each core)`;

export const LINT_HELP = `Usage: platen lint [OPTION...] [PATH...]

Finds dead code and broken references, in every -ifdef branch, without compiling.
The whole project is read. A PATH, by default the current folder, says which files
to report on. A generated file gets no findings unless it is named.

      --select RULE,...     Run only these rules; "all" is every rule
      --skip RULE,...       Leave these rules out
      --explain RULE        Say what a rule finds, with an example
      --fix                 Apply the safe fixes, such as deleting dead code
      --diff                Show what --fix would change, and write nothing
      --unsafe-fixes        With either, also apply the fixes that may change behaviour
      --require-complete    Exit 1 if any part of a module was not checked
      --changed[=REF]       Report only on files changed since the branch left REF (default HEAD)
${PROJECT_FLAGS_HELP}
  -q, --quiet               Leave out the summary
      --verbose             Say what could not be checked, and why
      --reporter NAME       One of: text, json, github, gitlab, sarif
  -h, --help

Exit codes:
  0  No findings
  1  Findings, --diff has something to fix, or --require-complete is not met
  2  An error, such as a form that cannot be parsed; the rest is still checked

Examples:
  platen lint
  platen lint --select unused_function,unused_macros --diff
  platen lint --explain unsafe_var
`;

export const UPGRADE_HELP = `Usage: platen upgrade [OPTION...] [PATH...]

Rewrites what a newer Erlang/OTP warns about or refuses, such as the old catch, into code
that does the same, and lists what is left for you. It deletes no dead code. The whole
project is read. A PATH, by default the current folder, says which files to change.
A generated file is changed only if it is named.

      --to RELEASE          One of: 25, 26, 27, 28, 29
      --diff                Show the changes as a patch, and write nothing
      --unsafe-fixes        Also apply the fixes that may change behaviour, and say what they assume
      --select RULE,...     Run only these rules
      --skip RULE,...       Leave these rules out
      --require-complete    Exit 1 if any part of a module was not checked
      --changed[=REF]       Only files changed since the branch left REF (default HEAD)
${PROJECT_FLAGS_HELP}
  -q, --quiet               Leave out the summary
      --verbose             Say what could not be checked, and why
      --reporter NAME       One of: text, json, github, gitlab, sarif
  -h, --help

Without --to, the release is 29. "platen lint --explain RULE" says what a rule does.

Exit codes:
  0  Nothing is left
  1  Something is left for you, or --diff has something to change
  2  An error, such as a form that cannot be parsed; the other files are still upgraded

Examples:
  platen upgrade --diff
  platen upgrade
  platen upgrade --to 28 src/
`;

export const XREF_HELP = `Usage: platen xref callers|callees|graph|query [OPTION...] [ARGUMENT]

Answers questions about the calls in the current folder's project, in every -ifdef branch.

  callers NAME    List the calls to NAME: module:function/arity, module:function, a module,
                  or an application. Where both have one name, module:_ is the module
  callees NAME    List the calls that NAME makes
  graph [NAME]    Show who depends on whom, whole or round one module or application
  query QUERY     Answer a query in the language of OTP's xref, or one of its analyses,
                  such as {module_use, shop}

      --level NAME          One of: module, application
      --cycles              With graph: the groups that call each other, and where
      --scope NAME          One of: app, apps, deps, otp
${PROJECT_FLAGS_HELP}
      --reporter NAME       One of: text, json, dot, mermaid
  -h, --help

--scope says whose code graph and query read, and may be repeated. The default is app and
apps: all the project's own applications. dot and mermaid are for graph.

Examples:
  platen xref callers shop:total/1
  platen xref graph --cycles
  platen xref graph --level application --reporter dot | dot -Tsvg > graph.svg
  platen xref query 'XC | shop'
`;

export const CONFIG_HELP = `Usage: platen config [OPTION...] [FILE]

Prints the options in force for a file or in a folder, by default the current one,
and where each came from.

${CONFIG_FLAGS_HELP}
  -h, --help

Examples:
  platen config
  platen config --profile narrow src/shop.erl
`;

export const CACHE_HELP = `Usage: platen cache stats|compact|clear [OPTION...]

The cache remembers which files are formatted, and what the linter has read.
It keeps itself within bounds.

  stats                     Show its place and its size
  compact                   Drop its history and its old entries now
  clear                     Forget everything

${CACHE_DIR_HELP}
  -h, --help

Examples:
  platen cache stats
  platen cache clear --cache-dir .platen-cache
`;

export const GIT_HELP = `Usage: platen git install|status|uninstall [OPTION...]

Sets up this clone. The settings go under .git.

  install                   Add a profile, the merge driver, or both. With no option, renew
                            what is installed. Runs JavaScript configurations, as git never does
  status                    Say what is installed
  uninstall                 Put everything back; with --merge, remove only the driver

      --profile NAME        Show the Erlang files in a personal style, while git goes on
                            seeing the project's. Needs a work tree without changes
      --merge               Format all three versions of a file before merging them
  -h, --help

Examples:
  platen git install --profile narrow
  platen git install --merge
  platen git uninstall
`;

export const INIT_HELP = `Usage: platen init [OPTION...]

Writes the configuration of the project in the current folder, and says what to do next.
It takes over another formatter's section. Without one, it takes the paper and the indent
from .editorconfig, Elvis's configuration or the code, and the style that changes the
fewest lines. It overwrites nothing, and asks only at a terminal.

      --style NAME          One of: ${Object.keys(STYLES).join(", ")}
      --paper N             The widest line
      --indent N            Spaces for each level
      --since REV           Leave alone the forms that REV has, such as HEAD
  -y, --yes                 Ask nothing
  -h, --help

Examples:
  platen init
  platen init --since HEAD --style default
`;

export const COMPLETIONS_HELP = `Usage: platen completions bash|zsh|fish

Prints a script that completes commands and flags.

Examples:
  source <(platen completions bash)
  source <(platen completions zsh)
  platen completions fish | source
`;

export const LSP_HELP = `Usage: platen lsp [OPTION...]

A language server on standard input and output, for an editor to start. It formats
documents and ranges as platen fmt does, and reports syntax errors. The editor's
setting platen.profile is stronger than --profile.

${CONFIG_FLAGS_HELP}
      --lint                Also report the linter's findings; so does the setting platen.lint
      --untrusted           Run nothing from the project: no JavaScript configuration, and no git
      --stdio               Changes nothing; some editors add it
  -h, --help

Examples:
  platen lsp
  platen lsp --profile narrow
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

export const PARSE_HELP = `Usage: platen parse [OPTION...] FILE

Prints the syntax tree as JSON. The FILE - is standard input. After a syntax error
the tree is still printed, and the exit code is 2.

      --stdin-filepath PATH The name that tells what kind of file standard input is
  -h, --help

Examples:
  platen parse src/shop.erl | jq '.forms[].type'
`;

export const PRINT_HELP = `Usage: platen print [OPTION...] FILE

Prints formatted source from a .beam with debug information, from abstract forms
written as Erlang terms, or from the JSON of platen parse. The FILE - is standard input.

Configuration, that of the current folder:
${CONFIG_FLAGS_HELP}

Layout, over the configuration:
${LAYOUT_FLAGS_HELP}
  -h, --help

Examples:
  platen print ebin/shop.beam
  platen parse src/shop.erl | platen print --style otp -
`;

export const COMMAND_HELP = {
  fmt: FMT_HELP,
  lint: LINT_HELP,
  upgrade: UPGRADE_HELP,
  xref: XREF_HELP,
  init: INIT_HELP,
  config: CONFIG_HELP,
  equiv: EQUIV_HELP,
  parse: PARSE_HELP,
  print: PRINT_HELP,
  cache: CACHE_HELP,
  git: GIT_HELP,
  lsp: LSP_HELP,
  completions: COMPLETIONS_HELP,
};
