"""Workers that read their own stretches of a file give what one process gives."""

import os
import random
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from alnlint.checking.checker import check_file
from alnlint.checking.listener import Listener
from alnlint.checking.progress_meter import ProgressMeter
from alnlint.checking.task import Task
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.fixing import packing
from alnlint.reading.source import FileSource
from alnlint.running.dispatch import Dispatcher
from alnlint.running.one_process import OneProcessExecutor
from alnlint.running.progress import Progress
from alnlint.running.workers import LocalWorkers
from helpers import BAD_MAF, FAULTY, PACKERS, write

BAD_EMF = min(FAULTY.glob("*.emf")).read_bytes()
BAD_CHAIN = min(FAULTY.glob("*.chain")).read_bytes()
TEXTS = {"maf": BAD_MAF * 6, "chain": (BAD_CHAIN + b"\n") * 25, "emf": BAD_EMF * 8}
LATE = 0.7  # how far into a file a flaw is put


class InThisProcess(LocalWorkers):
    def _start(self):
        return OneProcessExecutor()


@pytest.fixture(params=["relayed", "counted first"])
def dispatcher(request, monkeypatch):
    # With small reads and blocks, a small file has many stretches that are read apart.
    monkeypatch.setattr(packing, "_BGZIP_BLOCK", 333)
    monkeypatch.setattr("alnlint.reading.reader.CHUNK_BYTES", 100)
    monkeypatch.setattr("alnlint.reading.reader.HEAD_BYTES", 600)
    monkeypatch.setattr("alnlint.checking.stretch_job.MOST_TEXT_IN_BLOCK", 333)
    workers = InThisProcess(2)
    if request.param == "counted first":
        workers.line_relay = None
    return Dispatcher(workers, Progress(None, None))


def task_for(name, batch_bytes):
    settings = Resolver(Layer(max_per_rule=0), isolated=True).settings_for(Path(name))
    return Task(FileSource.at(name), replace(settings, batch_bytes=batch_bytes))


def all_of(result):
    excerpts = [[at.excerpt for at in (d, *d.related)] for d in result.diagnostics]
    counts = result.lines, result.blocks, result.stored_bytes
    return result.diagnostics, excerpts, counts, result.saved


@cache
def by_one_process(name, data, batch_bytes):
    """Each kind of dispatcher is compared with this."""
    write({name: data})
    return all_of(check_file(task_for(name, batch_bytes)))


def count_lines(batch):
    return len(batch.all)


class LineCounter(Listener):
    def __init__(self):
        self.lines = []

    def measure(self):
        return count_lines

    def note_measured(self, value):
        self.lines.append(value)


def share_read_here(dispatcher, name, data, batch_bytes=200):
    """Also asserts that the result is that of one process."""
    write({name: data})
    task, here, steps = task_for(name, batch_bytes), [], []

    def map_batches(jobs):
        for job, result in dispatcher.map_batches(jobs):
            here.append(job.raw.lines)
            yield job, result

    mappers, counter = dispatcher.mappers._replace(batches=map_batches), LineCounter()
    result = check_file(task, [ProgressMeter(steps.append), counter], mappers)
    assert sum(counter.lines) == result.lines
    assert all_of(result) == by_one_process(name, data, batch_bytes)
    assert result.diagnostics and sum(steps) == result.stored_bytes
    return sum(here) / result.lines


@pytest.mark.parametrize("format", TEXTS)
@pytest.mark.parametrize("pack", [bytes, PACKERS["bgzip"]], ids=["plain", "bgzip"])
class TestTheSameResult:
    @pytest.mark.parametrize("batch_bytes", [170])
    @pytest.mark.parametrize("end", [b"", b"a"])
    def test_ordinary_text_is_left_to_the_workers(self, dispatcher, format, pack, batch_bytes, end):
        data = pack(TEXTS[format] + end)
        assert share_read_here(dispatcher, f"x.{format}", data, batch_bytes) < 0.5

    @pytest.mark.parametrize("flaw", [b"\r\n", b"\0" * 9, b"\n# alnlint: ignore-file=MAF2\n#"])
    def test_the_main_process_takes_over(self, dispatcher, format, pack, flaw):
        text = TEXTS[format]
        at = int(LATE * len(text))
        share = share_read_here(dispatcher, f"x.{format}", pack(text[:at] + flaw + text[at:]))
        assert 0 < share < 1


def test_damaged_bgzip(dispatcher):
    data, chance = PACKERS["bgzip"](TEXTS["maf"]), random.Random(1)
    flawed = [data[:-28], data + bytes(99), data + b"junk", data + PACKERS["gzip"](BAD_MAF)]
    for at in chance.sample(range(len(data) // 2, len(data)), 2):
        flawed += [data[:at], data[:at] + bytes([data[at] ^ 64]) + data[at + 1 :]]
    for variant in flawed:
        share_read_here(dispatcher, "x.maf.gz", variant)


def test_a_wrong_checksum_in_the_block_that_ends_a_stretch(dispatcher, monkeypatch):
    monkeypatch.setattr(packing, "_BGZIP_BLOCK", 3000)
    monkeypatch.setattr("alnlint.checking.stretch_job.MOST_TEXT_IN_BLOCK", 3000)
    chance = random.Random(1)
    rows = (bytes(chance.choices(b"ACGT", k=200)) for _ in range(120))
    data = PACKERS["bgzip"](b"".join(b"a\ns ant.c1 0 199 + 900 %s\n\n" % row for row in rows))
    for end in [header.start() for header in re.finditer(re.escape(data[:16]), data)][-4:]:
        share_read_here(dispatcher, "x.maf.gz", data[: end - 8] + bytes(4) + data[end - 4 :], 900)


def test_a_stretch_too_long_to_hold_is_read_here(dispatcher, monkeypatch):
    monkeypatch.setattr("alnlint.checking.stretch_job._MOST_BYTES", 3000)
    data = TEXTS["maf"] + TEXTS["maf"].replace(b"\n\n", b"\n")
    assert 0.4 < share_read_here(dispatcher, "x.maf", data) < 1


def test_a_file_that_is_replaced_meanwhile_fails(dispatcher, monkeypatch):
    write({"x.maf": TEXTS["maf"], "new": TEXTS["maf"][::-1]})
    submit = dispatcher.workers.submit

    def replacing(*arguments):
        if os.path.exists("new"):
            os.replace("new", "x.maf")
        return submit(*arguments)

    monkeypatch.setattr(dispatcher.workers, "submit", replacing)
    (result,) = dispatcher.check_here(task_for("x.maf", 200))
    assert "the file changed" in result.failure
