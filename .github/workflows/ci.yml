name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Erlang and the host programs from Debian, as root.
    container: node:20-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          # The last release is built from history.
          fetch-depth: 0
      # The checkout belongs to the runner's user, and tests run git in it.
      - run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
