name: alnlint
description: Check genome alignment files, and show the findings as annotations.
branding:
  icon: check-circle
  color: green

inputs:
  paths:
    description: The files and folders to check, one on each line.
    default: "."
  args:
    description: More arguments for `alnlint check`, separated by blanks or line ends.
    default: ""
  extras:
    description: The extras to install, such as `reference`, separated by commas.
    default: ""
  python-version:
    description: The Python that runs alnlint. The job's own Python stays as it is.
    default: "3.12"

runs:
  using: composite
  # The inputs reach the scripts as variables, so that the shell never takes them for code.
  steps:
    - id: python
      uses: actions/setup-python@v6
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false

    - id: install
      name: Install alnlint
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        EXTRAS: ${{ inputs.extras }}
      run: |
        "$PYTHON" -m venv "$RUNNER_TEMP/alnlint"
        bin="$RUNNER_TEMP/alnlint/bin"
        [ -d "$bin" ] || bin="$RUNNER_TEMP/alnlint/Scripts"
        cd "$GITHUB_ACTION_PATH"
        "$bin/python" -m pip install --quiet ".${EXTRAS:+[$EXTRAS]}"
        echo "program=$bin/alnlint" >> "$GITHUB_OUTPUT"

    - id: check
      name: Run alnlint
      shell: bash
      env:
        PROGRAM: ${{ steps.install.outputs.program }}
        PATHS: ${{ inputs.paths }}
        ARGS: ${{ inputs.args }}
      run: |
        set -o noglob
        args=($ARGS)
        IFS=$'\n'
        paths=($PATHS)
        "$PROGRAM" check --output-format github "${args[@]}" -- "${paths[@]}"
