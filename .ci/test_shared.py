"""Checks against reference material that is not part of the project. .ci/run says where it is."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from alnlint import check_text, stats

SHARED = Path(os.environ["ALNLINT_SHARED"])
ALIGNMENTS = "ensembl-compara/multiple_alignments"


def test_sarif_is_valid():
    command = [sys.executable, "-m", "alnlint", "--output-format=sarif", "corpus", "missing.maf"]
    log = json.loads(subprocess.run(command, cwd=SHARED, capture_output=True).stdout)
    assert log["runs"][0]["results"]
    jsonschema.validate(log, json.loads(next(SHARED.glob("schemas/*sarif*")).read_text()))


def test_insdc_locations():
    allowed = {"current": [set()], "legacy": [{"warning"}], "dialect": [{"warning"}]}
    with open(SHARED / "corpus/gnomap/insdc_locations.tsv", newline="") as table:
        for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
            text = (
                f"# gnomap-version 1\nsource\t-\t-\t1..999999999\ngene\t-\t-\t{row['location']}\n"
            )
            severities = {diagnostic.severity for diagnostic in check_text(text)}
            assert severities in allowed.get(row["class"], [{"error"}]), row


@pytest.mark.parametrize("options", ["epo", "pecan", "extended", "extended --lossy"])
def test_generated_emf_is_clean(options, tmp_path):
    file = tmp_path / "a.emf"
    generator = [sys.executable, SHARED / "tools/make_emf.py", "8M", file, "--mean-cols=20000"]
    subprocess.run([*generator, "--kind", *options.split()], check=True)
    assert check_text(file.read_bytes()) == []


@pytest.mark.parametrize("release", ["release-115", "release-116"])
def test_twins_have_equal_counts(release):
    def counts(format):
        sets = stats(SHARED / "cases/ensembl" / release / format / ALIGNMENTS)["sets"]
        return [each | {"path": "", "format": ""} for each in sets]

    assert counts("emf") == counts("maf") != []
