"""What a batch rule sees: whole blocks, scanned into columns."""

from collections.abc import Callable, Container, Mapping
from functools import wraps
from typing import Any, Generic, TypeVar

from alnlint.findings import Findings
from alnlint.framework.settings import Settings
from alnlint.reading.batches import Ending, RawBatch
from alnlint.reading.source import Source
from alnlint.scanning.explain import explain
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.spans import Spans

Context = TypeVar("Context")
Derived = TypeVar("Derived")


class Batch(Generic[Context]):
    """Some whole lines of a file, parsed. `all` has every line, and `lines` those of one kind."""

    def __init__(
        self,
        raw: RawBatch,
        lines: Parsed,
        settings: Settings,
        source: Source,
        find_names: Callable[["Batch[Context]"], list[Spans]],
    ) -> None:
        self.context: Context = raw.context  # what the format knows of the text before this batch
        self.ending: Ending = raw.ending
        self.all, self.text = lines, lines.source
        self.settings, self.source = settings, source
        self._find_names = find_names
        self.derived: dict[object, Any] = {}
        self.ignored: Mapping[int, Container[str]] = {}  # by line, the codes that comments name

    def names(self) -> list[Spans]:
        """See `Format.names`."""
        return self._find_names(self)

    def lines(self, *kinds: str) -> Parsed:
        """The sound lines of these kinds."""
        if kinds not in self.derived:
            # The kinds that occur may have their lines already, and have more fields in common.
            occurring = [kind for kind in kinds if len(kinds) == 1 or len(self.lines(kind))]
            is_fewer = 0 < len(occurring) < len(kinds)
            self.derived[kinds] = self.lines(*occurring) if is_fewer else self.all.of(*kinds)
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
    return parsed.each(~parsed.sound, lambda index: explain(parsed, index, words=words))
