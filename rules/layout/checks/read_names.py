"""A name that two reads of one layout have."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    FileRule,
    Finding,
    Found,
    Note,
    Place,
    Settings,
    Spans,
    arrays,
)
from alnlint.framework.model import Array, Hashes, Interner

from ..format import LAYOUT
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, reads_of
from .whole_layouts import bare_places


class _ReadNames(NamedTuple):
    """The names that occur twice in a batch, and all those of a layout that is not whole."""

    names: Spans
    keys: Hashes  # equal for the same name in the same layout
    is_continued: bool


@LAYOUT.rule("LYT301", "repeated-read", ERROR)
class RepeatedRead(FileRule[_ReadNames]):
    """Each read name occurs once in a layout.

    Links go by name. A read may be in several layouts.

    Bad:
        >c1 2 1 90
        r1 + 20 1 0 0
        r1 - 20 9 0 0
        ^^

    Good:
        >c1 2 1 90
        r1 + 20 1 0 0
        r2 - 20 9 0 0
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._numbers = Interner()
        # For each batch, by the number of its first new name: the line and column of each.
        self._places: dict[int, Array] = {}

    @classmethod
    def summarise(cls, batch: LayoutBatch) -> _ReadNames:
        layouts, reads = layouts_of(batch), reads_of(batch)
        names, header_line = reads.text["READ"], layouts.header.line[reads.layout]
        keys = arrays.combine(names.hashes, header_line, reads.is_stray)
        first = arrays.first_equal(keys)
        is_kept = (arrays.count_by(first, len(keys))[first] > 1) | ~layouts.is_whole[reads.layout]
        return _ReadNames(names.take(is_kept), keys[is_kept], batch.context is not None)

    def add(self, summary: _ReadNames) -> Iterator[Found]:
        if not summary.is_continued:
            self._numbers, self._places = Interner(), {}
        names, known = summary.names, self._numbers.count
        numbers, new = self._numbers.add(summary.keys)
        firsts = names.take(new)
        self._places[known] = bare_places(firsts)

        def finding(index: int) -> Finding:
            here = names.place(index)
            if numbers[index] >= known:
                first = firsts.place(numbers[index] - known)
            else:
                batch = max(number for number in self._places if number <= numbers[index])
                line, column = self._places[batch][numbers[index] - batch].tolist()
                first = Place(line, column, column + here.end_column - here.column)
            message = f"the read {names.quoted(index)} is already in this layout"
            return Finding(here, message, related=(Note(first, "its first line"),))

        is_repeat = np.ones(len(names), np.bool_)
        is_repeat[new] = False
        yield names.each(is_repeat, finding)
