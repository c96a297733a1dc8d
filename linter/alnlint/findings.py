"""What rules yield. The engine adds the path, the code and the severity."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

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


class Replacements(NamedTuple):
    """Many fixes, each of which replaces a field."""

    lines: NDArray[np.int64]
    columns: NDArray[np.int64]
    end_columns: NDArray[np.int64]
    texts: list[str]
    safe: bool


CodedFixes = list[tuple[str, Fix | Replacements]]  # each with the code of its rule


class Findings(NamedTuple):
    """Many findings in file order. Only those that get listed are ever put into words."""

    lines: NDArray[np.int64]
    build: Callable[[int], Finding]
    has_fix: NDArray[np.bool_] | None = (
        None  # for a rule with a fix that only some of its findings get
    )
    # The same fixes as `build` gives, for many of the findings at once.
    replacements: Callable[[NDArray[np.int64]], Replacements] | None = None
    # If given, each finding stands for those of all other rules, from its own line through this.
    last_lines: NDArray[np.int64] | None = None

    def take(self, numbers: NDArray[np.int64]) -> Findings:
        """Some of the findings, by their numbers here."""
        replacements = self.replacements
        return Findings(
            self.lines[numbers],
            lambda number: self.build(int(numbers[number])),
            None if self.has_fix is None else self.has_fix[numbers],
            replacements and (lambda chosen: replacements(numbers[chosen])),
            None if self.last_lines is None else self.last_lines[numbers],
        )


class Unchecked(NamedTuple):
    """Further lines that a syntax error keeps the other rules from reading."""

    lines: NDArray[np.int64]


Found = Finding | Findings | Unchecked


def safe_fix(message: str, *edits: Edit) -> Fix:
    """A repair that changes no biological content."""
    return Fix(message, True, edits)


def unsafe_fix(message: str, *edits: Edit) -> Fix:
    """A repair that picks one of two conflicting values."""
    return Fix(message, False, edits)
