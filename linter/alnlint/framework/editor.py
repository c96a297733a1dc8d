"""What a format tells an editor: its fields, its blocks, and what stands under the cursor.

A format's folder may have a module `editor` with a tuple `EDITORS` of `FormatEditor`. Only the
language server imports it. The text is being typed, so any line may be broken.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import Any, Generic, NamedTuple, Protocol

import numpy as np

from alnlint.framework.batch import Batch, Context, Derived
from alnlint.framework.format import Format
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.spans import Spans
from alnlint.wording import decode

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


class Location(NamedTuple):
    """Some bytes of one line. They count from 0 at the start of the line."""

    line: int
    start: int
    end: int

    @classmethod
    def of(cls, spans: Spans, index: int) -> "Location":
        line_start = int(spans.source.starts[spans.row[index]])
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


class Cursor(NamedTuple, Generic[Context]):
    """A byte of the text."""

    batches: Batches[Context]
    number: int  # of its batch
    row: int  # in that batch
    offset: int  # in that batch's text

    @property
    def batch(self) -> Batch[Context]:
        return self.batches.batch(self.number)

    @property
    def line(self) -> Parsed:
        """The cursor's line, as a column of one."""
        return self.batch.all.take(slice(self.row, self.row + 1))

    def index_in(self, spans: Spans) -> int | None:
        """Which of some spans of its batch the cursor is in."""
        holding = np.flatnonzero((spans.start <= self.offset) & (self.offset < spans.end))
        return int(holding[0]) if len(holding) else None


class FormatEditor(Generic[Context]):
    format: Format[Any]
    has_comments = True  # its readers allow them, so a suppression can be offered

    def fields(self, batch: Batch[Context], lines: Parsed) -> Iterable[FieldSpans]:
        """The fields on some lines of the batch. Where two overlap, the later one counts."""
        return ()

    def blocks(self, batches: Iterable[Batch[Context]]) -> Iterable[Block]:
        """In order, and lazily: the outline of a large file stops early."""
        return ()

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
