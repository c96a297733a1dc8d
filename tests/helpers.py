import bz2
import contextlib
import gzip
import importlib.util
import io
import json
import lzma
import subprocess
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from alnlint.checking.checker import Task, check_file
from alnlint.checking.identify import FormatChoice
from alnlint.cli.main import main
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.fixing.packing import pack
from alnlint.reading import codecs
from alnlint.reading.source import TextSource

ROOT = Path(__file__).parent.parent
SOUND = ROOT / "examples" / "sound"
FAULTY = ROOT / "examples" / "faulty"
COMMAND = [sys.executable, "-m", "alnlint"]

_FORMATS = {
    ".chain": "chain",
    ".maf": "maf",
    ".emf": "emf",
    ".lyt": "layout",
    ".tsv": "gnomap",
    ".paf": "paf",
}
SAMPLES = {
    file.name: (_FORMATS[file.suffix], file.read_bytes())
    for file in [*sorted(SOUND.glob("*.*")), SOUND / "gnomap" / "features-2L.tsv"]
}
MAF = SAMPLES["insects.maf"][1]
BAD_MAF = (FAULTY / "insects.maf").read_bytes()
EMF_HEADER = "##FORMAT (compara)\n##DATE today\n##RELEASE 112\n"

PACKERS = {
    "gzip": gzip.compress,
    "multi-member gzip": lambda data: gzip.compress(data[:77]) + gzip.compress(data[77:]),
    "bgzip": lambda data: b"".join(pack([data], codecs.BGZIP)),
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zstd": lambda data: b"".join(pack([data], codecs.ZSTD)),
}


class Run(NamedTuple):
    status: int
    out: str
    err: str


def cli(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main(list(map(str, arguments)))
    return Run(status, out.getvalue(), err.getvalue())


def process(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, timeout=120, **options)
    return Run(done.returncode, done.stdout.decode(), done.stderr.decode())


def report(*arguments):
    return json.loads(cli("check", "--output-format", "json", *arguments).out)


def rules_in(*arguments):
    return [diagnostic["rule"] for diagnostic in report(*arguments)["diagnostics"]]


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def result_of(data, format=None, batch_bytes=None, **options):
    settings = Resolver(Layer(**options), isolated=True).settings_for(Path("x"))
    settings = replace(settings, batch_bytes=batch_bytes or settings.batch_bytes)
    data = data.encode() if isinstance(data, str) else data
    return check_file(Task(TextSource("x", None, data), settings, FormatChoice(format)))


def found(data, format=None, **options):
    """Each diagnostic as (line, rule)."""
    return [(d.line, d.rule) for d in result_of(data, format, **options).diagnostics]


def only(data, format=None, **options):
    (diagnostic,) = result_of(data, format, **options).diagnostics
    return diagnostic


def errors(data, format=None, **options):
    return [d for d in result_of(data, format, **options).diagnostics if d.severity == "error"]


def large_maf(megabytes, faults=True):
    """Blocks of 10 kB. Some have a wrong size, and a late one another srcSize."""
    bases, count = b"ACGT" * 1250, megabytes * 100
    blocks = [
        b"a\ns ant.c1 %d %d + 900000000 %s\ns bee.c%d 0 5000 - %d %s\n\n"
        % (
            5000 * number,
            5000 - (faults and number % 9 == 4),
            bases,
            number % 7,
            8000 + (faults and number == count - 3),
            bases,
        )
        for number in range(count)
    ]
    return b"##maf version=1\n" + b"".join(blocks)


@cache
def interpreted(module):
    """A compiled module as the plain Python that it was built from."""
    source = Path(module.__file__).with_name(module.__name__.rpartition(".")[2] + ".py")
    specification = importlib.util.spec_from_file_location("interpreted", source)
    loaded = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(loaded)
    return loaded
