"""Plug-ins, and the examples of docs/extending.md. They are put on the path, and not installed."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import alnlint.plugin
import alnlint.testing
from helpers import MAF, ROOT, cli, large_maf, process, write

AXT = ROOT / "examples" / "plugin-axt"
MANUAL = (ROOT / "docs" / "extending.md").read_text("utf-8")
IMPORTS = "from alnlint.plugin import *\nfrom alnlint.rules.maf import MAF\n"
RULE = IMPORTS + "@MAF.rule({!r}, {!r}, ERROR)\ndef check(batch):\n    {}\n"
FORMAT = IMPORTS + "class Bed(Format):\n    title, grammar = 'BED', Grammar('sizes')\n    {}\n"


def listings(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.S)


MAF_RULE = next(code for code in listings("python") if "@MAF.rule" in code)


def install(module, code=None, folder="site"):
    """Returns the environment in which it is installed."""
    about = f"{folder}/{module}-1.0.dist-info"
    write({f"{about}/METADATA": f"Name: {module}\nVersion: 1.0\n"})
    write({f"{about}/entry_points.txt": f"[alnlint.plugins]\nany = {module}\n"})
    write({f"{folder}/{module}.py": code} if code else {})
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (Path(folder).absolute(), AXT)))}


def python(env, *arguments):
    command = [sys.executable, "-B", *map(str, arguments)]
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=120)


def check_examples(code):
    program = "import alnlint.testing as t; t.check_examples('LAB101')"
    return python(install("lab", code), "-c", program)


class TestTheManual:
    def test_the_grammar(self):
        write({"bed.lark": listings("lark")[0], "peaks.bed": "chr1\t5\t9\t+\nchr1\t1e3\t9\n"})
        command, _, output = listings("console")[0].partition("\n")
        assert cli(*command.split()[2:]).out == output

    def test_the_other_listings_are_from_the_example(self):
        source = "".join(file.read_text() for file in AXT.rglob("*.*") if file.suffix in ".py.toml")
        missing = [code for code in listings("python") + listings("toml") if code not in source]
        assert missing == [MAF_RULE]

    def test_the_maf_rule(self):
        done = check_examples(MAF_RULE)
        assert done.returncode == 0, done.stderr

    @pytest.mark.parametrize("module", [alnlint.plugin, alnlint.testing])
    def test_the_stable_names(self, module):
        (row,) = re.findall(rf"^\| `{module.__name__}` \|(.*)", MANUAL, re.M)
        assert set(re.findall(r"\w+", row)) == set(module.__all__)


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("        for row", "        self.last = None\n        for row", "may begin on lines"),
        ("return scores.take(scores.present)", "return batch.lines('a')", "Parsed cannot be sent"),
        ("        ^\n", "       ^\n", "by the carets"),
        ("return scores.take(", "scores.each([], print); return (", "the mask has 0 values"),
        ("Good:", "Fine:", "needs `Bad:` and `Good:`"),
    ],
)
def test_the_tests_catch_a_faulty_rule(old, new, complaint):
    assert complaint in check_examples(MAF_RULE.replace(old, new)).stderr


def test_a_rule_may_have_an_init_and_return_its_findings():
    code = MAF_RULE.replace(
        "last = None", "def __init__(self): super().__init__(); self.last = None"
    )
    done = check_examples(code.replace("yield Finding", "return Finding"))
    assert done.returncode == 0, done.stderr


def test_an_error_on_a_rejected_line_stands_for_it_only_while_it_counts():
    code = FORMAT.format("name, suffixes = 'bed', ('.bed',)\nFORMATS = [Bed()]") + (
        "@FORMATS[0].rule('LAB101', 'x', ERROR)\n"
        "def check(batch): return batch.all.report(batch.all.has_prefix(b'c2'), 'no c2')"
    )
    text = "c1\t5\n{}c2\tx\n"
    write({"a.bed": text.format(""), "b.bed": text.format("# alnlint: ignore=x\n")})
    write({"c/c.bed": text.format(""), "c/alnlint.toml": "severity.x = 'warning'"})
    run = process("a.bed", "b.bed", "c/c.bed", "--output-format=concise", env=install("lab", code))
    errors = re.findall(r"(\w).bed:\d+:[2-9]: error ALN029|(\w).bed.* error LAB101", run.out)
    assert errors == [("", "a"), ("b", ""), ("c", "")]


def test_the_axt_example():
    env = install("alnlint_axt") | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = python(env, "-m", "pytest", "-q", "-p", "no:cacheprovider", AXT / "tests")
    assert done.returncode == 0, done.stdout
    assert "with alnlint_axt 1.0" in process("--version", env=env).out
    write({"a.axt": "0 chr1 11 11 chr2 5 5 +\nA\nA\n"})
    assert process("a.axt", env=env).status == 0
    assert "AXT104" in process("a.axt", "--profile=strict", env=env).out


@pytest.mark.parametrize(
    ("code", "complaint"),
    [
        ("import absent", "ModuleNotFoundError: No module named 'absent' (at lab.py:1)"),
        ("raise SystemExit(0)", "SystemExit: 0"),
        (RULE.format("ALN001", "x", "pass"), "ALN001 is declared twice: by alnlint and by lab 1.0"),
        (RULE.format("LAB101", "size-mismatch", "pass"), "size-mismatch is declared twice"),
        (RULE.format("LAB101", "x", "pass").replace("ERROR", "'fatal'"), "not a valid Severity"),
        (RULE.format("lab1", "x", "pass"), "must have the form"),
        (FORMAT.format("suffixes = '.bed'\nBed()"), "needs `name`, as in --format; `suffixes`"),
        (FORMAT.format("name = 'bed'\nBed()"), "the format bed is not in lab.FORMATS"),
        (FORMAT.format("name = 'maf'\nFORMATS = [Bed()]"), "alnlint has a format maf already"),
        (MAF_RULE.replace("def add", "def sum"), "RisingScore needs to define add"),
    ],
    ids=range(10),
)
def test_a_faulty_plugin_is_named(code, complaint):
    write({"a.maf": MAF})
    run = process("a.maf", env=install("lab", code))
    assert (run.status, run.out) == (2, "")
    assert "the plug-in lab 1.0 cannot be used" in run.err and complaint in run.err


def test_a_crash_in_a_worker_names_the_plugin():
    write({"a.maf": large_maf(18, faults=False)})
    env = install(
        "lab", RULE.format("LAB101", "x", "return [] if batch.all.line[0] < 5e3 else 1/0")
    )
    run = process("a.maf", "-j2", env=env)
    assert run.status == 2 and "Traceback" not in run.err
    assert re.search(r"plug-in lab 1.0 crashed: ZeroDivisionError.*at lab.py:5", run.err)
    assert "line 5, in check" in process("a.maf", "-j2", env=env | {"ALNLINT_TRACEBACK": "1"}).err


def test_a_plugin_cannot_end_the_run_as_clean():
    write({"a.maf": MAF})
    run = process("a.maf", env=install("lab", RULE.format("LAB101", "x", "raise SystemExit(0)")))
    assert run.status == 2 and "the plug-in lab 1.0 crashed: SystemExit" in run.err


def test_a_run_without_plugins_does_not_import_what_finds_them():
    done = python(None, "-X", "importtime", "-m", "alnlint", "--version")
    assert "numpy" in done.stderr and "importlib.metadata" not in done.stderr
