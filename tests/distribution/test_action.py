"""The GitHub Action. There is no runner here, so its scripts are run as a runner would run them."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from helpers import BAD_MAF, COMMAND, MAF, ROOT, write

ACTION = yaml.safe_load((ROOT / "action.yml").read_text())
STEPS = {step["id"]: step for step in ACTION["runs"]["steps"]}


def run_step(name, values, **runner):
    """`values` has what the expressions in the step's variables stand for."""
    defaults = {f"inputs.{key}": about["default"] for key, about in ACTION["inputs"].items()}
    step, values = STEPS[name], defaults | values
    variables = {key: values[text.strip("${} ")] for key, text in step["env"].items()}
    command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
    return subprocess.run(
        command, capture_output=True, text=True, env=os.environ | variables | runner
    )


def check(**inputs):
    write({".bin/alnlint": f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n'})
    Path(".bin/alnlint").chmod(0o755)
    values = {f"inputs.{key}": value for key, value in inputs.items()}
    return run_step("check", values | {"steps.install.outputs.program": ".bin/alnlint"})


def test_a_fault_is_an_annotation_and_fails_the_step():
    write({"data/a.maf": BAD_MAF})
    done = check()
    assert done.returncode == 1
    assert done.stdout.startswith("::error file=data/a.maf,line=6,")


def test_paths_and_arguments_are_taken_literally():
    names = ["two words.maf", "$(echo).maf", "[a].maf"]
    write(dict.fromkeys(names, MAF) | {"a.maf": BAD_MAF})
    assert check(paths="\n".join(names) + "\n").returncode == 0
    assert check(args="--fail-on never\n--exclude $(echo).maf").returncode == 0
    assert check(paths="missing.maf").returncode == 2


@pytest.mark.installs
def test_the_action_follows_its_schema():
    command = ["check_jsonschema", "--builtin-schema", "vendor.github-actions", ROOT / "action.yml"]
    subprocess.run([sys.executable, "-m", *command], check=True)


@pytest.mark.installs
def test_the_action_installs_its_own_copy(tmp_path):
    (sdist,) = (ROOT / "dist").glob("*.tar.gz")
    subprocess.run(["tar", "xf", sdist], check=True)
    installed = run_step(
        "install",
        {"steps.python.outputs.python-path": sys.executable, "inputs.extras": "lsp"},
        RUNNER_TEMP=str(tmp_path),
        GITHUB_ACTION_PATH=str(next(tmp_path.glob("alnlint-*"))),
        GITHUB_OUTPUT=str(tmp_path / "outputs"),
        CC="no-such-compiler",  # which saves a minute
    )
    assert installed.returncode == 0, installed.stderr
    program = Path("outputs").read_text().strip().removeprefix("program=")
    write({"a.maf": BAD_MAF})
    done = run_step("check", {"steps.install.outputs.program": program, "inputs.paths": "a.maf"})
    assert done.stdout.startswith("::error file=a.maf,line=6,")
    subprocess.run([program, "server"], input=b"", check=True)
