# `--` keeps a file name that starts with a dash from being read as a flag. One process does all
# the files, as Platen has threads of its own. pre-commit names every file, and `--force-exclude`
# keeps to those that `platen fmt` would take.
- id: platen
  name: platen
  description: Format Erlang files
  language: node
  entry: platen fmt --force-exclude
  args: ["--"]
  files: &erlang '\.(erl|hrl|escript|app\.src|appup\.src)$|(^|/)(rebar\.config(\.script)?|sys\.config|elvis\.config)$'
  require_serial: true

- id: platen-check
  name: platen-check
  description: List the Erlang files that are not formatted, and change nothing
  language: node
  entry: platen fmt --check --force-exclude
  args: ["--"]
  files: *erlang
  require_serial: true

# An edit to one file can break another, so the whole project is linted. It always runs, since
# pre-commit does not count a deleted file.
- id: platen-lint
  name: platen-lint
  description: Find dead code and broken references in an Erlang project
  language: node
  entry: platen lint
  always_run: true
  pass_filenames: false
