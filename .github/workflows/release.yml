name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # Machine code is compiled only for the machine that builds it.
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, name: platen-linux-x64 }
          - { runner: ubuntu-24.04-arm, name: platen-linux-arm64 }
          - { runner: macos-15, name: platen-macos-arm64 }
          - { runner: windows-2025, name: platen-windows-x64.exe }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      NAME: ${{ matrix.name }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci --no-audit --no-fund
      - run: npm run build:executable
      - name: Name it, and try it
        run: |
          mv out/platen* "out/$NAME"
          "out/$NAME" fmt --no-config - < fixtures/styles/tour.erl | cmp - fixtures/styles/tour.default.erl
          "out/$NAME" lint --no-cache --explain unused_vars
          # The artifacts are unpacked into one folder.
          mv out/LICENSES.txt "out/${NAME%.exe}.LICENSES.txt"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: out

  # One file serves every system.
  extension:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci --no-audit --no-fund
      - run: npm run build:vsix
      - uses: actions/upload-artifact@v4
        with:
          name: platen-vscode.vsix
          path: out/platen-vscode.vsix

  # It publishes what has been built. A target that failed still shows in the run, and can be run again.
  publish:
    if: ${{ !cancelled() && github.ref_type == 'tag' }}
    needs: [build, extension]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: out
          merge-multiple: true
      - working-directory: out
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum platen-* > SHA256SUMS
          if gh release view "$GITHUB_REF_NAME" > /dev/null 2>&1; then
            gh release upload "$GITHUB_REF_NAME" --clobber ./*
          else
            gh release create "$GITHUB_REF_NAME" --generate-notes ./*
          fi
