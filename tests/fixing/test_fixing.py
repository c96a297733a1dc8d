import gzip
import io
import os
import resource
import shutil
import signal
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from alnlint.fixing import diff, stale_files
from alnlint.reading.reader import Reader
from helpers import BAD_MAF, COMMAND, EMF_HEADER, MAF, PACKERS, cli, process, rules_in, write
from scenarios import GNOMAP, md5

H, ROW = "##maf version=1\n", "s a.c 0 4 + 90 ACGT\n"
COMP = "COMP m s A r 1 1 1\n"
UNENDED = "SEQ a 1 1 1 1\nDATA\nA\n"
RUN_ON = MAF.replace(b"\n\na score=305", b"\na score=305")


def fixed(content, *flags, name="a.maf"):
    write({name: content})
    cli("check", "--fix", name, *flags)
    return Path(name).read_bytes()


@pytest.mark.parametrize(
    ("before", "after", "flags"),
    [
        (f"a\n{ROW}", f"{H}a\n{ROW}", ""),
        (f"track name=x\na\n{ROW}", f"track name=x\n{H}a\n{ROW}", ""),
        (f"#maf version=1\na\n{ROW}", f"{H}a\n{ROW}", ""),
        (f"a 123\n{ROW}a 4.5\n{ROW}", f"{H}a score=123\n{ROW}\na score=4.5\n{ROW}", ""),
        (f"{H}a# id: 7\n score=5\n{ROW}", f"{H}# id: 7\na score=5\n{ROW}", ""),
        (f"{H}a# id: 7\n{ROW}a# id: 8\n{ROW}", f"{H}# id: 7\na\n{ROW}\n# id: 8\na\n{ROW}", ""),
        (f"\ufeff{H}a\n{ROW}".replace("\n", "\r\n"), f"{H}a\n{ROW}", ""),
        (f"{H}a\n{ROW}".replace("\n", "\r"), f"{H}a\n{ROW}", ""),
        (f"a\r\n{ROW[:-1]}\r\n", f"{H}a\n{ROW}".replace("\n", "\r\n"), "--ignore=ALN010"),
        (f"{H}a\n{ROW}", f"{H}a\n{ROW}\n", "--extend-select=missing-final-blank"),
        (f"{H}a\n{ROW[:-1]}", None, "--extend-select=missing-final-blank"),
        (f"{H}a\n{ROW}\n\n \na\n{ROW}", f"{H}a\n{ROW}\na\n{ROW}", "--profile=maffilter"),
        (f"{H}#\tc\na\n" + ROW.replace(" ", "\t"), f"{H}#\tc\na\n{ROW}", "--profile=biopython"),
        (f"{H}a\n" + ROW.replace("4", "5"), f"{H}a\n{ROW}", "--unsafe-fixes"),
        (f"a 1\n{ROW}# alnlint: ignore-file=MAF111,MAF103\n", None, ""),
        (f"{H}a\n" + ROW.replace("4", "5"), None, ""),
        (
            f"{EMF_HEADER}SEQ a m\n{COMP}{COMP}DATA\nA\nC\n//\n",
            f"{EMF_HEADER}{COMP}{COMP}SEQ a m\nDATA\nA\nC\n//\n",
            "",
        ),
        (
            f"{EMF_HEADER}{UNENDED}{UNENDED.replace('a', 'b')}//\n",
            f"{EMF_HEADER}{UNENDED}//\n{UNENDED.replace('a', 'b')}//\n",
            "--unsafe-fixes",
        ),
        (f"{EMF_HEADER}SEQ a 1 1 9 1\nDATA\nA\n", None, "--unsafe-fixes"),
        (">c 0 1 9\nr + 5 1 0 0\n", ">c 1 1 9\nr + 5 1 0 0\n", "--unsafe-fixes"),
        (
            ">c 3 1 9\nr + 5 1 0 0\n>d 0 1 9\n",
            ">c 1 1 9\nr + 5 1 0 0\n>d 0 1 9\n",
            "--unsafe-fixes",
        ),
        (">c 3 1 9\nr + 5 1 0 0\n", None, "--unsafe-fixes"),
    ],
)
def test_fixes(before, after, flags):
    assert fixed(before, *flags.split()) == (after or before).encode()


def test_all_findings_are_fixed_and_not_only_the_listed():
    assert fixed(H + f"a\n{ROW}" * 300) == (H + "\n".join([f"a\n{ROW}"] * 300)).encode()


def test_other_bytes_stay_as_they_are():
    text = MAF.replace(b"made up.", b"\xe9\x0c\x1b  \t").rstrip(b"\n")
    assert fixed(text.replace(b"\n\na score=305", b"\na score=305")) == text


@pytest.mark.parametrize("packer", PACKERS)
def test_compression_is_kept(packer):
    before, after = (
        Reader(io.BytesIO(d)) for d in (PACKERS[packer](RUN_ON), fixed(PACKERS[packer](RUN_ON)))
    )
    assert (b"".join(before.unpacked()), b"".join(after.unpacked())) == (RUN_ON, MAF)
    assert after.saved.codec == before.saved.codec


def test_permissions_and_links_are_kept():
    write({"store/real.maf": RUN_ON})
    os.chmod("store/real.maf", 0o640)
    os.symlink("store/real.maf", "link.maf")
    assert cli("--fix", "link.maf").status == 0
    assert os.path.islink("link.maf") and os.listdir("store") == ["real.maf"]
    assert (Path("store/real.maf").read_bytes(), os.stat("link.maf").st_mode & 0o777) == (
        MAF,
        0o640,
    )


def test_a_damaged_file_is_never_rewritten():
    cut = gzip.compress(RUN_ON)[:-3]
    assert fixed(cut, "--unsafe-fixes") == cut
    assert "not fixed: the file is damaged" in cli("--fix", "a.maf").err


def test_a_full_disk_leaves_the_original():
    def small_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    write({"a.maf": RUN_ON})
    run = process(
        "--fix", "a.maf", preexec_fn=small_disk, env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    )
    assert run.status == 2 and "not fixed" in run.err
    assert (os.listdir(), Path("a.maf").read_bytes()) == (["a.maf"], RUN_ON)


def test_a_stale_manifest_is_mentioned():
    write({"r/sub/a.maf": RUN_ON, "r/MD5SUM": f"{md5(RUN_ON)}  sub/a.maf\n"})
    assert "r/MD5SUM is now stale" in cli("--fix", "r/sub/a.maf").err
    assert rules_in("r") == ["checksum-mismatch"]


def test_a_safe_fix_does_not_move_the_lines_of_an_indexed_table():
    table = GNOMAP["features-2L.tsv"].replace(b"\n", b"\r\n")
    write(GNOMAP)
    assert fixed(table, name="features-2L.tsv") == table
    assert fixed(packed := gzip.compress(table), name="features-2L.tsv.gz") == packed


@pytest.mark.skipif(not shutil.which("patch"), reason="needs patch")
@pytest.mark.parametrize("end", [b"\n", b"\r\n"])
@pytest.mark.parametrize("name", ["a.maf", "my a.maf", os.fsdecode(b"\xe9\n.maf")])
def test_the_diff_changes_nothing_and_patch_takes_it(name, end):
    text = BAD_MAF.replace(b"\n\na", b"\na").replace(b"score=97", b"97").replace(b"\n", end)
    text = text.replace(b"made up", b"\xfc\x0c\xc3\xa9\r.")
    write({name: text})
    run = subprocess.run([*COMMAND, "--diff", "--unsafe-fixes", name], capture_output=True)
    assert (run.returncode, Path(name).read_bytes()) == (1, text)
    subprocess.run(["patch", "--binary", "--fuzz=0", "-p0"], input=run.stdout, check=True)
    assert Path(name).read_bytes() == fixed(text, "--unsafe-fixes", name="b.maf")


@pytest.mark.skipif(not shutil.which("patch"), reason="needs patch")
def test_patch_takes_the_diff_of_a_file_that_ends_between_cr_and_lf():
    text = RUN_ON.replace(b"\n", b"\r\n")[:-1]
    write({"a.maf": text})
    run = subprocess.run([*COMMAND, "--diff", "a.maf"], capture_output=True)
    subprocess.run(["patch", "--binary", "--fuzz=0", "-p0"], input=run.stdout, check=True)
    assert Path("a.maf").read_bytes() == fixed(text, name="b.maf") != text


def test_the_diff_of_a_file_with_cr_line_ends_has_a_line_for_each():
    write({"a.maf": RUN_ON.replace(b"\n", b"\r")})
    assert cli("--diff", "a.maf").out.count("\\r\n") == RUN_ON.count(b"\n")


def test_a_diff_on_a_terminal_is_escaped():
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    diff.copy_out(["+a\tb\x1b[2J\udcfc\r\n"], terminal)
    assert terminal.getvalue() == "+a\tb\\x1b[2J\\xfc\n"


def test_a_new_line_does_not_part_a_suppression_from_its_line():
    covered = f"# alnlint: ignore=malformed-a-line\na 123\n{ROW}"
    assert fixed(f"{H}a\n{ROW}{covered}") == f"{H}a\n{ROW}\n{covered}".encode()


@pytest.mark.parametrize(
    "text",
    [
        "a\ns a.c 0 8 + 90 ACG",
        f"{EMF_HEADER}SEQ a 1 1 9 1\nDATA\nA\n".replace("\n", "\r\n"),
        "SEQ a P 1 1 9 1 G N\nSEQ b Q 1 1 9 1 G N\nDATA\nAA\nC",
    ],
)
def test_a_file_that_ends_in_mid_record_is_not_made_to_look_whole(text):
    assert fixed(text, "--unsafe-fixes") == text.encode()


@pytest.mark.parametrize("path", ["d", "d/sub/a.maf"])
def test_a_file_that_fails_its_manifest_is_refused(path):
    write({"d/sub/a.maf": RUN_ON, "d/MD5SUM": f"{md5(MAF)}  sub/a.maf\n"})
    run = cli("--fix", path)
    assert run.status == 2 and "not have the checksum that d/MD5SUM gives" in run.err
    assert Path("d/sub/a.maf").read_bytes() == RUN_ON and "stale" not in run.err


def test_what_goes_stale_beside_a_link_s_target_is_mentioned():
    write({"d/a.maf": RUN_ON, "d/a.maf.tai": "", "d/MD5SUM": f"{md5(RUN_ON)}  a.maf\n"})
    os.symlink("d/a.maf", "link.maf")
    notices = cli("--fix", "link.maf").err
    assert "d/MD5SUM" in notices and "d/a.maf.tai" in notices


def test_a_table_is_fixed_before_its_index_whatever_the_order():
    table = "features-2L.tsv"
    write({**GNOMAP, table: GNOMAP[table].replace(b"\n", b"\r\n")})
    cli("--fix", "--unsafe-fixes", f"{table}.idx", table)
    assert {name: Path(name).read_bytes() for name in GNOMAP} == GNOMAP


def test_rebuilding_keeps_class_lines_and_needs_a_table():
    table, ranges = "features-2L.tsv", "features-2L.tsv.ranges"
    write({**GNOMAP, table: b""})
    assert fixed(GNOMAP[ranges], "--unsafe-fixes", name=ranges) == GNOMAP[ranges]
    write(GNOMAP)
    assert b"tRNA\t" in fixed(b"tRNA\t1\t<4000..4071\n", "--unsafe-fixes", name=ranges)
    assert rules_in(ranges) == []


def test_padding_is_kept():
    fixed(gzip.compress(RUN_ON) + bytes(9))
    assert rules_in("a.maf") == ["padded-stream"]


@pytest.mark.parametrize("name", ["x.mafindex", "x.bb", "x.maf.gz.tai", "x.maf.gz.sha256"])
def test_what_was_made_from_a_file_is_named(name):
    packed = gzip.compress(RUN_ON)
    write({"x.maf.gz": packed, name: sha256(packed).hexdigest()})
    assert f"alnlint: {name} " in cli("--fix", "x.maf.gz").err


def test_a_manifest_is_read_once_however_many_files_are_fixed(monkeypatch):
    names, reads, real = [f"{number}.maf" for number in range(5)], [], stale_files.read_manifest
    write(
        dict.fromkeys(names, RUN_ON) | {"MD5SUM": "".join(f"{md5(RUN_ON)}  {n}\n" for n in names)}
    )
    monkeypatch.setattr(stale_files, "read_manifest", lambda path: reads.append(path) or real(path))
    assert cli("--fix", *names).err.count("MD5SUM is now stale") == 5
    assert reads.count(os.path.realpath("MD5SUM")) == 1


def test_a_file_with_no_write_bit_is_refused_and_still_checked():
    write({"a.maf": RUN_ON, "b.maf": MAF})
    for name in ("a.maf", "b.maf"):
        os.chmod(name, 0o444)
    run = cli("--fix", "a.maf")
    assert (run.status, Path("a.maf").read_bytes()) == (2, RUN_ON)
    assert "not fixed: it is read-only" in run.err and "missing-blank-line" in run.out
    assert cli("--fix", "b.maf").status == 0
    assert "+++ a.maf" in cli("--diff", "a.maf").out


def test_a_file_that_the_user_may_not_write_is_refused(monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode, **_: mode != os.W_OK)
    assert fixed(RUN_ON) == RUN_ON


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM])
def test_a_signal_leaves_no_draft(number):
    program = (
        "import os, signal; from alnlint.drafts import Draft; from alnlint.cli.main import run\n"
        f"signal.signal({number:d}, signal.SIG_DFL)\n"
        f"Draft.commit = lambda _: os.kill(os.getpid(), {number:d}); run()"
    )
    write({"a.maf": RUN_ON})
    done = subprocess.run([sys.executable, "-c", program, "--fix", "a.maf"], timeout=120)
    assert (done.returncode, os.listdir()) == (128 + number, ["a.maf"])
