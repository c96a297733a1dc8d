"""What a format tells an editor: its fields, its blocks, and what stands under the cursor.

A format's folder may have a module `editor` with a tuple `EDITORS` of `FormatEditor`. Only the
language server imports it. The text is being typed, so any line may be broken.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from itertools import pairwise
from typing import Any, Generic, NamedTuple, Protocol

import numpy as np

from alnlint.framework.batch import Batch, Context, Derived
from alnlint.framework.format import Format
from alnlint.scanning.arrays import Array, Mask
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.spans import Spans
from alnlint.wording import decode, plural

_LONGEST_LABEL = 200


class Role(Enum):
    """How a field is coloured."""

    KEYWORD = auto()
    COMMENT = auto()
    NAME = auto()
    NUMBER = auto()
    SYMBOL = auto()  # a strand or a status
    KEY = auto()
    TEXT = auto()
    RESIDUES = auto()  # each base gets a colour of its own


class Field(NamedTuple):
    role: Role
    title: str = ""  # a field without one has no hover
    meaning: str = ""  # Markdown


COMMENT = Field(Role.COMMENT)


class FieldSpans(NamedTuple):
    """The places at which a field stands."""

    field: Field
    spans: Spans


class Block(NamedTuple):
    """An entry of the outline, which also folds. Lines count from 1, and the last is included."""

    first_line: int
    last_line: int
    name: str
    detail: str


class BlockLines(NamedTuple):
    """The lines of a batch that belong to blocks. A block may go on from the batch before."""

    lines: Spans
    is_first: Mask  # it begins a block
    is_counted: Mask  # see `FormatEditor.counted`
    name: Callable[[int], str]  # of the block that begins at an index of `lines`


class Location(NamedTuple):
    """Some bytes of one line. They count from 0 at the start of the line."""

    line: int
    start: int
    end: int

    @classmethod
    def of(cls, spans: Spans, index: int) -> "Location":
        line_start = int(spans.source.starts[spans.line_index[index]])
        start, end = int(spans.start[index]), int(spans.end[index])
        return cls(int(spans.line[index]), start - line_start, end - line_start)


class Description(NamedTuple):
    """What one character stands for. The values come from the file, and are shown as plain text."""

    title: str
    facts: Mapping[str, str]


class Batches(Protocol[Context]):
    """The whole text, as batches that are numbered from 0 and parsed on demand."""

    def has(self, number: int) -> bool: ...

    def batch(self, number: int) -> Batch[Context]: ...

    def summary(self, number: int, summarise: Callable[[Batch[Context]], Derived]) -> Derived:
        """Only a few parsed batches are kept, but every summary is, so it should be small."""


class Edges(NamedTuple):
    """Sums over the parts of records that a batch may share with its neighbours."""

    rest: Array | int  # of the record that an earlier batch began; 0 if there is none
    last: Array | None  # of the last record that begins here, if any does


class Cursor(NamedTuple, Generic[Context]):
    """A byte of the text."""

    batches: Batches[Context]
    number: int  # of its batch
    line_index: int  # in that batch
    offset: int  # in that batch's text

    @property
    def batch(self) -> Batch[Context]:
        return self.batches.batch(self.number)

    @property
    def line(self) -> Parsed:
        """The cursor's line, as a column of one."""
        return self.batch.all.take(slice(self.line_index, self.line_index + 1))

    def index_in(self, spans: Spans) -> int | None:
        """Which of some spans of its batch the cursor is in."""
        holding = np.flatnonzero((spans.start <= self.offset) & (self.offset < spans.end))
        return int(holding[0]) if len(holding) else None

    def earlier_part(self, edges: Callable[[Batch[Context]], Edges]) -> tuple[int, Array]:
        """For the record within which its batch starts: the batch that begins it, and its sums."""
        number, total = self.number - 1, np.zeros(1, np.int64)
        while (part := self.batches.summary(number, edges)).last is None:
            number, total = number - 1, total + part.rest
        return number, total + part.last

    def later_part(self, edges: Callable[[Batch[Context]], Edges]) -> Array:
        """The sums that later batches have of its batch's last record."""
        number, total = self.number + 1, np.zeros(1, np.int64)
        while self.batches.has(number):
            rest, last = self.batches.summary(number, edges)
            number, total = number + 1, total + rest
            if last is not None:
                break
        return total


class FormatEditor(Generic[Context]):
    format: Format[Any]
    has_comments = True  # its readers allow them, so a suppression can be offered
    counted = "line"  # what the outline counts in each block
    joins_equal_names = False  # neighbours with the same name are one block

    def fields(self, batch: Batch[Context], lines: Parsed) -> Iterable[FieldSpans]:
        """The fields on some lines of the batch. Where two overlap, the later one counts."""
        return ()

    def block_lines(self, batch: Batch[Context]) -> BlockLines | None:
        return None

    def blocks(self, batches: Iterable[Batch[Context]]) -> Iterator[Block]:
        """In order, and lazily: the outline of a large file stops early."""
        block, count = None, 0  # held back, since it may go on in the next batch
        for lines, is_first, is_counted, name_at in filter(None, map(self.block_lines, batches)):
            numbers = lines.line.tolist()
            for first, stop in pairwise(sorted({0, *is_first.nonzero()[0].tolist(), len(lines)})):
                name = name_at(first) if is_first[first] else None
                if name is not None and not (
                    self.joins_equal_names and block and block.name == name
                ):
                    yield from [block] if block else []
                    block, count = Block(numbers[first], 0, name, ""), 0
                if block:
                    count += int(is_counted[first:stop].sum())
                    detail = plural(count, self.counted)
                    block = block._replace(last_line=numbers[stop - 1], detail=detail)
        yield from [block] if block else []

    def describe(self, cursor: Cursor[Context]) -> Description | None:
        """Something better to say than what the field is, as for a residue."""
        return None

    def definition(self, cursor: Cursor[Context]) -> Location | None:
        return None


def named_fields(parsed: Parsed, fields: Mapping[str, Field]) -> Iterator[FieldSpans]:
    """`fields` is by the names in the grammar."""
    if len(parsed):
        found = parsed.all(*fields)
        for name, field in fields.items():
            yield FieldSpans(field, found.take(found.is_a(name)))


def whole_lines(lines: Parsed, fields: Mapping[str, Field]) -> Iterator[FieldSpans]:
    """`fields` is by the kind of line."""
    for kind, field in fields.items():
        yield FieldSpans(field, lines.take(lines.is_a(kind)))


def keywords(lines: Parsed, fields: Mapping[str, Field]) -> Iterator[FieldSpans]:
    """The first word of each line, for which the scanner keeps no span. `fields` is by kind."""
    for field, spans in whole_lines(lines, fields):
        blank = spans.find(b" \t")
        end = np.where(blank < 0, spans.end, spans.start + blank)
        yield FieldSpans(field, spans.part(spans.start, end))


def label(spans: Spans, index: int) -> str:
    """A field's text for an outline or a hover: a name may be any length."""
    start = int(spans.start[index])
    return decode(spans.source.view[start : min(int(spans.end[index]), start + _LONGEST_LABEL)])


def with_doubt(position: str, doubt: str) -> str:
    """`doubt` says which numbers of the file disagree, if any do."""
    return f"{position} (uncertain: {doubt})" if doubt else position
