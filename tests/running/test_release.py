import builtins
import gzip
import io
import os
from collections import Counter

import pytest

from alnlint.running.progress import Progress
from helpers import BAD_MAF, MAF, cli, report, rules_in, write
from scenarios import EMF, md5


def test_a_folder_ends_with_a_summary():
    write(
        {
            "r/a.maf": MAF,
            "r/sub/b.maf.gz": gzip.compress(BAD_MAF),
            "r/README.emf": "SEQ lines are...",
        }
    )
    write({"r/.git/c.maf": BAD_MAF})
    os.symlink("..", "r/sub/loop")
    run = cli("r", "--output-format=concise")
    assert run.status == 1
    assert "1  error    MAF201  size-mismatch      first at r/sub/b.maf.gz:6:18" in run.out
    assert "Skipped 1 (hidden): r/.git\nSkipped 1 (not in a known format): r/README.emf" in run.out
    assert "Checked 2 files (6 blocks, " in run.out


@pytest.mark.parametrize("name", ["README.maf", "README.emf", "readme_epo.paf", "00README.chain"])
@pytest.mark.parametrize("text", ["", "Dumps.\n", "Blocks look so:\na score=1\ns src start\n"])
def test_a_readme_is_passed_over_unless_it_is_data(name, text):
    write({"a.maf": MAF, name: text})
    for paths in (["."], ["a.maf", name], ["--skip-unknown", "a.maf", name]):
        run = cli(*paths)
        assert run.status == 0
        assert f"Skipped 1 (not in a known format): {name}" in run.out + run.err
    write({name: BAD_MAF})
    assert "size-mismatch" in rules_in(".")


def test_a_folder_with_nothing_to_check_is_no_pass():
    write({"full/a.maf": MAF, "bare/notes.txt": "soon"})
    run = cli("full", "bare")
    assert (run.status, run.err) == (2, "alnlint: error: bare: this folder has nothing to check\n")


def test_format_filters_a_folder():
    write({"a.maf": BAD_MAF, "b.emf": EMF})
    assert [file["path"] for file in report(".", "--format=emf")["files"]] == ["b.emf"]


def test_sums_are_taken_in_the_same_read(monkeypatch):
    files = {"a.maf.gz": gzip.compress(MAF), "README": b"hello", "sub/b c.emf": EMF.encode()}
    write({**files, "md5sum.txt": "".join(f"{md5(d)}  ./{n}\r\n" for n, d in files.items())})
    opened, real_open = Counter(), builtins.open

    def counting_open(file, *arguments, **options):
        opened[str(file)] += 1
        return real_open(file, *arguments, **options)

    monkeypatch.setattr(builtins, "open", counting_open)
    assert rules_in(".", "--jobs=1") == []
    assert [opened[name] for name in files] == [1, 1, 1]
    write({"README": "changed"})
    assert "the MD5 sum of './README' is" in cli(".").out


def test_a_manifest_can_be_named_alone():
    write({"a.maf": MAF, "MD5SUM": f"MD5 (a.maf) = {md5(b'')}\n{md5(b'')}  MD5SUM\n"})
    assert rules_in("MD5SUM") == ["checksum-mismatch"]


@pytest.mark.parametrize(
    ("name", "subformat"),
    [
        ("44_mammals.epo.1_1.emf", "compara"),
        ("91_mammals.epo_extended.other_12.emf", "compara"),
        ("Compara.pecan_9_way.chr2_1.emf", "compara"),
        ("Compara.112.protein_default.nhx.emf", "gene_alignment"),
        ("Compara.protein_trees.112.emf", "gene_alignment"),
        ("Atta_minor.Amin3.4.112.resequencing.chromosome.7.emf", "resequencing"),
    ],
)
def test_file_name_patterns(name, subformat):
    for actual in ("compara", "gene_alignment", "resequencing"):
        write({name: f"##FORMAT ({actual})\n##DATE x\n##RELEASE 112\n"})
        assert ("file-name-mismatch" in rules_in(name, "--profile=release")) == (
            actual != subformat
        )
        assert "file-name-pattern" not in rules_in(name, "--profile=release")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress(is_terminal):
    stream, times = io.StringIO(), iter([0, 0.1, 1, 40])
    stream.isatty = lambda: is_terminal
    progress = Progress(stream, 4000, lambda: next(times))
    for _ in range(3):
        progress.advance(1000)
    if is_terminal:
        assert stream.getvalue().startswith("\r[############------------] 2.0 kB of 4.0 kB (50%)")
    else:
        assert stream.getvalue() == "alnlint: read 3.0 kB of 4.0 kB (75%), 75 bytes/s\n"


def test_many_folders_cost_in_proportion(monkeypatch):
    write({f"{number}/a.maf": MAF for number in range(60)})
    calls, real = Counter(), os.path.abspath
    monkeypatch.setattr(os.path, "abspath", lambda path: calls.update("x") or real(path))
    assert cli(*range(60), "--jobs=1").status == 0
    assert calls["x"] < 60 * 25
