"""The ## lines of a batch, for the rules that follow them through a file."""

from typing import NamedTuple

from alnlint.framework import Parsed, Place
from alnlint.framework.model import shared

from .blocks import REQUIRED_HEADERS, lines_of
from .context import EmfBatch
from .grammar import GRAMMAR, Subformat


class Header(NamedTuple):
    kind: str  # one of REQUIRED_HEADERS, or other_header
    place: Place
    block_lines: int  # how many SEQ, DATA and // lines of the batch come before it


class Headers(NamedTuple):
    found: list[Header]
    block_lines: int
    is_gene: bool


@shared
def other_headers(batch: EmfBatch) -> Parsed:
    """The sound ones of these are FORMAT, DATE or RELEASE, but not in capitals."""
    return GRAMMAR.parse(lines_of(batch, "other_header"), "miscased_header")


@shared
def headers(batch: EmfBatch) -> Headers:
    lines = lines_of(batch, *REQUIRED_HEADERS, "other_header")
    marks = lines_of(batch, "seq", "data", "end")
    found = []
    if len(lines):
        words = other_headers(batch).of("miscased_header")["HEADER_WORD"]
        meant = {
            row: words.text(index).lower() for index, row in enumerate(words.line_index.tolist())
        }
        for index, before in enumerate(marks.line_index.searchsorted(lines.line_index).tolist()):
            kind = meant.get(lines.line_index[index]) or lines.kind(index) or ""
            found.append(Header(kind, lines.place(index), before))
    return Headers(found, len(marks), batch.context.subformat is Subformat.GENE)
