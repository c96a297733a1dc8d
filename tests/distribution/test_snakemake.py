"""The Snakemake rule of docs/ci.md, run as it stands there."""

import gzip
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import BAD_MAF, MAF, ROOT, write

pytestmark = pytest.mark.installs


def test_only_a_sound_file_gets_its_report():
    manual = (ROOT / "docs/ci.md").read_text()
    write({"Snakefile": re.search(r"## Snakemake.*?```python\n(.*?)```", manual, re.S)[1]})
    write({"data/good.maf.gz": gzip.compress(MAF), "data/bad.maf.gz": gzip.compress(BAD_MAF)})
    # Snakemake pins libraries that the other tools need newer, so it gets its own environment.
    subprocess.run([sys.executable, "-m", "venv", "env"], check=True)
    subprocess.run(["env/bin/pip", "install", "--quiet", "--no-compile", "snakemake"], check=True)
    reports = ["qc/good.alnlint.json", "qc/bad.alnlint.json"]
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    done = subprocess.run(
        ["env/bin/snakemake", "--cores", "1", "--keep-going", *reports],
        capture_output=True,
        text=True,
        env=os.environ | {"PATH": path, "XDG_CACHE_HOME": str(Path(".cache").absolute())},
    )
    assert done.returncode == 1, done.stderr
    assert json.loads(Path(reports[0]).read_text())["diagnostics"] == []
    assert not Path(reports[1]).exists()
    assert "data/bad.maf.gz:6:18:" in Path("logs/bad.alnlint.log").read_text()
