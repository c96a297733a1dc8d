"""A name that two reads of one layout have."""

from collections.abc import Iterator
from typing import NamedTuple

from alnlint.framework import ERROR, FileRule, Finding, Found, Note, Settings, Spans, arrays
from alnlint.framework.model import Hashes
from alnlint.framework.places import place_of, placed
from alnlint.framework.repeats import FirstUses

from ..format import LAYOUT
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, reads_of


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
        self._first_uses = FirstUses()

    @classmethod
    def summarise(cls, batch: LayoutBatch) -> _ReadNames:
        layouts, reads = layouts_of(batch), reads_of(batch)
        names, header_line = reads.text["READ"], layouts.header.line[reads.layout]
        keys = arrays.combine(names.hashes, header_line, reads.is_stray)
        is_kept = (arrays.count_equal(keys) > 1) | ~layouts.is_whole[reads.layout]
        return _ReadNames(names.take(is_kept), keys[is_kept], batch.context is not None)

    def add(self, summary: _ReadNames) -> Iterator[Found]:
        if not summary.is_continued:
            self._first_uses = FirstUses()
        names = summary.names
        numbers, is_repeat = self._first_uses.add(summary.keys, placed(names))

        def finding(index: int) -> Finding:
            first = place_of(self._first_uses.records[numbers[index]])
            if first.line >= names.line[0]:
                first = names.place(int(names.line.searchsorted(first.line)))
            message = f"the read {names.quoted(index)} is already in this layout"
            return Finding(names.place(index), message, related=(Note(first, "its first line"),))

        yield names.each(is_repeat, finding)
