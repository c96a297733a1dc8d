"""The ## lines of a batch, for the rules that follow them through a file."""

from typing import NamedTuple

from alnlint.framework import Place
from alnlint.framework.model import shared

from .blocks import lines_of
from .context import EmfBatch
from .grammar import Subformat

REQUIRED = ("format", "date", "release")


class Header(NamedTuple):
    kind: str  # one of REQUIRED, or other_header
    place: Place
    block_lines: int  # how many SEQ, DATA and // lines of the batch come before it


class Headers(NamedTuple):
    found: list[Header]
    block_lines: int
    is_gene: bool


@shared
def headers(batch: EmfBatch) -> Headers:
    lines = lines_of(batch, *REQUIRED, "other_header")
    marks = lines_of(batch, "seq", "data", "end")
    found = [
        Header(lines.kind(index) or "", lines.place(index), before)
        for index, before in enumerate(marks.row.searchsorted(lines.row).tolist())
    ]
    return Headers(found, len(marks), batch.context.subformat is Subformat.GENE)
