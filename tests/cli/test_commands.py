import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile

import pytest

import alnlint
from alnlint.checking import task
from alnlint.running.progress import Progress
from alnlint.scanning.grammar import COMPILED
from helpers import BAD_MAF, COMMAND, MAF, SAMPLES, cli, large_maf, write


def on_terminal(*arguments, **variables):
    pty = pytest.importorskip("pty")
    reading, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", **variables}
    with subprocess.Popen([*COMMAND, *arguments], stdout=terminal, env=environment):
        os.close(terminal)
        output = b""
        with contextlib.suppress(OSError):  # how Linux says that the other side has closed
            while chunk := os.read(reading, 4096):
                output += chunk
    os.close(reading)
    return output.decode().replace("\r\n", "\n")


def test_version_says_whether_the_scanner_is_compiled():
    out = cli("version").out
    assert out == cli("--version").out
    assert out.split()[:2] == ["alnlint", alnlint.__version__]
    assert ("not compiled" not in out) == COMPILED


def test_help():
    assert cli("help") == cli("--help")
    assert cli("help", "check") == cli("check", "--help")
    assert cli("help", "nonsense").status == 2


def test_a_file_with_the_name_of_a_newer_command_is_still_checked():
    write({"help": BAD_MAF})
    assert cli("help").status == 1


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ch", "check"),
        ("check --output-format ht", "html"),
        ("check --profile stri", "strict"),
        ("check --ignore size-mis", "size-mismatch"),
        ("check --show", "--show-settings"),
        ("check chr", "chr1.maf"),
    ],
)
def test_bash_completes(typed, offered):
    write({"chr1.maf": MAF, "script": cli("completion", "bash").out})
    words = f"COMP_WORDS=(alnlint {typed}); COMP_CWORD={len(typed.split())}"
    command = f'source ./script; {words}; _shtab_alnlint; printf "%s\\n" "${{COMPREPLY[@]}}"'
    assert offered in subprocess.run(["bash", "-c", command], capture_output=True, text=True).stdout


def test_quiet_prints_only_findings_and_what_weakens_the_verdict():
    write({"good/a.maf": MAF, "good/notes.txt": "hello", "bad/a.maf": BAD_MAF})
    assert cli("good", "--quiet") == (0, "", "")
    run = cli("bad", "-q")
    assert run.status == 1 and "^^" in run.out and "Checked" not in run.out
    assert "1 line could not be checked" in cli("bad", "-q", "--ignore=MAF").err
    assert "missing.maf" in cli("missing.maf", "-q").err


def test_verbose_names_each_file_with_its_format_and_config():
    write({"a.maf": MAF, "d/b.txt": MAF, "d/.alnlint.toml": ""})
    assert cli("a.maf", "d", "-v").err.splitlines() == [
        "alnlint: d/.alnlint.toml: skipped (hidden)",
        "alnlint: a.maf: format maf, config none",
        "alnlint: d/b.txt: format maf, config d/.alnlint.toml",
    ]


def test_show_settings_groups_the_files_and_checks_none():
    write({"a.maf": BAD_MAF, "b.maf": BAD_MAF, "c.maf": BAD_MAF})
    write({"alnlint.toml": 'fail-on = "warning"\nper-file-ignores = {"c.maf" = ["MAF201"]}'})
    run = cli("a.maf", "b.maf", "c.maf", "--show-settings", "--max-per-rule=7")
    _, most, last = run.out.split("\n\n")
    assert run.status == 0
    assert most.startswith("# For a.maf and 1 other file\n# Config: alnlint.toml\n")
    assert 'fail-on = "warning"\nmax-per-rule = 7\n' in most
    assert 'MAF201 = "error"' in most and 'MAF201 = "off"' in last


def test_a_url_gets_a_remedy_and_other_files_are_still_checked():
    write({"a.maf": BAD_MAF})
    run = cli("https://example.invalid/a.maf?x=1&y", "a.maf")
    assert run.status == 2 and "MAF201" in run.out
    assert "curl -fsSL 'https://example.invalid/a.maf?x=1&y' | alnlint check -" in run.err


def test_the_rules_of_a_profile():
    strict = cli("rule", "--profile=strict").out
    assert re.search(r"missing-header +error ", strict) and "size-mismatch" not in strict
    assert "EMF" in strict and "EMF" not in cli("rule", "MAF", "--profile=strict").out
    assert "did you mean 'strict'?" in cli("rule", "--profile=strikt").err


def test_a_rule_is_rendered_on_a_terminal_and_markdown_in_a_pipe():
    assert "```" in cli("rule", "MAF201").out
    assert "\x1b[" in on_terminal("rule", "MAF201")
    plain = on_terminal("rule", "MAF201", NO_COLOR="1", COLUMNS="50")
    assert plain.startswith("MAF201 size-mismatch\n") and "^" in plain
    assert "`" not in plain and "\x1b" not in plain
    assert max(map(len, plain.splitlines())) <= 50


def shares_shown(monkeypatch, *arguments):
    """Each state of the bar, as its label and the share that is done."""
    states = []

    def note(progress):
        states.append((progress._work.label, progress._work.done / progress._work.total))

    monkeypatch.setattr(Progress, "tick", note)
    cli(*arguments)
    return states


def test_progress_follows_checking_and_not_reading(monkeypatch):
    write({"a.maf": large_maf(8, faults=False)})
    finished, real = [], task.run_batch
    monkeypatch.setattr(task, "run_batch", lambda job: finished.append(1) or real(job))
    shares = [share for _, share in shares_shown(monkeypatch, "a.maf", "--jobs=1")]
    assert shares == sorted(shares) and shares[-1] == 1
    # The first 3 MB are read before the first batch is checked.
    assert shares[2] < 0.1


def test_progress_moves_through_every_pass_of_a_fix(monkeypatch):
    write({"a.maf": large_maf(2)})
    states = shares_shown(monkeypatch, "a.maf", "--fix", "--unsafe-fixes", "--jobs=1")
    assert dict(states) == {"": 1, "fixing: ": 1, "rechecking: ": 1}


@pytest.mark.skipif(not os.access("/dev/shm", os.W_OK), reason="needs /dev/shm")
def test_the_folder_of_a_report_is_created_under_dev_shm():
    write({"a.maf": MAF})
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        assert cli("a.maf", f"--report=json={folder}/new/a.json").status == 0
        assert os.listdir(f"{folder}/new") == ["a.json"]


def test_zsh_completes_every_path():
    script = cli("completion", "zsh").out
    assert '"*:files, folders' in script and '"(*)::' not in script


def test_skipped_files_of_one_name_share_a_line():
    write({f"r/{set}/README": "hello" for set in "abc"} | {"r/a/a.maf": MAF})
    write({f"r/{number}.txt": "hello" for number in range(7)})
    assert cli("r").out.splitlines()[:7] == [
        "Skipped 10 (not in a known format):",
        "  README in 3 folders",
        *(f"  r/{number}.txt" for number in range(4)),
        "  and 3 more (--verbose names them)",
    ]


@pytest.mark.parametrize("name", ["insects.maf", "reads.paf", "contigs.lyt", "features-2L.tsv"])
def test_a_plain_run_imports_the_rules_of_one_format_and_nothing_heavy(name):
    format, content = SAMPLES[name]
    write({name: content})
    program = f"import sys, alnlint.cli.main as m; m.main([{name!r}]); print(*sys.modules)"
    for _ in range(2):  # the first run may have to compile the grammar
        modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    folders = {module.split(".")[2] for module in modules if ".checks." in module}
    assert folders == {"general", format}
    heavy = {"concurrent", "hashlib", "importlib.metadata", "lark", "pydantic", "rich", "shutil"}
    assert heavy.isdisjoint(modules)
