"""Which findings a baseline passes."""

import gzip
import hashlib
import io
import json
import random
import shutil
import tarfile
from dataclasses import replace
from pathlib import Path

import jsonschema
import pytest

import alnlint
from alnlint.checking import known
from alnlint.checking.checker import Task, check_file
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.reading.source import FileSource
from ensembl import chunk
from helpers import BAD_MAF, FAULTY, MAF, ROOT, cli, large_maf, process, report, rules_in, write

KNOWN = ("--baseline", "known.json")


def block(number, size=4, length=9000):
    return f"a\ns ant.c1 {4 * number} {size} + {length} ACGT\n\n"


def maf(*blocks):
    return "##maf version=1\n" + "".join(blocks)


def faulty(numbers):
    return [block(number, size=5) for number in numbers]


def record(*arguments):
    return cli("check", "--write-baseline", "known.json", *arguments)


def entries():
    return json.loads(Path("known.json").read_text())["files"]


def outcome(*arguments):
    """The line and rule of each new finding, and the number of known ones."""
    found = report(*KNOWN, *arguments)
    return [(d["line"], d["rule"]) for d in found["diagnostics"]], found["summary"]["known"]


def tar(name, members):
    with tarfile.open(name, "w:gz") as archive:
        for member, text in members.items():
            header = tarfile.TarInfo(member)
            header.size = len(text)
            archive.addfile(header, io.BytesIO(text.encode()))


def test_what_was_recorded_passes_in_every_format():
    shutil.copytree(FAULTY, "data")
    before = report("data")["summary"]
    assert record("data").status == 0
    assert outcome("data") == ([], before["errors"] + before["warnings"])
    assert cli("check", *KNOWN, "--fail-on", "warning", "data").status == 0


def test_a_finding_stays_known_when_lines_move_or_line_ends_change():
    write({"a.maf": maf(*faulty([1, 2]))})
    record("a.maf")
    write({"a.maf": maf(block(7), *faulty([2]), block(8), *faulty([1])).replace("\n", "\r\n")})
    assert outcome("a.maf") == ([(1, "unportable-form")], 2)


def test_a_new_fault_cannot_take_the_place_of_a_mended_one():
    write({"a.maf": maf(*faulty([1, 2]), block(3))})
    record("a.maf")
    write({"a.maf": maf(*faulty([3]), block(1), *faulty([2]))})
    assert outcome("a.maf") == ([(3, "size-mismatch")], 1)
    assert cli("check", *KNOWN, "a.maf").status == 1


def test_the_same_line_is_new_in_a_copy_in_another_file_and_for_another_rule():
    write({"a.maf": maf(*faulty([1]))})
    record("a.maf")
    write({"a.maf": maf(*faulty([1, 1])), "b.maf": maf(*faulty([1]))})
    assert outcome("a.maf") == ([(6, "size-mismatch")], 1)
    assert outcome("b.maf") == ([(3, "size-mismatch")], 0)
    write({"a.maf": maf(*faulty([1]), block(2, length=90), block(3, length=90))})
    assert outcome("a.maf") == ([(3, "src-size-conflict")], 1)


def paf(number, is_faulty):
    line = f"r{number} 90 0 9 + c1 900 0 9 9 9 60\n"
    return line if is_faulty else line.replace(" ", "\t")


@pytest.mark.parametrize(
    ("name", "text", "rule", "line"),
    [
        (
            "a.maf",
            lambda *n: maf(*(block(i, length=9000 - (i in n)) for i in range(9))),
            "MAF210",
            24,
        ),
        ("a.paf", lambda *n: "".join(paf(i, i in n) for i in range(9)), "PAF102", 8),
    ],
)
def test_a_repeat_of_a_fault_that_is_reported_once_is_new(name, text, rule, line):
    def after(*numbers):
        write({name: text(*numbers)})
        return [(d["code"], d["line"], d["message"]) for d in report(*KNOWN, name)["diagnostics"]]

    write({name: text(1)})
    record(name)
    assert after(1) == [] and [found[:2] for found in after(1, 7)] == [(rule, line)]
    write({name: text(1, 3, 5)})
    record(name)
    assert after(1, 3, 5) == after(1, 5) == []
    ((code, _, message),) = after(1, 3, 5, 7)
    assert code == rule and "only counts 3 lines" in message


def test_the_whole_of_a_long_line_counts():
    row = "s ant.c1 0 5 + 90000 " + "A" * 5000
    write({"a.maf": maf(f"a\n{row}C\n")})
    record("a.maf")
    write({"a.maf": maf(f"a\n{row}G\n")})
    assert outcome("a.maf") == ([(3, "size-mismatch")], 0)


def test_past_100_a_count_is_enough_and_one_more_fails():
    write({"a.maf": maf(*faulty(range(100))), "b.maf": maf(*faulty(range(101)))})
    record("--max-per-rule", 1)
    assert len(entries()["a.maf"]["MAF201"]) == 100 and entries()["b.maf"] == {"MAF201": 101}
    for count in (50, 101):
        write({"b.maf": maf(*faulty(range(200, 200 + count)))})
        assert outcome("b.maf") == ([], count)
    write({"b.maf": maf(*faulty(range(102)))})
    run = cli("check", *KNOWN, "b.maf")
    assert run.status == 1 and "only counts 101" in run.out and "1 error" in run.out


@pytest.mark.parametrize("limit", [0, 1, 100])
def test_known_findings_use_up_none_of_max_per_rule(limit):
    write({"a.maf": maf(*faulty(range(100)))})
    record("a.maf")
    write({"a.maf": maf(*faulty([*range(50), *range(200, 500), *range(50, 100)]))})
    found = report(*KNOWN, "--max-per-rule", limit, "a.maf")
    assert (found["summary"]["errors"], found["summary"]["known"]) == (300, 100)
    assert [d["line"] for d in found["diagnostics"]] == list(range(153, 1053, 3))[: limit or None]


def test_a_finding_with_no_line_does_not_depend_on_the_first_line():
    write({"a.maf": maf(block(1)).replace("\n", "\r\n")})
    record("a.maf")
    assert entries() == {"a.maf": {"ALN010": ["file"]}}
    write({"a.maf": maf(block(1)).replace("=1", "=1 scoring=x").replace("\n", "\r\n")})
    assert outcome("a.maf") == ([], 1)


@pytest.mark.parametrize("seed", range(8))
def test_batch_size_changes_nothing(seed, monkeypatch):
    """A conflict of lengths is reported at the end of the file, when its line is gone."""
    monkeypatch.setattr(known, "_MOST_BYTES_IN_MEMORY", 64)
    chance = random.Random(seed)
    blocks = [
        block(n, chance.choice([4, 4, 5]), chance.choice([9000] * 9 + [8000 + n]))
        for n in range(60)
    ]

    def result(batch_bytes, **options):
        settings = Resolver(Layer(**options), isolated=True).settings_for(Path("a.maf"))
        return check_file(Task(FileSource.at("a.maf"), replace(settings, batch_bytes=batch_bytes)))

    write({"a.maf": maf(*blocks)})
    record("a.maf")
    recorded = entries()["a.maf"]
    assert result(50, records_baseline=True).recorded == recorded and len(recorded) == 2
    chance.shuffle(blocks)
    blocks.insert(at := chance.randrange(60), block(99, length=7000))
    write({"a.maf": maf(*blocks)})
    for batch_bytes in (50, 700, 1 << 20):
        found = result(batch_bytes, baseline="known.json")
        assert [d.line for d in found.diagnostics] == [3 * at + 3]
        assert found.known == {code: len(entry) for code, entry in recorded.items()}


def test_workers_and_standard_input_change_nothing():
    data = large_maf(20).replace(b" 4999 ", b" 5000 ", 170)
    write({"a.maf": data})
    record("-j", 1, "a.maf")
    alone = entries()
    assert all(isinstance(entry, list) for entry in alone["a.maf"].values())
    Path("known.json").unlink()
    assert process("check", "--write-baseline", "known.json", "-j", 2, "a.maf").status == 0
    assert entries() == alone
    assert process("check", *KNOWN, "-j", 2, "a.maf").status == 0
    assert process("check", *KNOWN, "--stdin-filename", "a.maf", input=data).status == 0


def test_standard_input_needs_a_name():
    write({"a.maf": BAD_MAF})
    record("a.maf")
    assert process("check", *KNOWN, "-", input=BAD_MAF).status == 1
    run = record("-")
    assert run.status == 2 and "--stdin-filename" in run.err


def test_compressed_files_and_members_of_archives():
    old = maf(*faulty([1]))
    write({"a.maf.gz": gzip.compress(old.encode())})
    tar("r.tgz", {"./x/b.maf": old, "c.maf": old})
    assert record("a.maf.gz", "r.tgz").status == 0
    assert list(entries()) == ["a.maf.gz", "r.tgz/c.maf", "r.tgz/x/b.maf"]
    assert entries()["a.maf.gz"] == entries()["r.tgz/c.maf"]
    tar("r.tgz", {"x/b.maf": maf(*faulty([2, 1])), "d.maf": old})
    assert outcome("a.maf.gz", "r.tgz") == ([(3, "size-mismatch")] * 2, 2)
    record("r.tgz")
    assert list(entries()) == ["a.maf.gz", "r.tgz/d.maf", "r.tgz/x/b.maf"]


def test_suppressed_findings_are_not_recorded():
    commented = block(1, size=5).replace("\ns", "\n# alnlint: ignore=MAF201\ns")
    write({"a.maf": maf(commented, *faulty([2]))})
    record("a.maf")
    summary = report(*KNOWN, "--extend-select", "unused-suppression", "a.maf")["summary"]
    assert [summary[key] for key in ("suppressed", "known", "errors", "warnings")] == [1, 1, 0, 0]
    assert outcome("--ignore-suppressions", "a.maf") == ([(4, "size-mismatch")], 1)


def test_findings_across_files():
    sums = f"{hashlib.md5(MAF).hexdigest()}  a.maf\n"
    write({"r/a.maf": MAF, "r/b.maf": MAF, "r/MD5SUM": sums + "old nonsense\n"})
    assert record("r").status == 0
    assert outcome("r") == ([], 2)
    write({"r/c.maf": MAF, "r/MD5SUM": sums + "new nonsense\n"})
    assert outcome("r") == ([(2, "malformed-manifest"), (1, "unlisted-file")], 1)
    record("r/b.maf")
    assert entries()["r/b.maf"] == {"ALN103": ["file"]}


@pytest.mark.parametrize("name", ["r/c{}.maf", "r/s{}/a.maf"])
def test_a_known_loss_hides_no_other_loss(name):
    files = {name.format(n): maf(block(1)).replace("c1", f"c{n}") for n in range(1, 31)}
    write(files)
    cli("check", "r", "--report", "stats=old.json")
    flags = ("r", "--previous", "old.json")
    Path(name.format(2)).unlink()
    record(*flags)
    assert outcome(*flags) == ([], 1)
    write(files)
    Path(name.format(3)).unlink()
    assert cli("check", *KNOWN, *flags).status == 1


def test_a_known_gap_among_chunks_is_new_once_it_grows():
    write({f"r/a_{n}.emf": chunk(n, 2) for n in (1, 2, 4)})
    record("r")
    assert outcome("r") == ([], 1)
    Path("r/a_2.emf").unlink()
    assert outcome("r") == ([(1, "missing-chunk")], 0)
    by_place = {"baseline_version": 1, "files": {"r/a_4.emf": {"EMF604": ["file"]}}}
    write({"known.json": json.dumps(by_place)})
    assert outcome("r") == ([], 1)


def test_a_known_error_still_stands_for_those_across_files_that_come_of_it():
    name = "r/2_ants.epo.c1_{}.emf"
    write({name.format(1): chunk(1, 2), name.format(3): chunk(3, 2, "maf")})
    flags = ("--profile", "release", "r")
    assert rules_in(*flags) == ["maf-named-emf"]
    record(*flags)
    assert outcome(*flags) == ([], 1)


@pytest.mark.parametrize(
    "files",
    [
        {"a.maf": maf(block(1)) + "a\ns ant.c1 8 4 + 9000 AC"},
        {"a.maf": maf(block(1)) + "a\n"},
        {"a.maf.gz": gzip.compress(MAF)[:-9]},
        {"a.maf": MAF + b"\0" * 9},
        {"a.maf": maf(block(1), "\x01\x02\x03\x7f" * 50 + "\n", block(2))},
        {"a.maf": ""},
        {"a.maf": "<html></html>\n"},
        {"a.maf": MAF, "MD5SUM": "0" * 32 + "  a.maf\n"},
        {"a.maf": MAF, "MD5SUM": f"{hashlib.md5(MAF).hexdigest()}  a.maf\n{'0' * 32}  b.maf\n"},
    ],
)
def test_truncation_damage_and_wrong_checksums_are_never_known(files):
    write(files)
    before = report()["diagnostics"]
    assert record("--fail-on", "warning").status == 1 and entries() == {}
    for entry in (500, ["file"]):
        by_hand = {found["path"]: {found["code"]: entry} for found in before}
        write({"known.json": json.dumps({"baseline_version": 1, "files": by_hand})})
        assert report(*KNOWN)["diagnostics"] == before


def test_a_known_fault_on_the_last_line_is_reported_once_the_file_ends_within_it():
    write({"a.maf": maf(*faulty([1, 2]))})
    record("a.maf")
    write({"a.maf": maf(*faulty([1, 2])).rstrip()})
    assert outcome("a.maf") == ([(6, "size-mismatch")], 1)


def test_fix_mends_known_findings_and_leaves_the_others_known():
    out_of_range = "a\ns bee.c1 8 4 + 9 ACGT\n"
    write({"a.maf": maf(*faulty([1]), out_of_range)})
    record("a.maf")
    assert "fixable" not in cli("check", *KNOWN, "a.maf").out
    assert outcome("--fix", "--unsafe-fixes", "a.maf") == ([], 1)
    assert Path("a.maf").read_text() == maf(block(1), out_of_range)


def test_no_fix_adds_an_error_while_a_baseline_is_written():
    text = maf("a\ns ant.c1 1 3 + 9000 ACGT\n\n", block(1))
    write({"a.maf": text})
    run = record("--fix", "--unsafe-fixes", "--extend-select", "base-used-twice", "a.maf")
    assert "would add errors" in run.err
    assert Path("a.maf").read_text() == text


@pytest.mark.parametrize(
    "output_format", ["full", "concise", "jsonl", "github", "sarif", "junit", "multiqc", "html"]
)
def test_every_report_counts_them(output_format):
    write({"a.maf": maf(*faulty([1, 2]))})
    record("a.maf")
    said = "2 findings known from the baseline"
    for flags in ((), ("--quiet",)):
        run = cli("check", *KNOWN, "--output-format", output_format, *flags, "a.maf")
        assert run.status == 0 and said in run.out + run.err and "MAF201" not in run.out
    if output_format in ("sarif", "junit", "html"):
        assert said in run.out
    if output_format == "multiqc":
        assert json.loads(run.out)["data"]["a.maf"]["known"] == 2


def test_known_is_an_optional_field_of_the_json():
    write({"a.maf": maf(*faulty([1, 2]))})
    record("a.maf")
    found, schema = report(*KNOWN, "a.maf"), json.loads(cli("schema", "report").out)
    jsonschema.validate(found, schema)
    assert found["files"][0].pop("known") == found["summary"].pop("known") == 2
    jsonschema.validate(found, schema)


def test_the_config_key_holds_from_any_folder_and_in_the_hook(monkeypatch):
    write({"p/data/a.maf": BAD_MAF, "p/alnlint.toml": 'baseline = "ci/known.json"'})
    Path("link").symlink_to("p")
    assert cli("check", "--write-baseline", "p/ci/known.json", "p/data").status == 0
    assert list(json.loads(Path("p/ci/known.json").read_text())["files"]) == ["../data/a.maf"]
    assert cli("check", Path("link/data/a.maf").absolute()).status == 0
    monkeypatch.chdir(Path("p").rename("moved") / "data")
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text().splitlines()
    for command in [line.split()[2:] for line in hooks if "entry:" in line]:
        assert cli(*command, "a.maf").status == 0
    assert cli("check", "--no-baseline", "a.maf").status == 1
    assert "known.json" in cli("check", "--show-settings").out


def test_the_python_api():
    write({"a.maf": maf(*faulty([1])), "alnlint.toml": 'baseline = "known.json"'})
    record("a.maf")
    assert alnlint.check_file("a.maf")
    assert not alnlint.check_file("a.maf", baseline=Path("known.json"))
    (new,) = alnlint.check_text(maf(*faulty([1, 2])), path="a.maf", config="alnlint.toml")
    assert new.line == 6
    with pytest.raises(alnlint.ConfigError, match="no such baseline"):
        alnlint.check_file("a.maf", baseline="gone.json")


def test_a_run_without_a_baseline_hashes_no_line(monkeypatch):
    write({"a.maf": BAD_MAF, "b.maf": BAD_MAF})
    record("a.maf")
    monkeypatch.delattr("alnlint.framework.fingerprints.hashes_of")
    assert cli("check", "a.maf").status == cli("check", *KNOWN, "b.maf").status == 1


class TestWriting:
    def test_the_file_is_sorted_has_a_line_for_each_finding_and_fits_its_schema(self):
        write({"b.maf": maf(*faulty(range(5))), "a.maf": BAD_MAF})
        record("b.maf", "a.maf")
        text = Path("known.json").read_text()
        jsonschema.validate(json.loads(text), json.loads(cli("schema", "baseline").out))
        assert text == json.dumps(json.loads(text), indent=1, sort_keys=True) + "\n"
        write({"b.maf": maf(*faulty([4, 3, 2, 1, 0]))})
        record()
        assert Path("known.json").read_text() == text

    def test_other_files_keep_their_entries_and_mended_ones_lose_them(self):
        write(dict.fromkeys(["a.maf", "b.maf", "c.maf"], maf(*faulty([1, 2]))))
        record()
        write({"a.maf": MAF, "b.maf": MAF, "c.maf": maf(*faulty([2]))})
        record("a.maf", "c.maf")
        sizes = {path: len(codes["MAF201"]) for path, codes in entries().items()}
        assert sizes == {"b.maf": 2, "c.maf": 1}

    def test_a_deleted_file_is_dropped_when_its_folder_is_checked(self):
        write(dict.fromkeys(["x/a.maf", "x/b.maf", "y/a.maf"], BAD_MAF))
        record()
        Path("x/a.maf").unlink()
        shutil.rmtree("y")
        record("x/b.maf")
        assert len(entries()) == 3
        record("x")
        assert list(entries()) == ["x/b.maf", "y/a.maf"]

    @pytest.mark.parametrize(
        "flags", [["--select", "MAF202"], ["--exclude", "x/"], ["--format", "paf"], ["gone.maf"]]
    )
    def test_what_was_not_checked_keeps_its_entries(self, flags):
        write({"x/a.maf": BAD_MAF, "gone.maf": BAD_MAF})
        record()
        before = entries()
        Path("gone.maf").unlink()
        record("x", *flags)
        assert entries() == before

    def test_a_damaged_file_or_archive_keeps_its_entries(self):
        write({"a.maf": BAD_MAF})
        tar("r.tgz", {"b.maf": BAD_MAF.decode()})
        record()
        before = entries()
        write({"a.maf": "", "r.tgz": Path("r.tgz").read_bytes()[:60]})
        assert record().status == 1 and entries() == before

    def test_a_linked_folder_keeps_its_name(self):
        write({"big/a.maf": BAD_MAF, "p/README": "x"})
        Path("p/data").symlink_to("../big")
        cli("check", "--write-baseline", "p/known.json", "p/data")
        assert list(json.loads(Path("p/known.json").read_text())["files"]) == ["data/a.maf"]

    def test_an_interrupted_run_leaves_the_old_file(self, monkeypatch):
        write({"a.maf": BAD_MAF})
        record()
        before = entries()
        write({"a.maf": MAF})

        def interrupt(*_):
            raise KeyboardInterrupt

        monkeypatch.setattr("alnlint.reports.summary.Summary.add", interrupt)
        assert record().status == 130 and entries() == before
        assert sorted(path.name for path in Path().iterdir()) == ["a.maf", "known.json"]

    def test_what_another_run_wrote_meanwhile_is_kept(self, monkeypatch):
        write({"a.maf": BAD_MAF, "b.maf": BAD_MAF})

        def other_run(*_):
            process("check", "--write-baseline", "known.json", "b.maf")

        monkeypatch.setattr("alnlint.reports.summary.Summary.add", other_run)
        record("a.maf")
        assert list(entries()) == ["a.maf", "b.maf"]

    def test_no_report_overwrites_it(self):
        write({"a.maf": BAD_MAF})
        record()
        assert cli("check", *KNOWN, "--output-file", "known.json").status == 2
        assert record("--report", "json=known.json").status == 2 and entries()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (MAF, "not a baseline"),
        (gzip.compress(b"{}"), "not a baseline"),
        ('{"schema_version": 1}', "not a baseline"),
        ('{"baseline_version": 1,\n<<<<<<< HEAD\n', "line 2 starts a merge conflict"),
        ('{"baseline_version": 1,\n"files": {', "line 2"),
        ('{"baseline_version": 1, "files": {"a.maf": {"MAF201": -1}}}', "a.maf > MAF201"),
        ('{"baseline_version": 1}', "damaged"),
        ('{"baseline_version": 2, "files": []}', "newer alnlint"),
    ],
)
@pytest.mark.parametrize("flag", ["--baseline", "--write-baseline"])
def test_a_bad_baseline_stops_the_run_and_is_left_alone(content, said, flag):
    write({"a.maf": BAD_MAF, "known.json": content})
    before = Path("known.json").read_bytes()
    run = cli("check", flag, "known.json", "a.maf")
    assert (run.status, run.out) == (2, "") and "known.json: " in run.err and said in run.err
    assert Path("known.json").read_bytes() == before


def test_a_missing_baseline_stops_the_run():
    write({"a.maf": MAF})
    run = cli("check", *KNOWN, "a.maf")
    assert run.status == 2 and "--write-baseline" in run.err
    assert "regular file" in cli("check", "--write-baseline", ".", "a.maf").err
