"""A worker reads, unpacks and checks a stretch of a large file, which spares the main process.

This is for ordinary text only. A worker declines a stretch with anything else, such as damage, CRLF
or a suppression comment, and the main process then reads the rest of the file itself.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from alnlint.checking.batch_job import BatchJob, BatchResult, run_batch
from alnlint.checking.suppressions import Suppressions
from alnlint.reading.batches import Ending, RawBatch
from alnlint.reading.codecs import Codec
from alnlint.reading.entries import MOST_TEXT_IN_BLOCK, Entry, entries
from alnlint.reading.normalise import SavedForm
from alnlint.reading.reader import Reader
from alnlint.reading.stretches import Restart, Stretches

_MOST_BYTES = 48 << 20  # a stretch is held whole, since its lines are counted before any is checked


class StretchJob(NamedTuple):
    template: BatchJob  # for each of its batches, but for their text
    restart: Restart
    number: int
    entry: Entry
    codec: Codec | None
    size_and_time: tuple[int, int]  # of the file, as the main process sees it


class Stretch(NamedTuple):
    batches: list[RawBatch]  # none if there is no such stretch. Their lines are numbered from 1.
    saved: SavedForm

    @property
    def lines(self) -> int:
        return sum(raw.lines for raw in self.batches)


class CheckedBatch(NamedTuple):
    offset: int
    length: int
    first_line: int
    lines: int
    result: BatchResult


class StretchResult(NamedTuple):
    batches: list[CheckedBatch]
    saved_at_end: SavedForm | None  # only for the file's last stretch


# It is given the jobs and the number of their first line, and stops at one that is declined.
StretchMapper = Callable[
    [Iterable[StretchJob], int], Generator[tuple[StretchJob, StretchResult], None, None]
]


def _size_and_time(file: Path) -> tuple[int, int]:
    """Unlike the inode, they are the same on every machine that shares the file."""
    status = file.stat()
    return status.st_size, status.st_mtime_ns


def stretch_jobs(
    template: BatchJob, stretches: Stretches, codec: Codec | None
) -> Iterator[StretchJob]:
    """For the present stretch and all later ones, if other processes can read the file."""
    if not (stretches.restart and (file := template.source.shared_file)):
        return
    template, version = template._replace(source=template.source.absolute()), _size_and_time(file)
    for number, entry in enumerate(entries(file, codec, stretches.length)):
        if number >= stretches.number:
            yield StretchJob(template, stretches.restart, number, entry, codec, version)


def read_stretch(job: StretchJob) -> Stretch | None:
    """None if it is declined."""
    file = job.template.source.stored_at
    try:
        if file is None or _size_and_time(file) != job.size_and_time:
            return None
        with open(file, "rb") as stream:
            stream.seek(job.entry.stored_offset)
            reader = Reader(stream)
            batches = _batches(job, reader)
    except (OSError, _TooLongError):
        return None
    saved, suppressions = reader.saved, Suppressions()
    for raw in batches:
        suppressions.read(raw)
    is_ordinary = saved.is_unconverted and saved.codec == job.codec and not reader.damage
    return Stretch(batches, saved) if is_ordinary and not suppressions.by_line else None


def _batches(job: StretchJob, reader: Reader) -> list[RawBatch]:
    format, settings = job.template.format, job.template.settings
    chunks = _limited(reader.text(settings.max_line_bytes)[1])
    stretches = Stretches(
        chunks,
        cut=format.cut_between_sound_lines,
        scale=format.batch_scale,
        context=job.restart.context,
        restart=job.restart,
        batch_bytes=settings.batch_bytes,
        ending=reader.ending,
        offset=job.entry.offset,
    )
    batches = list(stretches.batches_of_stretch()) if stretches.find(job.number) else []
    if job.codec:
        _read_past_block(chunks)
    return batches


def _read_past_block(chunks: Iterator[bytes]) -> None:
    """Damage may show only at a block's end. How much of its text came before varies by reader."""
    for total in accumulate(map(len, chunks)):
        if total > MOST_TEXT_IN_BLOCK:
            return


class _TooLongError(Exception):
    pass


def _limited(chunks: Iterable[bytes]) -> Iterator[bytes]:
    total = 0
    for chunk in chunks:
        if (total := total + len(chunk)) > _MOST_BYTES:
            raise _TooLongError
        yield chunk


def check_stretch(job: StretchJob, stretch: Stretch, first_line: int) -> StretchResult:
    checked, saved_at_end = [], None
    for raw in stretch.batches:
        line = first_line + raw.first_line - 1
        result = run_batch(job.template._replace(raw=raw._replace(first_line=line)))
        checked.append(CheckedBatch(raw.offset, len(raw.data), line, raw.lines, result))
        saved_at_end = None if raw.ending is Ending.MORE else stretch.saved
    return StretchResult(checked, saved_at_end)
