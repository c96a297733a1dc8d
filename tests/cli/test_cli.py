import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

import alnlint
from helpers import BAD_MAF, COMMAND, FAULTY, MAF, ROOT, cli, large_maf, process, report, write


@pytest.fixture(autouse=True)
def files(in_scratch_folder):
    write({"good.maf": MAF, "bad.maf": BAD_MAF, "odd.maf": MAF.partition(b"\n")[2]})


def test_a_clean_file_prints_nothing():
    assert process("good.maf") == (0, "", "")


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("bad.maf", 1),
        ("odd.maf", 0),
        ("odd.maf --fail-on warning", 1),
        ("odd.maf --profile strict", 1),
        ("bad.maf --fail-on never", 0),
        ("check --select size-mismatch good.maf --jobs 1 bad.maf", 1),
        ("bad.maf --ignore MAF2,malformed-line", 0),
        ("good.maf --format emf", 1),
        ("good.maf --jobs 0", 2),
        ("good.maf --select nonsense", 2),
        ("chek good.maf", 2),
        ("good.maf --unsafe-fixes", 2),
    ],
)
def test_exit_status(arguments, status):
    assert cli(*arguments.split()).status == status


def test_full_output():
    write({"bad.maf": BAD_MAF.replace(b"?", b"-")})
    assert cli("bad.maf", "--select=MAF210").out == (
        "bad.maf:23:25: error MAF210 srcSize of 'wasp.scaf7' is 880 here,"
        " but 800 on 2 other lines [src-size-conflict]\n"
        " 23 | s wasp.scaf7  40  5 +   880 CC-TGA\n"
        "    |                         ^^^\n"
        "  9 | s wasp.scaf7  20 11 +   800 ACG-TGCA--GGAC\n"
        "    |                         --- srcSize is 800 here\n\n"
        f"Checked 1 file (3 blocks, {len(BAD_MAF)} bytes): 1 error, 0 warnings.\n"
    )


def test_a_long_line_is_shown_as_a_window():
    write({"long.maf": f"##maf version=1\na\ns a.c 0 9001 + 9999 {'A' * 5000}#{'C' * 4000}\n"})
    _, shown, marks = cli("long.maf").out.splitlines()[:3]
    assert len(shown) < 130
    assert shown[marks.index("^")] == "#"


def test_colour_is_for_terminals_unless_asked_for():
    assert "\x1b[" not in cli("bad.maf").out
    assert "\x1b[1;31m" in cli("bad.maf", "--color", "always").out


def test_statistics():
    write({"bad.maf": BAD_MAF.replace(b"?", b"-")})
    run = cli(
        "bad.maf", "odd.maf", "--statistics", "--output-format=concise", "--select=MAF201,MAF103"
    )
    assert run.out.splitlines() == [
        "1  error    MAF201  size-mismatch   first at bad.maf:6:18",
        "1  warning  MAF103  missing-header  first at odd.maf:1:1",
    ]


def test_the_report_says_what_is_not_listed():
    write({"many.maf": large_maf(1)})
    assert "9 more findings of size-mismatch not listed" in cli("many.maf", "--max-per-rule=2").out
    assert report("many.maf", "--max-per-rule=2")["summary"]["not_listed"] == 9


def test_rule_command():
    assert "size-mismatch" in cli("rule").out
    assert cli("rule", "MAF201").out == cli("rule", "size-mismatch").out
    assert "did you mean 'size-mismatch'?" in cli("rule", "size-mismach").err


def test_a_report_file_and_output_for_people():
    run = cli("bad.maf", "--output-format=json", "--output-file=out/r.json", "--report=junit=r.xml")
    assert "^^" in run.out
    assert json.loads(Path("out/r.json").read_text())["summary"]["errors"] == 3
    assert Path("r.xml").read_text().startswith("<?xml")


def test_a_report_never_overwrites_data():
    assert cli("--output-file", "good.maf", "bad.maf").status == 2
    assert Path("good.maf").read_bytes() == MAF
    write({"table": "# gnomap-version 1\n", "sizes": "chr1 9\n", "old.json": "{}"})
    statuses = [
        cli("good.maf", "--reference=sizes", "--output-file", name).status
        for name in ("table", "sizes", "old.json")
    ]
    assert statuses == [2, 2, 1]


def test_one_report_never_overwrites_another():
    run = cli("good.maf", "--report=html=qc", "--output-format=json", "--output-file=./qc")
    assert (run.status, Path("qc").exists()) == (2, False)
    assert "two reports" in run.err
    assert cli("good.maf", f"--report=html={os.devnull}", f"--report=json={os.devnull}").status == 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_a_failed_run():
    assert process("bad.maf", "--output-file=/dev/full").status == 2
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "bad.maf"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


def test_a_closed_pipe_ends_quietly():
    stored, writing = os.pipe()
    os.close(stored)
    done = subprocess.run([*COMMAND, "bad.maf"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_ends_quietly():
    with subprocess.Popen(
        [*COMMAND, "-"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        running.stdin.write(large_maf(1))  # more than a pipe holds, so it is being read
        running.stdin.flush()
        running.send_signal(signal.SIGINT)
        assert (running.communicate(timeout=60)[1], running.returncode) == (b"", 130)


def test_the_demo_s_expected_diagnostics(monkeypatch):
    monkeypatch.chdir(ROOT)
    paths = [file.relative_to(ROOT) for file in sorted(FAULTY.iterdir())]
    run = cli("--isolated", "--output-format=concise", *paths)
    assert run.out == (ROOT / "examples" / "expected.txt").read_text()
    assert cli("--isolated", "--fail-on=warning", "examples/sound").status == 0


def test_the_python_api_gives_the_same_diagnostics():
    diagnostics = alnlint.check_file("bad.maf")
    assert diagnostics == alnlint.check_text(BAD_MAF.decode(), format="maf", path="bad.maf")
    assert [(d.line, d.column, d.code) for d in diagnostics] == [
        (d["line"], d["column"], d["code"]) for d in report("bad.maf")["diagnostics"]
    ]
    assert [d.rule for d in alnlint.check_file("bad.maf", select="MAF201")] == [
        "size-mismatch",
        "malformed-line",
    ]
    with pytest.raises(alnlint.ConfigError):
        alnlint.check_text("", format="bam")
    with pytest.raises(FileNotFoundError):
        alnlint.check_file("missing.maf")
