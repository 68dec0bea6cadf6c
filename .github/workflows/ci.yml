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
    # .ci/run installs Erlang and the host programs from Debian, as root, and OTP 29 and the
    # editors with micromamba.
    container: node:20-bookworm
    timeout-minutes: 35
    steps:
      - uses: actions/checkout@v4
        with:
          # The last release is built from history.
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      # The checkout belongs to the runner's user, and tests run git in it.
      - run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
