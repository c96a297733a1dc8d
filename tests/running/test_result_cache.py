"""--cache: a run with it reports what a run without it does, and reads only what has changed."""

import gzip
import io
import json
import os
import random
import re
import runpy
import shutil
import signal
import subprocess
import sys
import tarfile
import time
from collections import Counter
from dataclasses import fields
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from alnlint.checking.result import FileResult
from alnlint.checking.task import Task
from alnlint.framework.settings import Settings
from alnlint.reports import OUTPUT_FORMATS
from alnlint.running import dispatch, jobs
from alnlint.running.cache import entries, keys
from alnlint.running.cache.plain_data import NotPlainError, PlainData
from alnlint.running.plan import CACHE_ENTRIES
from ensembl import chunk, gene_dump
from helpers import BAD_MAF, FAULTY, MAF, PACKERS, ROOT, SAMPLES, cli, report, write
from scenarios import GENOME, GNOMAP, SMALL, md5

CACHE = ("--cache", "cache")
ENTRIES = Path("cache", CACHE_ENTRIES)
SCENARIOS = {
    name: scenario
    for file in sorted(ROOT.glob("tests/rules/*/scenarios.py"))
    for name, scenario in runpy.run_path(str(file))["SCENARIOS"].items()
}
REAL_SETTLING_SECONDS = keys.SETTLING_SECONDS
FIRST_CODE_DIGEST = cache(keys._code_digest)
PROGRAM = """
import os, signal, sys
from alnlint.cli.main import run
from alnlint.running.cache import keys
keys.SETTLING_SECONDS = 0
{}
run()
"""
needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="the workers must be forked")


@pytest.fixture(autouse=True)
def new_files_are_trusted(monkeypatch):
    monkeypatch.setattr(keys, "SETTLING_SECONDS", 0)


@pytest.fixture(autouse=True)
def the_code_is_read_once(monkeypatch):
    """Reading it takes longer than most runs here. A test that changes it asks for `new_code`."""
    monkeypatch.setattr(keys, "_code_digest", FIRST_CODE_DIGEST)


@pytest.fixture
def new_code(the_code_is_read_once, monkeypatch):
    monkeypatch.setattr(keys, "_code_digest", FIRST_CODE_DIGEST.__wrapped__)


def tar(files):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as archive:
        for name, content in files.items():
            header = tarfile.TarInfo(name)
            header.size = len(content)
            archive.addfile(header, io.BytesIO(content))
    return packed.getvalue()


def release():
    """Every format, twins, gene dumps, companions, manifests and an archive."""
    files = {f"samples/{name}": content for name, (_, content) in SAMPLES.items()}
    files |= {f"faulty/{file.name}": file.read_bytes() for file in sorted(FAULTY.iterdir())}
    files |= {f"gnomap/{name}": content for name, content in GNOMAP.items()}
    for format in ("emf", "maf"):
        for number in (1, 2):
            name = f"{format}/2_ants.epo/2_ants.epo.c1_{number}.{format}"
            files[name] = chunk(number, 3 - (name[-5:] == "2.maf"), format).encode()
    for kind, families in (("aln", "PQ"), ("nh", "PQ"), ("nhx", "PR")):
        name = f"trees/Compara.112.protein_default.{kind}.emf"
        files[name] = gene_dump(kind, families).encode()
    sums = f"{md5(MAF)}  a.maf\n{md5(MAF)}  b.maf\n".encode()
    files["set.tar"] = tar({"a.maf": MAF, "b.maf": BAD_MAF, "c.txt": b"?", "MD5SUM": sums})
    files |= {"sums/a.maf": MAF, "sums/b.maf.gz": PACKERS["bgzip"](SMALL), "sums/.c.maf": MAF}
    files["sums/MD5SUM"] = f"{md5(MAF)}  a.maf\n{md5(MAF)}  .c.maf\n".encode()
    return {f"r/{name}": content for name, content in files.items()}


def without_count(text):
    count = r'; \d+ files? cached|"cached": \d+, |<div><dt>Cached<dd>\d+</div>\n'
    return re.sub(count, "", text)


def cached(*arguments):
    """Asserts that the cache changes nothing but its own count, and returns that."""
    arguments = ("check", "--output-format=json", *arguments)
    outcomes = []
    for flags in (["--no-cache"], CACHE):
        run = cli(*arguments, *flags)
        reports = {file: without_count(file.read_text()) for file in Path().glob("*.out")}
        outcomes.append((run.status, without_count(run.out), run.err, reports))
    assert outcomes[0] == outcomes[1]
    return json.loads(run.out)["summary"]["cached"] if run.out else None


def start(*arguments, before="", **options):
    command = [sys.executable, "-B", "-c", PROGRAM.format(before), "check", *CACHE, *arguments]
    pipe = subprocess.PIPE
    return subprocess.Popen([*command, "--output-format=json"], stdout=pipe, stderr=pipe, **options)


def finish(process, input=None):
    out, err = process.communicate(input, timeout=120)
    return json.loads(out), err.decode()


def cached_in_process(*arguments, **options):
    return finish(start(*arguments, **options))[0]["summary"]["cached"]


def stored():
    return sorted(ENTRIES.glob("[!.]*"))


def edit_in_place(path, old, new):
    """Only the time of the last change shows it."""
    status = os.stat(path)
    Path(path).write_bytes(Path(path).read_bytes().replace(old, new, 1))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert os.stat(path).st_size == status.st_size


class TestOptions:
    def test_it_is_off_by_default_and_then_not_even_imported(self):
        write({"a.maf": MAF})
        program = "import sys; from alnlint.cli.main import main; main(['.']); print(*sys.modules)"
        done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
        assert "alnlint.running.runner" in done.stdout and "running.cache" not in done.stdout
        assert os.listdir() == ["a.maf"]

    def test_the_config_key_is_relative_to_its_file(self):
        write({"r/alnlint.toml": 'cache = "kept"', "r/a.maf": MAF})
        assert [report("r")["summary"]["cached"] for _ in range(2)] == [0, 1]
        assert Path("r/kept", CACHE_ENTRIES).is_dir()
        assert report("r", "--no-cache")["summary"]["cached"] == 0
        assert report("r", *CACHE)["summary"]["cached"] == 0 and stored()
        assert f'cache = "{Path("r/kept").absolute()}"' in cli("r", "--show-settings").out

    def test_fixing_reads_every_file(self):
        write({"a.maf": b"\xef\xbb\xbf" + MAF})
        arguments = ("a.maf", "--extend-select=byte-order-mark")
        assert [cached(*arguments), cached(*arguments)] == [0, 1]
        assert cli(*arguments, *CACHE, "--diff") == cli(*arguments, "--diff")
        assert "applied 1 fix" in cli(*arguments, *CACHE, "--fix").err
        assert [cached(*arguments), cached(*arguments)] == [0, 1]

    def test_a_file_that_could_be_sorted_is_kept(self):
        blocks = (f"a\ns ant.c1 {start} 1 + 9 A\n\n" for start in (5, 2))
        write({"a.maf": "##maf version=1\n" + "".join(blocks)})
        arguments = ("a.maf", "--select=MAF532")
        assert [cached(*arguments), cached(*arguments)] == [0, 1]
        assert cli(*arguments, *CACHE, "--quiet") == cli(*arguments, "--quiet")
        assert "applied 1 fix" in cli(*arguments, *CACHE, "--fix").err

    @pytest.mark.parametrize("path", ["-", "/dev/stdin"])
    def test_a_stream_is_always_read(self, path):
        write({"a.maf": MAF})
        names = ["--stdin-filename=a.maf"] * (path == "-")
        for content in (MAF, BAD_MAF):
            found, _ = finish(start(path, *names, stdin=subprocess.PIPE), content)
            assert bool(found["diagnostics"]) == (content is BAD_MAF)
        assert not stored()


class TestTheSameReport:
    def test_in_every_format(self):
        write(release())

        def reports(*arguments):
            flags = [f"--report={name}={name}.out" for name in OUTPUT_FORMATS]
            run = cli("r", "--profile=release", *flags, *arguments)
            return run.status, {name: Path(f"{name}.out").read_text() for name in OUTPUT_FORMATS}

        status, fresh = reports()
        assert reports(*CACHE) == (status, fresh) and "<figure" in fresh["html"]
        cached_status, texts = reports(*CACHE)
        assert cached_status == status
        for name, text in texts.items():
            assert without_count(text) == without_count(fresh[name])
            assert (text != fresh[name]) == (name in ("full", "concise", "json", "html"))

    @pytest.mark.parametrize("name", SCENARIOS)
    def test_for_each_rule_that_needs_several_files_or_raw_bytes(self, name):
        good, changes, _, arguments = SCENARIOS[name]
        write(good)
        cli("check", *arguments, *CACHE)
        write({path: content or b"" for path, content in changes.items()})
        for path in (path for path, content in changes.items() if content is None):
            Path(path).unlink()
        first, again = (report(*arguments, *CACHE)["diagnostics"] for _ in range(2))
        assert first == again and [found["rule"] for found in again] == [name]

    @pytest.mark.parametrize("folder", ["r/cache", "r/.cache", "r"])
    def test_with_the_cache_inside_the_tree(self, folder):
        write({"r/a.maf": BAD_MAF, "r/MD5SUM": f"{md5(BAD_MAF)}  a.maf\n"})
        fresh = cli("r", "--profile=release").out
        for arguments in (["--cache", folder], ["--cache", folder], []):
            assert without_count(cli("r", "--profile=release", *arguments).out) == fresh

    def test_counts_even_of_a_file_that_is_counted_again_for_its_set(self, monkeypatch):
        rows = ["s ant.c1 0 2 + 9 AC\n", "s bee.c1 0 2 + 9 AG\n"]
        write({f"r/{name}.maf": "##maf version=1\na\n" + "".join(rows) for name in "ab"})
        write({"r/c.maf": "##maf version=1\na\n" + "".join(reversed(rows))})
        arguments = ("r", "--report=stats=stats.out")
        assert [cached("r"), cached(*arguments), cached(*arguments)] == [0, 0, 3]
        assert len(stored()) == 3 + 3 + 1
        assert cached(*arguments, "--reference-species=bee") == 0
        monkeypatch.setattr(dispatch, "check_task", lambda *_: pytest.fail("a file was read"))
        cli(*arguments, *CACHE)

    def test_with_the_default_rules_which_a_process_imports_only_when_needed(self):
        write({f"r/{name}": content for name, (_, content) in SAMPLES.items()})
        (first, notices), (second, _) = (finish(start("r")) for _ in range(2))
        assert second == first | {"summary": first["summary"] | {"cached": len(SAMPLES)}}
        assert not notices

    def test_with_a_baseline(self):
        write({"r/a.maf": BAD_MAF, "r/b.maf": BAD_MAF, "r/c.tar": tar({"d.maf": BAD_MAF})})
        for name in ("first.json", "second.json"):
            found = report("r", *CACHE, "--write-baseline", name)
        assert found["summary"]["cached"] == 4
        assert Path("first.json").read_text() == Path("second.json").read_text()
        arguments = ("r", "--baseline=first.json")
        assert [cached(*arguments), cached(*arguments)] == [0, 4]
        os.remove("first.json")
        cli("r/b.maf", "r/c.tar", "--write-baseline=first.json")
        assert cached(*arguments) == 3

    def test_an_unchanged_release_is_rechecked_without_opening_a_data_file(self):
        write(release() | GENOME)
        arguments = ("r", "--select=ALL", "--reference=ant=ant.fa", "--report=html=page.html")
        arguments += ("--report=stats=stats.json",)
        hook = "sys.addaudithook(lambda e, a: e == 'open' and os.write(2, f'{a[0]}\\n'.encode()))"
        (first, opened_first), (second, opened) = (
            finish(start(*arguments, before=hook)) for _ in range(2)
        )

        def in_release(opened):
            paths = {os.path.relpath(path) for path in opened.splitlines()}
            return {path for path in paths if path.startswith("r/")}

        assert in_release(opened_first) == set(release())
        assert in_release(opened) == {"r/sums/MD5SUM"}
        rules = {found["rule"] for found in second["diagnostics"]}
        assert {"twin-mismatch", "gene-dumps-differ", "checksum-mismatch"} <= rules
        assert second["summary"].pop("cached") > 30 and first["summary"].pop("cached") == 0
        assert first == second


class TestWhenAnEntryHolds:
    def test_only_what_has_changed_is_read(self):
        write({"r/a.maf": MAF, "r/b.maf": BAD_MAF, "r/c.maf": BAD_MAF})
        assert [cached("r"), cached("r")] == [0, 3]
        write({"r/b.maf": MAF})
        assert [cached("r"), cached("r", "-j3", "--statistics")] == [2, 3]

    def test_an_edit_that_keeps_size_and_modification_time(self):
        write({"a.maf": SMALL})
        cached("a.maf")
        edit_in_place("a.maf", b" 4 ", b" 5 ")
        assert cached("a.maf") == 0

    @pytest.mark.parametrize("part", keys._Stamp._fields)
    def test_each_of_size_inode_and_both_times_counts(self, part, monkeypatch):
        write({"a.maf": MAF})
        cached("a.maf")
        real = keys._stamp

        def other(path):
            return (stamp := real(path)) and stamp._replace(**{part: getattr(stamp, part) - 1})

        monkeypatch.setattr(keys, "_stamp", other)
        assert cached("a.maf") == 0

    def test_a_link_that_leads_elsewhere(self):
        write({"good": MAF, "bad": BAD_MAF})
        for target in ("good", "bad"):
            Path("a.maf").unlink(missing_ok=True)
            os.symlink(target, "a.maf")
            assert [cached("a.maf"), cached("a.maf")] == [0, 1]

    def test_a_file_that_was_just_written_is_not_trusted(self, monkeypatch):
        monkeypatch.setattr(keys, "SETTLING_SECONDS", REAL_SETTLING_SECONDS)
        write({"a.maf": MAF})
        os.utime("a.maf", (0, 0))
        for age, counts in ((-60, [0, 0]), (1.9, [0, 0]), (2.1, [0, 1])):
            monkeypatch.setattr(time, "time", lambda age=age: os.stat("a.maf").st_ctime + age)
            assert [cached("a.maf"), cached("a.maf")] == counts

    def test_nor_is_one_that_changes_while_it_is_read(self, monkeypatch):
        write({"a.maf": SMALL})

        def check_and_edit(*arguments):
            results = list(jobs.check_task(*arguments))
            edit_in_place("a.maf", b" 4 ", b" 5 ")
            return results

        monkeypatch.setattr(dispatch, "check_task", check_and_edit)
        assert cli("a.maf", *CACHE).status == 0
        assert not stored()

    def test_a_failure_is_not_kept(self, monkeypatch):
        write({"a.maf": MAF})
        failure = [FileResult("a.maf", failure="out of memory")]
        monkeypatch.setattr(dispatch, "check_task", lambda *_: failure)
        assert cli("a.maf", *CACHE).status == 2
        assert not stored()

    @pytest.mark.parametrize(
        "flag",
        [
            *("--ignore=size-mismatch", "--profile=strict", "--fail-on=never", "--format=maf"),
            *("--max-per-rule=1", "--max-line-bytes=9", "--ignore-suppressions"),
        ],
    )
    def test_settings(self, flag):
        write({"a.maf": BAD_MAF})
        assert [cached("a.maf"), cached("a.maf", flag), cached("a.maf")] == [0, 0, 1]

    def test_each_setting_has_been_considered(self):
        """Its value is in the key. If a new one names a file, add that to `keys._named_files`."""
        names_a_file = {"source", "references", "tree"}
        is_a_value = {
            *("settings", "format", "algorithms", "is_illustrated", "path_options", "rules"),
            *("consequences", "fail_on", "max_per_rule", "max_line_bytes", "batch_bytes"),
            *("ignore_suppressions", "is_one_of_several", "known", "records_baseline"),
            *("is_counted", "reference_species", "fixing", "max_loss"),
            "previous",  # that file is read by the rules about sets, which are never cached
        }
        assert {*Task._fields, *(f.name for f in fields(Settings))} == names_a_file | is_a_value

    @pytest.mark.parametrize(
        ("flag", "files", "changes"),
        [
            ("--reference=ant=ant.fa", GENOME, {"ant.fa": ">c1\nACCCCGCAAC\n"}),
            ("--reference=ant=ant.fa", GENOME, {"ant.fa.fai": "c1\t9\t4\t9\t10\n"}),
            ("--tree=t.nh", {"t.nh": "(ant,bee);"}, {"t.nh": "(fly,bee);"}),
            (
                "--grammar=g.lark",
                {"g.lark": "%import .w.WORD\nline: WORD\n", "w.lark": "WORD: /[^\\n]+/\n"},
                {"w.lark": "WORD: /a/\n"},
            ),
        ],
    )
    def test_files_that_settings_name(self, flag, files, changes):
        write({"a.maf": SMALL, **files})
        assert [cached("a.maf", flag), cached("a.maf", flag)] == [0, 1]
        write(changes)
        assert [cached("a.maf", flag), cached("a.maf", flag)] == [0, 1]

    def test_patterns_count_only_for_an_archive(self):
        write({"r/a.maf": MAF, "r/set.tar": tar({"b.maf": BAD_MAF, "c.maf": MAF})})
        assert [cached("r"), cached("r", "-j3"), cached("r", "--exclude=b.maf")] == [0, 4, 1]
        write({"alnlint.toml": '[per-file-ignores]\n"b.maf" = ["size-mismatch"]'})
        assert cached("r") == 1

    @pytest.mark.parametrize("name", [*GNOMAP, "features-3R.tsv"])
    def test_neighbours(self, name):
        write({f"r/{each}": content for each, content in GNOMAP.items()})
        path, content = Path("r", name), GNOMAP.get(name, GNOMAP["features-2L.tsv"])
        for step in (
            lambda: None,
            lambda: path.write_bytes(content[:3] + content[40:]),
            path.unlink,
            lambda: path.symlink_to("nowhere"),
            path.unlink,
            lambda: Path(f"{path}.gz").write_bytes(gzip.compress(content)),
        ):
            step()
            cached("r", "--select=ALL")
            cached("r/features-2L.tsv", "--select=ALL")

    def test_a_new_or_changed_manifest_is_verified(self):
        write({"r/a.maf": MAF})
        cached("r")
        for content, count in ((BAD_MAF, 0), (MAF, 1), (SMALL, 1)):
            write({"r/MD5SUM": f"{md5(content)}  a.maf\n"})
            assert cached("r") == count
            assert cli("r", *CACHE).status == (content is not MAF)

    def test_a_manifest_alone(self):
        write({"a.maf": SMALL, "MD5SUM": f"{md5(SMALL)}  a.maf\n"})
        assert cli("MD5SUM", *CACHE).status == 0 and stored()
        edit_in_place("a.maf", b"GTTG", b"GTTC")
        assert cli("MD5SUM", *CACHE).status == 1

    def test_the_version(self, new_code, monkeypatch):
        write({"a.maf": MAF})
        cached("a.maf")
        monkeypatch.setattr(keys, "__version__", "99")
        assert cached("a.maf") == 0

    @pytest.mark.parametrize("package", ["alnlint", "alnlint.rules", "alnlint.grammars"])
    def test_code_that_changes_under_one_version(self, package, new_code, monkeypatch):
        write({"a.maf": MAF, "more/deep/code.py": "1"})
        cached("a.maf")
        module = sys.modules[package]
        monkeypatch.setattr(module, "__path__", [*module.__path__, "more"])
        assert [cached("a.maf"), cached("a.maf")] == [0, 1]
        write({"more/deep/code.py": "1", "more/__pycache__/code.pyc": "?"})
        assert cached("a.maf") == 1
        write({"more/deep/code.py": "2"})
        assert cached("a.maf") == 0

    def test_plugins(self):
        code = (
            "from alnlint.plugin import *\n"
            "class Bed(Format):\n"
            "    name, title, grammar, suffixes = 'bed', 'BED', Grammar('sizes'), ('.bed',)\n"
            "    first_context = lambda self, head: {}\n"
            "FORMATS = [Bed()]\n"
        )
        about, env = "site/lab-1.dist-info", os.environ | {"PYTHONPATH": "site"}
        write({"r/a.maf": MAF, "r/b.bed": "c1\t9\n", "site/lab.py": code.format("None")})
        write({f"{about}/entry_points.txt": "[alnlint.plugins]\nany = lab\n"})
        assert cached("r") == 0
        for version, count in ((1, 0), (1, 2), (2, 0)):
            write({f"{about}/METADATA": f"Name: lab\nVersion: {version}\n"})
            assert cached_in_process("r", env=env) == count
        write({"site/lab.py": code.format("object()")})
        for count in (0, 1):
            found, notices = finish(start("r", env=env))
            assert found["summary"]["cached"] == count and not found["failures"]
            assert "bed files cannot be cached: a builtins.object is not plain data" in notices


class TestResuming:
    def test_after_kill_9(self):
        write({f"r/{name}.maf": BAD_MAF for name in "abcd"})
        kill = "e == 'open' and str(a[0]).endswith('c.maf') and os.kill(os.getpid(), 9)"
        process = start("r", before=f"sys.addaudithook(lambda e, a: {kill})")
        process.communicate(timeout=120)
        assert process.returncode == -signal.SIGKILL
        assert cached("r") == 2

    def test_after_a_kill_in_the_middle_of_an_entry(self):
        write({"a.maf": BAD_MAF})
        process = start("a.maf", before="os.replace = lambda *_: os.kill(os.getpid(), 9)")
        process.communicate(timeout=120)
        assert process.returncode == -signal.SIGKILL and len(stored()) == 1
        assert [cached("a.maf"), cached("a.maf")] == [0, 1]

    @needs_fork
    def test_a_slow_file_does_not_hold_up_the_entries_of_later_ones(self, monkeypatch):
        write({f"r/{name}.maf": BAD_MAF for name in "abcd"})
        real = jobs.check_file_or_archive

        def waiting_for_the_others(task, *arguments):
            for _ in range(6000):
                if task.path != "r/a.maf" or len(stored()) == 3:
                    return real(task, *arguments)
                time.sleep(0.01)
            raise TimeoutError

        monkeypatch.setattr(jobs, "check_file_or_archive", waiting_for_the_others)
        monkeypatch.setattr(dispatch, "_COST_OF_A_FILE", 9 << 20)
        assert cli("r", "-j2", *CACHE).status == 1
        assert len(stored()) == 4

    def test_on_a_cluster(self):
        from distributed import LocalCluster

        write({name: data for name, data in release().items() if name[2] in "em"})
        options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
        with LocalCluster(n_workers=1, threads_per_worker=1, **options) as local:
            arguments = ("r", "--profile=release", "--scheduler", local.scheduler_address)
            assert cached(*arguments) == 0
            write({"r/maf/2_ants.epo/2_ants.epo.c1_1.maf": BAD_MAF})
            assert cached(*arguments) == 3
        assert cached("r", "--profile=release") == 4


class TestTheFolder:
    def test_two_runs_at_once(self):
        write({f"r/{number}.maf": BAD_MAF for number in range(20)})
        fresh = report("r")
        for process in [start("r"), start("r")]:
            found, notices = finish(process)
            assert found | {"summary": found["summary"] | {"cached": 0}} == fresh and not notices
        assert cached("r") == 20

    @pytest.mark.parametrize("jobs", ["-j1", "-j2"])
    def test_a_damaged_entry_is_a_miss(self, jobs):
        write({"a.maf": BAD_MAF})
        cached("a.maf")
        (entry,) = stored()
        whole = entry.read_bytes()
        changed = whole.replace(b"size-mismatch", b"size-mismatcH")
        for content in (b"", whole[:70], whole[:-9], bytes(len(whole)), whole * 2, changed):
            entry.write_bytes(content)
            assert [cached("a.maf", jobs), cached("a.maf", jobs)] == [0, 1]

    @pytest.mark.parametrize(
        "body",
        ['["os.mkdir", "made"]', '["this.Zen"]', '["alnlint.drafts.Draft", "made"]', "[", "7"],
    )
    def test_an_entry_is_plain_data_and_can_name_no_code(self, body):
        write({"a.maf": BAD_MAF})
        cached("a.maf")
        (entry,) = stored()
        header, line = entry.read_text().splitlines()
        assert json.loads(line)[1] == "a.maf"
        entries.Entries(Path("cache")).write(entry.name, header.split()[0], body.encode())
        assert cached("a.maf") == 0
        assert sorted(os.listdir()) == ["a.maf", "cache"] and "this" not in sys.modules

    def test_values_come_back_as_they_were(self):
        plain = PlainData(["alnlint"])
        value = {("a", 1): [b"\xff", "\udcff", {2.5}, Counter(a=1), Path("p"), np.uint64(1 << 63)]}
        assert repr(plain.decode(json.loads(json.dumps(plain.encode(value))))) == repr(value)
        with pytest.raises(NotPlainError):
            plain.encode(np.array([print]))

    def test_one_that_cannot_be_written_costs_a_notice(self):
        write({"r/a.maf": BAD_MAF, "r/b.maf": MAF, "cache": "a file"})
        fresh, run = cli("r"), cli("r", *CACHE)
        assert run[:2] == fresh[:2]
        assert run.err.count("cannot write to the cache cache: ") == 1

    def test_an_edit_replaces_the_entry(self):
        for number in range(3):
            write({"a.maf": MAF + b"\n" * number})
            cached("a.maf")
        assert len(stored()) == 1

    def test_entries_that_are_not_used_go_by_size_and_by_age(self, monkeypatch):
        monkeypatch.setattr(entries, "MOST_BYTES", 2 * 4096)
        write({f"{name}.maf": SMALL for name in "abcde"} | {"cache/mine": ""})
        assert [cached(f"{name}.maf") for name in "abcadea"] == [0, 0, 0, 1, 0, 0, 1]
        assert len(stored()) == 3
        assert [cached("."), cached(".")] == [0, 5]
        for file in [*stored(), "cache/mine"]:
            os.utime(file, (0, time.time() - (entries.MOST_DAYS + 1) * 24 * 3600))
        assert cached("a.maf") == 1
        assert len(stored()) == 1 and Path("cache/mine").exists()


FLAGS = [
    *("--profile=release", "--profile=strict", "--select=ALL", "--max-per-rule=1", "-j1"),
    *("--exclude=b.maf", "--reference=ant=ant.fa", "--tree=t.nh", "--report=html=html.out"),
    *("--baseline=known.json", "--report=stats=stats.out", "--reference-species=bee"),
]
CONFIGS = ["", 'fail-on = "never"', 'exclude = ["gnomap/idmap.tsv"]', 'ignore = ["MAF2"]']
CONFIGS += ['[per-file-ignores]\n"b.maf" = ["size-mismatch"]']


def change_something(rng, flags):
    files = sorted(path for path in Path("r").rglob("*.*") if path.is_file())
    files = [path for path in files if path.suffix != ".toml"]
    file, other = rng.choices(files, k=2)
    content, sums = file.read_bytes(), file.with_name("MD5SUM")
    match rng.randrange(13):
        case 0 if digits := re.findall(rb"\d", content):
            edit_in_place(file, rng.choice(digits), b"7")
        case 1:
            file.write_bytes(content[: rng.randrange(len(content) + 1)])
        case 2:
            file.rename(file.with_name(rng.choice([other.name, file.name.replace("_1", "_3")])))
        case 3 if file != other:
            file.rename("swap"), other.rename(file), Path("swap").rename(other)
        case 4:
            shutil.copy2(file, other.with_name(file.name + ".copy" * (other.parent == file.parent)))
        case 5 if len(files) > 2:
            file.unlink()
        case 6:
            sums.write_text(f"{md5(rng.choice([content, b'']))}  {file.name}\n")
        case 7:
            write({rng.choice(["r", file.parent]) / Path("alnlint.toml"): rng.choice(CONFIGS)})
        case 8:
            write({"ant.fa": f">c1\n{''.join(rng.choices('ACGT', k=10))}\n"})
            write({"t.nh": f"({','.join(rng.sample(['ant', 'bee', 'fly'], 2))});"})
        case 9:
            cli(file, "--write-baseline=known.json", *CACHE)
            flags.add("--baseline=known.json")
        case _:
            flags ^= {rng.choice(FLAGS)}


@pytest.mark.parametrize("seed", range(settings().max_examples // 20))
def test_after_any_changes_a_cached_run_equals_a_fresh_one(seed):
    rng, hits = random.Random(seed), 0
    flags = {"--profile=release", "--report=stats=stats.out"} ^ {*rng.sample(FLAGS, 3)}
    folders = rng.sample(["samples", "faulty", "gnomap", "ants", "trees", "set.tar", "sums"], 3)
    files = {name: data for name, data in release().items() if any(f in name for f in folders)}
    write(files | GENOME | {"t.nh": "(ant,bee);", "r/a.maf": BAD_MAF})
    cli("r", "--write-baseline=known.json")
    for _ in range(8):
        hits += cached("r", *sorted(flags))
        for _ in range(rng.randint(1, 3)):
            change_something(rng, flags)
    assert hits
