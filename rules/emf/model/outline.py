"""Groups scanned lines into blocks. Cutting and checking both go by this."""

from dataclasses import dataclass, field
from typing import NamedTuple

from alnlint.framework import Mask, Parsed

_HEADING_KINDS = ("seq", "comp", "score", "tree", "id", "note", "unknown")


class Columns(NamedTuple):
    """What a block's heading says of its rows."""

    species: tuple[bytes, ...]  # one for each SEQ line
    scores: int

    @property
    def total(self) -> int:
        return len(self.species) + self.scores


@dataclass
class Outline:
    """A block, or the part of it that is in this piece. Lines are indexes into the piece."""

    is_continued: bool = False  # its heading was in an earlier piece
    heading: dict[str, list[int]] = field(
        default_factory=lambda: {kind: [] for kind in _HEADING_KINDS}
    )
    data: int | None = None
    rows: range = range(0)  # indexes into the piece's rows
    end: int | None = None
    is_last: bool = False  # the piece ends before the block does

    @property
    def has_grid(self) -> bool:
        return self.is_continued or self.data is not None or bool(self.rows)

    @property
    def is_meant(self) -> bool:
        """Whether this is a block at all, and not just stray lines."""
        described = any(self.heading[kind] for kind in ("seq", "comp", "score", "tree", "id"))
        return described or self.has_grid

    @property
    def is_described(self) -> bool:
        """Whether the heading can be trusted to list the columns."""
        return self.data is not None and bool(self.heading["seq"]) and not self.heading["unknown"]


def is_row(lines: Parsed) -> Mask:
    """A line in a grid that shows no sign of any kind is a broken row."""
    result: Mask = lines.is_a("row", "tree_row") | (lines.kinds == 0)
    return result


def outlines(lines: Parsed, is_continued: bool) -> list[Outline]:
    row_mask = is_row(lines)
    rows = row_mask.nonzero()[0]
    others = lines.take(~row_mask)
    marks = others.take(others.is_a(*_HEADING_KINDS, "data", "end"))
    found, block, rows_seen = [], Outline(is_continued), 0
    for index, (line, rows_before) in enumerate(
        zip(marks.row.tolist(), rows.searchsorted(marks.row).tolist(), strict=True)
    ):
        if rows_before > rows_seen:
            block.rows, rows_seen = range(rows_seen, rows_before), rows_before
        kind = marks.kind(index) or ""
        if kind == "end":
            block.end = line
        if kind == "end" or block.has_grid:
            found.append(block)
            block = Outline()
        if kind == "data":
            block.data = line
        elif kind != "end":
            block.heading[kind].append(line)
    block.rows, block.is_last = range(rows_seen, len(rows)), True
    return [*found, block] if block.is_meant or block.heading["unknown"] else found
