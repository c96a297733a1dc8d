"""What rules yield. The engine adds the path, the code and the severity."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from alnlint.diagnostics import Edit, Excerpt, Fix

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Place(NamedTuple):
    """A part of one line, or an offset in a binary file."""

    line: int
    column: int = 1
    end_column: int = 1
    excerpt: Excerpt | None = None
    byte_offset: int | None = None

    def replace_with(self, text: str) -> Edit:
        return Edit(self.line, self.column, self.line, self.end_column, text)

    def insert_after(self, text: str) -> Edit:
        return Edit(self.line, self.end_column, self.line, self.end_column, text)

    def insert_line_before(self, text: str) -> Edit:
        return Edit(self.line, 1, self.line, 1, text + "\n")

    def delete_line(self) -> Edit:
        return Edit(self.line, 1, self.line + 1, 1, "")


WHOLE_FILE = Place(1)


class Note(NamedTuple):
    """Another place that is involved: in the same file, unless `path` names another."""

    place: Place
    message: str
    path: str | None = None


class Finding(NamedTuple):
    place: Place
    message: str
    help: str | None = None
    related: tuple[Note, ...] = ()
    fix: Fix | None = None
    # The file may break off here. No comment can suppress that, and an error stops --fix. This
    # is read only from a Finding that is yielded by itself.
    is_truncation: bool = False
    stands_for: int = 0  # how many lines, if it is reported once for many. No baseline passes more.
    # What is missing, if the place does not show that. A baseline knows the finding by this in
    # place of its line, so it must stay the same from release to release.
    subject: str = ""


class BulkFix(NamedTuple):
    """The fixes of many findings at once. See `framework.fixes`."""

    safe: bool
    # Given the numbers of some findings that have a fix: an EditTable, or one Fix for them all.
    of: Callable[[NDArray[np.int64]], Any]


class Findings(NamedTuple):
    """Many findings in file order. Only those that get listed are ever put into words."""

    lines: NDArray[np.int64]
    build: Callable[[int], Finding]
    has_fix: NDArray[np.bool_] | None = (
        None  # for a rule with a fix that only some of its findings get
    )
    bulk_fix: BulkFix | None = None  # what --fix takes, in place of the fixes that `build` gives
    # If given, each finding stands for those of all other rules, from its own line through this.
    last_lines: NDArray[np.int64] | None = None

    def take(self, numbers: NDArray[np.int64]) -> Findings:
        """Some of the findings, by their numbers here."""
        bulk = self.bulk_fix
        return Findings(
            self.lines[numbers],
            lambda number: self.build(int(numbers[number])),
            None if self.has_fix is None else self.has_fix[numbers],
            bulk and BulkFix(bulk.safe, lambda chosen: bulk.of(numbers[chosen])),
            None if self.last_lines is None else self.last_lines[numbers],
        )


class Unchecked(NamedTuple):
    """Further lines that a syntax error keeps the other rules from reading."""

    lines: NDArray[np.int64]


Found = Finding | Findings | Unchecked


def as_many(found: Found | Iterable[Found]) -> Iterable[Found]:
    """A rule may return what it would yield. That is a tuple, and must not be taken apart."""
    return [found] if isinstance(found, Found) else found


def safe_fix(message: str, *edits: Edit) -> Fix:
    """A repair that changes no biological content."""
    return Fix(message, True, edits)


def unsafe_fix(message: str, *edits: Edit) -> Fix:
    """A repair that picks one of two conflicting values."""
    return Fix(message, False, edits)
