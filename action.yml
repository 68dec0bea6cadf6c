name: Platen
description: Check that Erlang files are formatted, and annotate the lines that are not
branding:
  icon: align-left
  color: red

inputs:
  paths:
    description: Files, folders or globs, one on each line. By default, the project's files
    default: ""
  flags:
    description: More flags for `platen fmt`, separated by white space. Quotes have no meaning
    default: ""
  cache:
    description: Whether to keep the cache of formatted files between runs
    default: "true"

runs:
  using: composite
  steps:
    - name: Build Platen
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        npm ci --include=dev --ignore-scripts=false --no-audit --no-fund

    # An entry is never rewritten, so each commit saves its own and starts from the newest.
    - name: Keep the cache
      if: inputs.cache == 'true'
      uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/platen-cache
        key: platen-${{ runner.os }}-${{ github.job }}-${{ github.sha }}
        restore-keys: platen-${{ runner.os }}-${{ github.job }}-

    # Inputs come through the environment, so that no shell reads them as code.
    - name: Check formatting
      shell: bash
      env:
        PLATEN_PATHS: ${{ inputs.paths }}
        PLATEN_FLAGS: ${{ inputs.flags }}
        PLATEN_CACHE_DIR: ${{ runner.temp }}/platen-cache
      run: |
        set -o noglob
        # In a container the checkout is another user's, and git would refuse it. This lasts for the step.
        count=${GIT_CONFIG_COUNT:-0}
        export "GIT_CONFIG_KEY_$count=safe.directory" "GIT_CONFIG_VALUE_$count=$(pwd -P)"
        export GIT_CONFIG_COUNT=$((count + 1))
        set -- --check --fetch-since --reporter github $PLATEN_FLAGS --
        while read -r path; do
          if [ -n "$path" ]; then set -- "$@" "$path"; fi
        done <<< "$PLATEN_PATHS"
        node "$GITHUB_ACTION_PATH/bin/platen.js" fmt "$@"
