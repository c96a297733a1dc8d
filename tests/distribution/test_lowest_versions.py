"""The wheel that `make dist` builds, beside the oldest libraries that pyproject.toml admits."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from helpers import ROOT

pytestmark = pytest.mark.installs

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
TESTS_OF_EXTRAS = {
    "reference": "tests/genomes/test_genomes.py",
    "lsp": "tests/server/test_server.py",
    "cluster": "tests/running/test_workers.py::TestCluster",
}


def lowest(text):
    """`numpy>=1.26` becomes `numpy==1.26`. A requirement with no lower bound is a failure."""
    requirement = Requirement(text)
    (bound,) = [one.version for one in requirement.specifier if one.operator == ">="]
    requirement.specifier &= f"=={bound}"
    return str(requirement)


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="old libraries have no wheels for it")
def test_the_extras_work_at_their_lower_bounds():
    extras = PROJECT["optional-dependencies"]
    needed = PROJECT["dependencies"] + [text for name in TESTS_OF_EXTRAS for text in extras[name]]
    (wheel,) = (ROOT / "dist").glob("*manylinux*.whl")
    run(sys.executable, "-m", "venv", "env")
    python, tools = Path("env/bin/python").absolute(), ["hypothesis", "pytest", "pytest-lsp"]
    run(python, "-m", "pip", "install", wheel, *map(lowest, needed), *tools)
    run(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", *TESTS_OF_EXTRAS.values(), cwd=ROOT)
