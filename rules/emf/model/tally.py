"""Sums up a block's rows, piece by piece, so that a block of any length takes little memory."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import FileRule, Found, Ints, Parsed, Place, Settings
from alnlint.framework.model import Edit, shared

from ..checks.cells import Cells, cells, residue_grid
from ..format import EmfBatch
from .blocks import Block
from .expectations import Expectations, expectations
from .grammar import Subformat
from .outline import Columns

_EXCERPTS = 100


class Heading(NamedTuple):
    data: Place
    columns: Columns | None
    expected: Expectations


class OddRows(NamedTuple):
    """Rows with too many or too few columns."""

    facts: Ints  # for each: line, width, end column
    places: dict[int, Place]  # by line, for the first ones
    may_hide_scores: bool  # a run of digits could be several scores


class Part(NamedTuple):
    heading: Heading | None  # in a block's first part
    is_open: bool
    is_terminated: bool
    is_at_end_of_file: bool
    last_line: Place
    terminate: Edit
    right_rows: int
    bad_rows: int
    odd: OddRows | None
    residues: Ints | None  # by column, in the right rows
    has_dots: bool


class Tally(NamedTuple):
    heading: Heading
    parts: list[Part]

    @property
    def right_rows(self) -> int:
        return sum(part.right_rows for part in self.parts)

    @property
    def bad_rows(self) -> int:
        return sum(part.bad_rows for part in self.parts)


@shared
def _parts(batch: EmfBatch) -> list[Part]:
    return [
        _part(batch, block, verdicts)
        for block, verdicts in cells(batch)
        if block.outline.data is not None or block.outline.is_continued
    ]


def _part(batch: EmfBatch, block: Block, verdicts: Cells | None) -> Part:
    outline, rows = block.outline, block.rows
    heading = None
    if outline.data is not None:
        heading = Heading(batch.all.place(outline.data), block.columns, expectations(batch, block))
    last_row = int(rows.row[-1]) if len(rows) else outline.data or 0
    last_line = batch.all.place(last_row)
    terminate = batch.all.place(last_row, trim=False).insert_after("\n//")
    right, odd, residues, has_dots = 0, None, None, False
    if verdicts and block.columns:
        right = int(np.count_nonzero(verdicts.is_right))
        odd = _odd_rows(block, verdicts) if right < len(rows) else None
        if batch.context.subformat is not Subformat.GENE and right:
            residues, has_dots = _count(batch, rows.take(verdicts.is_right), block.columns)
    is_terminated = outline.end is not None
    return Part(
        heading, block.is_open, is_terminated, outline.is_last, last_line, terminate,
        right, len(rows) - right, odd, residues, has_dots,
    )  # fmt: skip


def _count(batch: EmfBatch, rows: Parsed, columns: Columns) -> tuple[Ints, bool]:
    """The residues in each column, and whether there is padding."""
    if batch.context.subformat is Subformat.RESEQUENCING:  # only the reference has coordinates
        return len(rows) - residue_grid(rows, 1).count_by_column(1, b"-", b"-"), False
    width = len(columns.species)
    grid = residue_grid(rows, width)
    has_dots = not batch.context.is_extended and grid.count_by_column(width, b".", b".").any()
    counts = grid.count_by_column(width, b"A", b"z")
    if b"*" in batch.text.data:  # it has its own error, and stands for a residue
        counts += grid.count_by_column(width, b"*", b"*")
    return counts, bool(has_dots)


def _odd_rows(block: Block, verdicts: Cells) -> OddRows:
    odd = block.rows.take(verdicts.has_wrong_width)
    end = odd.scan.ends[odd.end_node - 1]
    facts = np.column_stack(
        (odd.line, verdicts.width[verdicts.has_wrong_width], end - odd.start + 1)
    )
    places = [odd.place(index) for index in range(min(len(odd), _EXCERPTS))]
    number = odd["NUMBER"]
    is_digit_run = (number.length > 1) & (number.find(b"+-.") < 0)
    is_glued = number.present & (number.start == odd["RESIDUES"].end)
    may_hide_scores = bool((is_digit_run | is_glued).any())
    return OddRows(facts, {place.line: place for place in places}, may_hide_scores)


class TallyRule(FileRule[list[Part]]):
    """A rule about each block that has a DATA line, once all of it has been seen."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.open: Tally | None = None

    @classmethod
    def summarise(cls, batch: EmfBatch) -> list[Part]:
        return _parts(batch)

    def add(self, summary: list[Part]) -> Iterator[Found]:
        for part in summary:
            if part.heading:
                self.open = Tally(part.heading, [])
            if self.open:
                self.open.parts.append(part)
                if not part.is_open:
                    yield from self.judge(self.open)
                    self.open = None

    def finish(self, complete: bool) -> Iterable[Found]:
        return self.judge(self.open) if self.open else ()

    @abstractmethod
    def judge(self, tally: Tally) -> Iterator[Found]:
        """If damage cut the block short, its last part is still open."""
