"""What the engine needs to know about a format."""

from __future__ import annotations

from enum import Enum, auto
from pathlib import Path
from typing import Any, Generic, NamedTuple

from alnlint.framework.batch import Batch, Context
from alnlint.framework.rule import RuleSet
from alnlint.framework.settings import Settings
from alnlint.reading.batches import RawBatch
from alnlint.reading.foreign import Foreign, is_dead, is_failed_transfer
from alnlint.reading.reader import DATA_LINE
from alnlint.reading.source import Source
from alnlint.reading.stretches import Restart
from alnlint.scanning.grammar import Grammar
from alnlint.scanning.spans import Spans
from alnlint.scanning.text import Text

__all__ = [
    "DATA_LINE",
    "Foreign",
    "Format",
    "Identity",
    "Likeness",
    "Restart",
    "is_failed_transfer",
]


class Likeness(Enum):
    NO = auto()
    MAYBE = auto()  # enough if the name or --format says so too
    SURE = auto()


class Format(RuleSet, Generic[Context]):
    """A kind of file. A context is what a batch must know of the text before it; it is pickled."""

    name: str  # as in --format and in reports; a format and its companions share it
    title: str  # with its article: "a MAF alignment"
    grammar: Grammar
    suffixes: tuple[str, ...] = ()
    is_companion = False  # known by its name alone
    is_binary = False  # its rules get the whole content, at Stage.STORED
    has_offsets = False  # other files hold byte offsets into it, which a fix would move

    def claims(self, name: str) -> bool:
        """Whether a file name, in lower case and without .gz and the like, suggests this format."""
        return name.endswith(self.suffixes)

    def shares_name(self, name: str) -> bool:
        """As `claims`, for a name that other programs use too.

        Such a file is ours if `recognise` is sure of it, or if `takes_shared_name` says so.
        """
        return False

    def takes_shared_name(self, signature: bytes, head: bytes) -> bool:
        """Whether a file with such a name is a broken one of ours, and not somebody's data."""
        return is_dead(signature, head)

    def is_ours(self, file: Path) -> bool:
        """Whether a file that `claims` by name is meant, when it is merely come across."""
        return True

    def may_be_empty(self, file: Path | None) -> bool:
        return False

    def recognise(self, head: bytes) -> Likeness:
        """What the head says: 256 kB, or more if comments fill that. Its last line may be cut."""
        return Likeness.MAYBE

    def impostor(self, head: bytes) -> Foreign | None:
        """Another kind of file that goes by the same name."""
        return None

    def first_context(self, head: bytes) -> Context:
        raise NotImplementedError

    def section(self, context: Context) -> str:
        """The grammar's section in which a batch with this context starts."""
        return self.grammar.starts[0]

    def cut(self, data: bytearray, end: int, context: Context) -> tuple[int, Context]:
        """How much of data[:end] (whole lines) can stand alone, or 0; and the rest's context."""
        return end, context

    def batch_scale(self, data: bytearray) -> float:
        """How many times the usual size a batch may have, going by the last of its text so far.

        A larger one spreads the rules' fixed cost, and a smaller one takes less memory.
        """
        return 1

    def restart(self, first_context: Context) -> Restart | None:
        """With one, workers can each read their own part of a large file."""
        return None

    def parse(self, raw: RawBatch, settings: Settings, source: Source) -> Batch[Context]:
        text = Text(raw.data, raw.first_line, raw.lines)
        lines = self.grammar.parse_lines(text, self.section(raw.context))
        return Batch(raw, lines, settings, source, self.names)

    def is_last_line_whole(self, batch: Batch[Context]) -> bool:
        """Whether the batch's last line, which has no line end, cannot be part of a longer one."""
        return False

    def count_blocks(self, batch: Batch[Context]) -> int:
        return 0

    def names(self, batch: Batch[Context]) -> list[Spans]:
        """The fields in which the grammar takes any character, and which readers look up."""
        return []

    def companions(self, file: Path) -> list[Path]:
        """The files beside this one that are checked with it."""
        return []


class Identity(NamedTuple):
    """What a file is meant to be, and what it is instead if it does not fit."""

    format: Format[Any] | None
    fits: bool
    instead: Foreign | None = None
