"""Tar archives, which are read as folders."""

import gzip
import hashlib
import io
import json
import os
import tarfile
import tracemalloc
from pathlib import Path

import pytest

from alnlint import check_file, check_text
from alnlint.running import dispatch
from helpers import BAD_MAF, MAF, PACKERS, cli, large_maf, process, report, rules_in, write

CHUNK = "set/ant_a1.v.bee_b2.lastz_net.1_{}.maf"


def link(target, kind=tarfile.SYMTYPE):
    header = tarfile.TarInfo()
    header.type, header.linkname = kind, target
    return header


def tar(files, format=tarfile.GNU_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=format) as archive:
        for name, content in files.items():
            if isinstance(content, tarfile.TarInfo):
                archive.addfile(content.replace(name=name))
            else:
                header = tarfile.TarInfo(name)
                header.size = len(content)
                archive.addfile(header, io.BytesIO(content))
    return packed.getvalue()


def manifest(files, algorithm="md5"):
    sums = {name: hashlib.new(algorithm, content).hexdigest() for name, content in files.items()}
    return "".join(f"{sum}  {name}\n" for name, sum in sums.items()).encode()


def findings(*arguments):
    return [(d["path"], d["line"], d["rule"]) for d in report(*arguments)["diagnostics"]]


@pytest.mark.parametrize("packer", [None, *PACKERS])
def test_members_get_what_files_get(packer):
    files = {"s/a.maf": BAD_MAF, "s/é" + "x" * 120 + ".maf.gz": gzip.compress(BAD_MAF)}
    files["s/plain.maf.gz"] = MAF
    write({f"folder/{name}": content for name, content in files.items()})
    write({"packed": PACKERS.get(packer, bytes)(tar(files, tarfile.PAX_FORMAT))})
    due = sorted((path.replace("folder", "packed"), *rest) for path, *rest in findings("folder"))
    assert len(due) == 7 and sorted(findings("packed")) == due


@pytest.mark.parametrize("format", ["full", "concise", "jsonl", "sarif", "github", "junit", "html"])
def test_every_report_names_archive_and_member(format):
    write({"r/a.tgz": gzip.compress(tar({"./s/b.maf": BAD_MAF}))})
    run = cli("r", "--output-format", format)
    assert run.status == 1 and "a.tgz/s/b.maf" in run.out


@pytest.mark.parametrize("algorithm", ["md5", "sha256"])
@pytest.mark.parametrize("is_first", [True, False])
def test_its_own_manifest_may_stand_anywhere(algorithm, is_first):
    files = {"a.maf": MAF, "b.maf": MAF, "notes": b"x", ".hidden": b"y"}
    name = f"{algorithm.upper()}SUM"
    listing = {name: manifest(files | {"b.maf": b"", "gone.maf": MAF}, algorithm)}
    files["c.maf"] = MAF
    write({"a.tar": tar(listing | files if is_first else files | listing)})
    assert findings("a.tar") == [
        (f"a.tar/{name}", 2, "checksum-mismatch"),
        (f"a.tar/{name}", 5, "listed-file-missing"),
        ("a.tar/c.maf", 1, "unlisted-file"),
    ]


def test_a_stream_is_read_once():
    files = {"a.maf": MAF}
    packed = gzip.compress(tar(files | {"MD5SUM": manifest({"a.maf": b""})}))
    assert "-/MD5SUM:1:1: error ALN101" in process("-", input=packed).out
    run = process("-", input=tar(files | {"SHA256SUMS": manifest(files, "sha256")}))
    assert run.status == 2 and "not a stream" in run.err


def test_the_manifest_beside_it_covers_it():
    files = {"a.tar.gz": gzip.compress(tar({"a.maf": MAF})), "b.tar": tar({"a.xml": b"<a/>"})}
    write(files | {"MD5SUM": manifest(files)})
    run = cli(".")
    assert run.status == 0 and "no manifest" not in run.out
    write({"MD5SUM": manifest(dict.fromkeys(files, b""))})
    assert rules_in(".") == ["checksum-mismatch"] * 2
    write({"MD5SUM": manifest({"b.tar": files["b.tar"]})})
    assert findings(".") == [("a.tar.gz", 1, "unlisted-file")]


def test_the_release_rules_see_the_members():
    write({"a.tar": tar({CHUNK.format(3): MAF, CHUNK.format(1): MAF.replace(b"wasp", b"moth")})})
    assert (f"a.tar/{CHUNK.format(3)}", 1, "incomplete-chunks") in findings(
        "a.tar", "--profile=release"
    )


@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "packed after the cut"])
def test_a_cut_anywhere_is_one_error(pack):
    files = {"a.maf": MAF, "b.maf.gz": gzip.compress(MAF), "notes": b"x" * 600}
    whole = tar({"MD5SUM": manifest(files)} | files)
    end = -(-len(whole.rstrip(b"\0")) // 512) * 512 + 1024
    for length in {*range(0, end, 512), *range(1, end, 197), end - 1}:
        write({"r/a.tar": pack(whole[:length])})
        (error,) = report("r")["diagnostics"]
        assert (error["path"], error["severity"]) == ("r/a.tar", "error")
        assert length < 512 or "truncated" in error["message"]
    write({"r/a.tar": pack(whole[:end])})
    assert findings("r") == []


@pytest.mark.parametrize("packer", PACKERS)
def test_a_cut_stream_keeps_earlier_findings(packer):
    write({"a.tar": PACKERS[packer](tar({"a.maf": BAD_MAF}))[:-3]})
    assert [path for path, _, _ in findings("a.tar")] == ["a.tar/a.maf"] * 3 + ["a.tar"]


@pytest.mark.parametrize(
    ("page", "says"), [(bytes(512), "block of zeros"), (b"x" * 512, "header is corrupt")]
)
def test_a_damaged_header_is_not_the_end(page, says):
    whole = tar({"a.maf": MAF, "b.maf": BAD_MAF})
    at = whole.index(b"b.maf")
    write({"a.tar": whole[:at] + page + whole[at + 512 :]})
    (error,) = report("a.tar")["diagnostics"]
    assert says in error["message"] and error["message"].endswith("after the member 'a.maf'")


@pytest.mark.parametrize("content", [b"", b"<html>404</html>", b"x" * 600])
def test_a_failed_download_is_not_passed_over(content):
    write({"r/a.maf": MAF, "r/b.tar.gz": content})
    assert [path for path, _, _ in findings("r")] == ["r/b.tar.gz"]


def test_one_with_nothing_of_ours():
    write({"r/a.maf": MAF, "r/trees.tar": tar({"1.xml": b"<a/>", "README.maf": b"Trees.\n"})})
    for paths in (["r"], ["--skip-unknown", "r/trees.tar"]):
        run = cli(*paths)
        assert run.status == 0
        assert "Skipped 1 (an archive with nothing to check): r/trees.tar\n" in run.out + run.err
    assert rules_in("r/trees.tar") == ["wrong-kind"]


def test_one_that_is_named_as_an_alignment_is_a_mistake():
    write({"a.maf.gz": gzip.compress(tar({"a.maf": MAF}))})
    assert rules_in("a.maf.gz") == ["wrong-kind"]


def test_links_and_nested_archives_are_skipped_but_summed():
    inner = tar({"bad.maf": BAD_MAF})
    listed = {"soft.maf": MAF, "hard.maf": b"", "inner.tar": inner, "a.maf": MAF}
    links = {"s/soft.maf": link("a.maf"), "s/hard.maf": link("s/a.maf", tarfile.LNKTYPE)}
    files = {"s/inner.tar": inner, "s/a.maf": MAF, **links, "s/MD5SUM": manifest(listed)}
    write({"a.tar": tar(files)})
    assert findings("a.tar") == [("a.tar/s/MD5SUM", 2, "checksum-mismatch")]
    out = cli("a.tar").out
    assert "Skipped 1 (an archive in an archive): a.tar/s/inner.tar" in out
    assert "Skipped 2 (a link in an archive):\n  a.tar/s/soft.maf\n  a.tar/s/hard.maf" in out


def test_a_member_s_path_stays_within_its_archive():
    write({"a.tar": tar({"../../up.maf": BAD_MAF, "/top.maf": BAD_MAF})})
    assert {path for path, _, _ in findings("a.tar")} == {"a.tar/up.maf", "a.tar/top.maf"}


def test_the_config_goes_by_the_member_s_path():
    config = 'exclude = ["old/"]\n[per-file-ignores]\n"b.maf" = ["ALL"]\n'
    write({"alnlint.toml": config, "a.tar": tar({"old/a.maf": BAD_MAF, "b.maf": BAD_MAF})})
    run = cli("a.tar")
    assert run.status == 0 and "Skipped 1 (excluded): a.tar/old/a.maf" in run.out


def test_fixing_leaves_it_alone():
    packed = tar({"a.maf": MAF.replace(b"\n", b"\r\n")})
    write({"a.tar": packed})
    run = cli("a.tar", "--fix", "--unsafe-fixes")
    assert "a.tar: not fixed: archives are left alone" in run.err
    assert "unportable-form" in run.out and "fixable" not in run.out
    assert Path("a.tar").read_bytes() == packed and os.listdir() == ["a.tar"]


def test_from_python():
    packed = tar({"a.maf": BAD_MAF, "MD5SUM": manifest({"a.maf": MAF})})
    write({"a.tar": packed})
    due = findings("a.tar")
    assert due[-1][2] == "checksum-mismatch"
    for found in (check_file("a.tar"), check_text(packed, path="a.tar")):
        assert [(each.path, each.line, each.rule) for each in found] == due


@pytest.mark.parametrize("count", [1, 3], ids=["by batch", "by archive"])
def test_workers_change_nothing(count, monkeypatch):
    monkeypatch.setattr(dispatch, "SMALL_RUN", 1 << 20)
    files = {"a.maf": large_maf(4 if count == 1 else 1), "b.maf": BAD_MAF}
    packed = tar(files | {"MD5SUM": manifest(files | {"b.maf": b""})})
    write({f"r/{number}.tar": packed for number in range(count)})
    one, two = (json.dumps(report("r", "--jobs", jobs)) for jobs in (1, 2))
    assert one == two and "checksum-mismatch" in one


def test_a_member_is_never_held_whole():
    write({"a.tgz": gzip.compress(tar({"a.maf": MAF, "notes": b"word\n" * 8_000_000}), 1)})
    cli("a.tgz")
    tracemalloc.start()
    status = cli("a.tgz", "--jobs=1").status
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert status == 0 and peak < 20_000_000
