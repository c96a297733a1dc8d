"""Every sound example, cut at every byte. docs/input.md lists the cuts that cannot be detected."""

import re
from pathlib import Path

import pytest

from helpers import SAMPLES, cli, result_of, write
from scenarios import GNOMAP, IDMAP, INDEX, RANGES

# By format: how a file ends that was cut between two records.
BETWEEN_RECORDS = {
    "maf": rb"(\n|\n[seq] [^\n]*|\ni [^\n]* 0)\Z",
    "emf": rb"\n//\n*\Z",
    "chain": rb"\n[0-9]+\n*\Z",
    "layout": rb"\n\Z",
    "gnomap": rb"\n\Z",
    "paf": rb"\n\Z",
}


def ends_with_whole_line(kept, data):
    return kept.endswith(b"\n") or data[len(kept) :].startswith(b"\n")


@pytest.mark.parametrize("name", SAMPLES)
def test_each_cut_is_a_finding_or_lies_between_records_and_no_fix_hides_it(name):
    format, data = SAMPLES[name]
    for size in range(len(data)):
        kept = data[:size]
        diagnostics = result_of(kept, format).diagnostics
        if not diagnostics:
            assert ends_with_whole_line(kept, data) and re.search(BETWEEN_RECORDS[format], kept)
            assert format != "layout" or data[size:].startswith(b">")
        elif any(diagnostic.fix for diagnostic in diagnostics):
            for level in ("error", "warning"):
                write({name: kept})
                options = [name, "--format", format, "--fail-on", level]
                if cli(*options).status:
                    assert cli(*options, "--fix", "--unsafe-fixes").status == 1
                    assert cli(*options).status == 1


@pytest.mark.parametrize("name", GNOMAP)
def test_a_cut_in_a_gnomap_folder(name):
    data = GNOMAP[name]
    write(GNOMAP)
    for size in range(len(data)):
        files = GNOMAP | {name: data[:size]}
        write({name: files[name]})
        if cli(".", "--fail-on=warning").status == 0:
            is_between_slots = name.endswith(".idx") and size % 8 == 0
            assert is_between_slots or (name == RANGES and data[:size].endswith(b"\n"))
        elif name not in (INDEX, RANGES, f"{IDMAP}.idx"):  # these can be made whole again
            assert cli(".", "--fail-on=warning", "--fix", "--unsafe-fixes").status == 1
            assert {file: Path(file).read_bytes() for file in GNOMAP} == files
