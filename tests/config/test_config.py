import os
from pathlib import Path

import pytest

from helpers import BAD_MAF, MAF, cli, found, report, rules_in, write

ALL = ["size-mismatch", "malformed-line", "src-size-conflict"]


@pytest.fixture(autouse=True)
def files(in_scratch_folder):
    write({"data/old/a.maf": BAD_MAF})


@pytest.mark.parametrize(
    ("config", "flags", "expected"),
    [
        ('select = ["MAF2"]\nignore = ["MAF210"]', [], ALL[:2]),
        ('select = ["size-mismatch"]\nignore = ["MAF"]', [], ALL[:1]),
        ('ignore = ["MAF2"]', ["--extend-select=MAF201"], ALL[:2]),
        ('ignore = ["MAF"]', ["--isolated"], ALL),
        ('select = ["MAF210"]', ["--select=MAF201"], ALL[:2]),
        ('ignore = ["MAF110"]', ["--select=MAF201"], ALL[:1]),
        ('per-file-ignores = {"old/" = ["MAF1"], "data/**/*.maf" = ["MAF2"]}', [], []),
        ('per-file-ignores = {"new/*" = ["MAF"]}', [], ALL),
        ('exclude = ["data/old"]', [], []),
    ],
)
def test_selection(config, flags, expected):
    write({"alnlint.toml": config})
    assert rules_in("data/old/a.maf", *flags) == expected


def test_the_nearest_config_wins_and_pyproject_counts():
    write({"alnlint.toml": 'ignore = ["MAF"]', "data/old/pyproject.toml": "[tool.other]"})
    write({"data/pyproject.toml": '[tool.alnlint]\nselect = ["MAF201"]'})
    assert rules_in("data") == ALL[:2]
    assert rules_in("data", "--config=alnlint.toml") == []


def test_severities_outrank_the_profile():
    write({"b.maf": MAF.partition(b"\n")[2]})
    write({"alnlint.toml": 'profile = "strict"\n[severity]\nMAF2 = "warning"'})
    severities = [d["severity"] for d in report("b.maf", "data/old/a.maf")["diagnostics"]]
    assert severities == ["error", "warning", "error", "warning"]


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ("selct = []", "unknown key 'selct'; did you mean 'select'?"),
        ("per_file_ignores = {}", "did you mean 'per-file-ignores'?"),
        ('ignore = ["size-mismach"]', "did you mean 'size-mismatch'?"),
        ('[severity]\nraged-row = "error"', "did you mean 'ragged-row'?"),
        ('[severity]\nMAF = "fatal"', "'error' or 'warning'"),
        ('profile = "strikt"', "did you mean 'strict'?"),
        ('ignore = "MAF"', "ignore: input should be a valid list"),
        ("select = [", "not valid TOML"),
    ],
)
def test_mistakes_are_named(config, words):
    write({"alnlint.toml": config})
    run = cli("data")
    assert run.status == 2
    assert "alnlint.toml" in run.err and words in run.err


@pytest.mark.parametrize("batch_bytes", [1, None])
@pytest.mark.parametrize(
    ("before", "comment", "expected"),
    [
        (b"s bee.chr4   410", "ignore=size-mismatch -- checked", ALL[1:]),
        (b"s bee.chr4   410", "ignore=MAF110", ALL),
        (b"s bee.chr4   410", "ignore=MAF201\n# alnlint: ignore=MAF110", ALL[1:]),
        (b"s ant.chr1   100", "ignore", ALL),
        (b"s wasp.scaf7  40", "ignore", ALL[:2]),
        (b"i wasp.scaf7 I 9", "ignore-file=MAF201, malformed-line", ALL[2:]),
    ],
)
def test_suppression_comments(before, comment, expected, batch_bytes):
    text = BAD_MAF.replace(before, f"# alnlint: {comment}\n".encode() + before)
    assert [rule for _, rule in found(text, batch_bytes=batch_bytes)] == expected


@pytest.mark.parametrize("name", ["alnlint.toml", "pyproject.toml"])
class TestAConfigIsNeverPassedOver:
    def test_a_dangling_link(self, name):
        os.symlink("gone.toml", f"data/{name}")
        run = cli("data")
        assert run.status == 2 and f"{name}: this is a link that leads nowhere" in run.err

    def test_no_permission(self, name, monkeypatch):
        def refuse(path):
            raise PermissionError(13, "Permission denied")

        write({name: ""})
        monkeypatch.setattr(Path, "read_bytes", refuse)
        run = cli("data")
        assert run.status == 2 and f"{name}: Permission denied" in run.err

    @pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-32", "utf-8-sig"])
    def test_wide_encodings_are_read(self, name, encoding):
        write({name: '[tool.alnlint]\r\nfail-on = "never"\r\n'.encode(encoding)})
        assert cli("data").status == 0

    def test_a_legacy_code_page(self, name):
        write({name: b"[tool.alnlint]\n# M\xfcller\n"})
        assert "line 2 is not UTF-8 text; save the file as UTF-8" in cli("data").err


def test_a_hidden_config_counts_after_the_plain_one():
    write({".alnlint.toml": 'select = ["MAF201"]', "pyproject.toml": "[tool.alnlint]"})
    assert rules_in("data") == ALL[:2]
    write({"alnlint.toml": ""})
    assert rules_in("data") == ALL


@pytest.mark.parametrize("config", ["alnlint.toml", "data/alnlint.toml"])
def test_output_format_and_jobs_come_from_the_config_unless_a_flag_says(config):
    write({config: 'output-format = "jsonl"\njobs = 7'})
    assert cli("data").out.startswith('{"path"')
    assert "jobs = 7\n" in cli("data", "--show-settings").out
    assert "jobs = 2\n" in cli("data", "--show-settings", "--jobs=2").out
    assert "^^" in cli("data", "--output-format=full").out
    assert "^^" in cli("data", "--isolated").out


@pytest.mark.parametrize("config", ['output-format = "pdf"', "jobs = 0"])
def test_a_bad_option_for_the_run_names_its_key(config):
    write({"alnlint.toml": config})
    run = cli("data")
    assert run.status == 2
    assert f"alnlint.toml: {config.split()[0]}: " in run.err
