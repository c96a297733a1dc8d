"""The project as users get it: `make test-installs`."""

import gzip
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from helpers import BAD_MAF, MAF, ROOT, large_maf, write

pytestmark = pytest.mark.installs


def run(*command, check=True, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


def commit_all(folder):
    run("git", "init", "-q", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "-qm",
        "x",
        cwd=folder,
    )


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The working tree without its build products, as a repository of its own."""
    folder = tmp_path_factory.mktemp("source")
    for name in run("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).stdout.splitlines():
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    commit_all(folder)
    return folder


@pytest.fixture(scope="module")
def distributions(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, source)
    return folder


@pytest.mark.parametrize("way", ["wheel", "sdist", "git", "no compiler"])
def test_an_install_checks_a_file(way, source, distributions):
    (wheel,), (sdist,) = distributions.glob("*.whl"), distributions.glob("*.tar.gz")
    target = {"wheel": wheel, "git": f"git+{source.as_uri()}"}.get(way, sdist)
    compiler = {"CC": "no-such-compiler"} if way == "no compiler" else {}
    if compiler:  # under another name, or pip would reuse the wheel that it has built
        target = shutil.copy(sdist, Path.cwd())
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "install", target, env=os.environ | compiler)
    write({"a.maf": BAD_MAF, "b.maf": large_maf(3, faults=False)})
    done = run("env/bin/alnlint", "a.maf", "b.maf", "--profile=strict", check=False)
    assert (done.returncode, done.stdout[:11]) == (1, "a.maf:6:18:")
    assert done.stderr.count("not compiled") == bool(compiler)


def test_the_example_plugin(source, distributions):
    run(sys.executable, "-m", "venv", "env")
    plugin = shutil.copytree(source / "examples" / "plugin-axt", "plugin")
    run("env/bin/pip", "install", *distributions.glob("*.whl"), f"./{plugin}", "pytest")
    run("env/bin/pytest", "-q", plugin)
    assert "alnlint-axt" in run("env/bin/alnlint", "--version").stdout
    write({"a.axt": "0 chr1 11 11 chr2 5 5 +\nA\nA\n"})
    assert "AXT104" in run("env/bin/alnlint", "a.axt", "--profile=strict", check=False).stdout


def test_the_build_for_other_processors(source):
    """Without this flag, a machine with AVX2 never runs the portable kernel."""
    run(sys.executable, "-m", "venv", "env")
    flags = {"CFLAGS": "-DALNLINT_PORTABLE", "ALNLINT_MUST_COMPILE": "1"}
    run("env/bin/pip", "install", source, "pytest", "hypothesis", env=os.environ | flags)
    libraries = [file.read_bytes() for file in Path("env").rglob("alnlint/scanning/*.so")]
    assert libraries and not any(b"alnlint_pass_bits" in library for library in libraries)
    tests = ("tests/scanning/test_spans.py", "tests/scanning/test_scanner.py")
    run(Path("env/bin/pytest").absolute(), "-q", *tests, "-k", "not _lines", cwd=source)


def test_the_wheel_has_one_import_name(distributions):
    names = zipfile.ZipFile(next(distributions.glob("*.whl"))).namelist()
    assert {name.partition("/")[0].partition("-")[0] for name in names} == {"alnlint"}


def test_the_pre_commit_hooks(source, tmp_path):
    def hook(name, *files):
        command = [sys.executable, "-m", "pre_commit", "try-repo", source, name, "--files", *files]
        return run(
            *command, check=False, env=os.environ | {"PRE_COMMIT_HOME": str(tmp_path / ".home")}
        )

    write({"good.maf": MAF, "bad.maf.gz": gzip.compress(BAD_MAF), "features-x.tsv": "a\tb\n"})
    write({"mend.maf": MAF.replace(b"score=97", b"97")})
    commit_all(tmp_path)
    assert hook("alnlint", "good.maf", "features-x.tsv").returncode == 0
    failed = hook("alnlint", "bad.maf.gz")
    assert failed.returncode == 1 and "bad.maf.gz:6:18:" in failed.stdout
    assert "files were modified" in hook("alnlint-fix", "mend.maf").stdout
    assert Path("mend.maf").read_bytes() == MAF
