"""Reading another file, for rules that hold a companion against it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from alnlint.framework.batch import Batch, Context
from alnlint.framework.format import Format
from alnlint.framework.settings import DEFAULT_MAX_LINE_BYTES, Settings
from alnlint.reading.batches import cut_into_batches
from alnlint.reading.codecs import SUFFIXES, split_suffix
from alnlint.reading.damage import DamageError
from alnlint.reading.foreign import is_dead
from alnlint.reading.reader import Reader
from alnlint.reading.source import FileSource
from alnlint.reading.unchanged import open_unchanged
from alnlint.scanning.arrays import Ints

__all__ = ["SUFFIXES", "batches_of", "head_of", "is_dead_file", "line_offsets", "split_suffix"]

_LF, _CR = b"\n\r"
_UNITS = {"utf-16-le": "<u2", "utf-16-be": ">u2", "utf-32-le": "<u4", "utf-32-be": ">u4"}


def head_of(file: Path) -> bytes:
    with open(file, "rb") as stream:
        return Reader(stream).text(DEFAULT_MAX_LINE_BYTES)[0]


def is_dead_file(file: Path) -> bool:
    """Whether it holds what a failed job or download leaves."""
    with open(file, "rb") as stream:
        reader = Reader(stream)
        head, _ = reader.text(DEFAULT_MAX_LINE_BYTES)
    return is_dead(reader.signature, head)


def batches_of(file: Path, format: Format[Context]) -> Iterator[Batch[Context]]:
    """At least one batch. The last one's `ending` says whether the file is whole."""
    settings = Settings({})
    with open_unchanged(file) as stream:
        reader = Reader(stream)
        head, chunks = reader.text(settings.max_line_bytes)
        context = format.first_context(head)
        for raw in cut_into_batches(
            chunks, format.cut_between_sound_lines, context, settings.batch_bytes, reader.ending
        ):
            batch = format.parse(raw, settings, FileSource.at(file))
            yield batch
            batch.derived.clear()


def line_offsets(file: Path) -> Ints:
    """Where each line starts, and then where the file ends: in its own bytes, unpacked."""
    with open(file, "rb") as stream:
        reader = Reader(stream)
        reader.text(DEFAULT_MAX_LINE_BYTES)
        saved = reader.saved
        unit = np.dtype(_UNITS.get(saved.wide_encoding or "", "u1"))
        # A byte-order mark is part of the first line, as it is to a program that seeks.
        starts, size, held = [np.zeros(1, np.int64)], 0, b""
        stream.seek(0)
        with suppress(DamageError):
            for chunk in Reader(stream).unpacked():
                held += chunk
                units = np.frombuffer(held, unit, len(held) // unit.itemsize)
                ends = np.flatnonzero(units == (_CR if saved.line_end == b"\r" else _LF))
                starts.append(size + (ends + 1) * unit.itemsize)
                size, held = size + units.nbytes, held[units.nbytes :]
    offsets = np.concatenate(starts)
    return offsets if offsets[-1] == size else np.append(offsets, size)
