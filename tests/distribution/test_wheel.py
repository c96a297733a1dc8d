"""The wheel that `make dist` builds, and the settings for the other platforms."""

import json
import subprocess
import sys
import tomllib
import zipfile
from importlib.resources import files
from pathlib import Path

import jsonschema
import pytest

from helpers import BAD_MAF, ROOT, write

pytestmark = pytest.mark.installs
PACKAGES = {"linter/alnlint": "alnlint", "rules": "alnlint/rules", "grammars": "alnlint/grammars"}


def output_of(*command, status=0, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def test_the_wheel_needs_no_compiler_and_has_the_compiled_scanner():
    (wheel,) = (ROOT / "dist").glob("*manylinux*.whl")
    output_of(sys.executable, "-m", "venv", "env")
    output_of("env/bin/pip", "install", "--no-compile", "--only-binary=:all:", wheel)

    no_compiler = {"PATH": str(Path("env/bin").absolute()), "HOME": str(Path.cwd())}
    asking = "from alnlint.scanning.grammar import COMPILED; print(COMPILED)"
    assert output_of("python", "-c", asking, env=no_compiler) == "True\n"
    write({"a.maf": BAD_MAF})
    assert output_of("alnlint", "a.maf", status=1, env=no_compiler).startswith("a.maf:6:18:")
    html = output_of("alnlint", "a.maf", "--output-format=html", status=1, env=no_compiler)
    assert "MAF201" in html


def test_the_wheel_has_every_file_of_the_source_folders():
    (wheel,) = (ROOT / "dist").glob("*manylinux*.whl")
    expected = {
        f"{package}/{name}"
        for folder, package in PACKAGES.items()
        for name in output_of("git", "ls-files", cwd=ROOT / folder).splitlines()
    }
    assert "alnlint/grammars/maf.lark" in expected
    assert expected - set(zipfile.ZipFile(wheel).namelist()) == set()


def test_the_cibuildwheel_settings_follow_their_schema():
    schema = files("cibuildwheel").joinpath("resources/cibuildwheel.schema.json").read_text()
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["cibuildwheel"]
    jsonschema.validate(settings, json.loads(schema))


@pytest.mark.parametrize("platform", ["linux", "macos", "windows"])
def test_cibuildwheel_has_wheels_to_build(platform):
    command = ["cibuildwheel", "--print-build-identifiers", "--platform", platform, "--archs=all"]
    assert "cp311-" in output_of(sys.executable, "-m", *command, cwd=ROOT)


def test_the_workflow_follows_its_schema():
    command = ["check_jsonschema", "--builtin-schema", "vendor.github-workflows"]
    output_of(sys.executable, "-m", *command, ROOT / ".github/workflows/wheels.yml")
