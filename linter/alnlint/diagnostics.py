"""What a check reports. Lines and columns count from 1, in characters; ends are exclusive."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Excerpt(NamedTuple):
    """A line, or a window on a long one. For display only."""

    text: str
    first_column: int
    continues: bool


@dataclass(frozen=True, slots=True)
class Edit:
    """Replace the text from one position up to another."""

    line: int
    column: int
    end_line: int
    end_column: int
    text: str


@dataclass(frozen=True, slots=True)
class Fix:
    """A repair. It has no edits when it concerns the whole file, or when they would be huge."""

    message: str
    safe: bool
    edits: tuple[Edit, ...] = ()
    # Internal: makes the whole new content of a binary file.
    rebuild: Callable[[], bytes] | None = field(default=None, compare=False, repr=False)
    # Internal: gives the SortKeys of a plain file, by which its records are put in order.
    sort_keys: Callable[[Path], Iterable[Any]] | None = field(
        default=None, compare=False, repr=False
    )


@dataclass(frozen=True, slots=True)
class Related:
    """Another place that is involved in a fault."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    message: str
    excerpt: Excerpt | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One fault at one place."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    severity: Severity
    code: str
    rule: str
    message: str
    help: str | None = None
    related: tuple[Related, ...] = ()
    fix: Fix | None = None
    byte_offset: int | None = None
    excerpt: Excerpt | None = field(default=None, compare=False, repr=False)
