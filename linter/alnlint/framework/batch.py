"""What a batch rule sees: whole blocks, scanned into columns."""

import os
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, Generic, TypeVar

from alnlint.findings import Finding, Findings
from alnlint.framework.format import Context, Format
from alnlint.framework.settings import Settings
from alnlint.reading.batches import Ending, RawBatch
from alnlint.scanning.explain import explain
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.text import Text

Derived = TypeVar("Derived")


def sibling_path(path: str, sibling: Path) -> str:
    """A file beside the one at `path`, spelt in the same way."""
    return path[: len(path) - len(os.path.basename(path))] + sibling.name


class Batch(Generic[Context]):
    def __init__(
        self,
        format: Format[Context],
        raw: RawBatch,
        settings: Settings,
        path: str,
        file: Path | None,
    ) -> None:
        self.format = format
        self.context: Context = raw.context
        self.ending: Ending = raw.ending
        self.settings = settings
        self.path = path  # as given
        self.file = file  # None for a stream
        self.text = Text(raw.data, raw.first_line, raw.lines)
        self.all = format.grammar.parse_lines(self.text, format.section(raw.context))
        self.derived: dict[object, Any] = {}

    def path_of(self, sibling: Path) -> str:
        return sibling_path(self.path, sibling)

    def lines(self, *kinds: str) -> Parsed:
        """The sound lines of these kinds."""
        if kinds not in self.derived:
            self.derived[kinds] = self.all.of(*kinds)
        lines: Parsed = self.derived[kinds]
        return lines

    def broken(self, *kinds: str) -> Parsed:
        """The lines of these kinds that the grammar rejects."""
        if "broken" not in self.derived:
            self.derived["broken"] = self.all.take(~self.all.sound)
        broken: Parsed = self.derived["broken"]
        return broken.take(broken.is_a(*kinds)) if kinds and len(broken) else broken


def shared(derive: Callable[[Batch[Context]], Derived]) -> Callable[[Batch[Context]], Derived]:
    """For a view of a batch that several rules need: it is worked out once."""

    @wraps(derive)
    def once(batch: Batch[Context]) -> Derived:
        if derive not in batch.derived:
            batch.derived[derive] = derive(batch)
        value: Derived = batch.derived[derive]
        return value

    return once


def syntax_errors(parsed: Parsed, *, words: bool = True) -> Findings:
    """A finding for each span that the grammar rejects."""

    def word(index: int) -> Finding:
        return explain(parsed, index, words=words)

    return parsed.each(~parsed.sound, word)
