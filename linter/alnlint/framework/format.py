"""What the engine needs to know about a format."""

from __future__ import annotations

from enum import Enum, auto
from pathlib import Path
from typing import Any, Generic, NamedTuple, cast, final

import numpy as np

from alnlint.framework.batch import Batch, Context
from alnlint.framework.rule import RuleSet
from alnlint.framework.settings import Settings
from alnlint.reading.batches import RawBatch
from alnlint.reading.foreign import Foreign, is_dead, is_failed_transfer
from alnlint.reading.reader import DATA_LINE
from alnlint.reading.source import Source
from alnlint.reading.stretches import Restart
from alnlint.scanning.arrays import Mask
from alnlint.scanning.grammar import Grammar
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.spans import Spans
from alnlint.scanning.text import Text

__all__ = [
    "DATA_LINE",
    "Foreign",
    "Format",
    "Identity",
    "Legibility",
    "Likeness",
    "Restart",
    "is_failed_transfer",
]


LONGEST_LULL = 2  # so many lines of foreign text in a row may look like the format's by chance
_LONGEST_ACCIDENT = 1 << 20
_STEPS_BACK = (1, 1, 1, 1, 1 << 9, 1 << 13, 1 << 16, 1 << 18, 1 << 20)


class Legibility(NamedTuple):
    """What some texts are worth as lines of a format, each taken by itself."""

    is_well_formed: Mask
    is_foreign: Mask  # it is not even a faulty line of the format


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
    first_word = b""  # of a header that starts each file, and stands nowhere else
    is_companion = False  # known by its name alone
    is_binary = False  # its rules get the whole content, at Stage.STORED
    has_offsets = False  # other files hold byte offsets into it, which a fix would move

    def __init__(self) -> None:
        super().__init__()
        self._check_declaration()
        DECLARED[type(self), self.name] = self

    def _check_declaration(self) -> None:
        needs = {
            "`name`, as in --format": self.name != RuleSet.name,
            '`title`, such as "a BED file"': hasattr(self, "title"),
            "`grammar`, a Grammar": isinstance(getattr(self, "grammar", None), Grammar),
            "`suffixes` as a tuple, in lower case": isinstance(self.suffixes, tuple)
            and all(suffix == suffix.lower() for suffix in self.suffixes),
        }
        if lacking := [need for need, is_met in needs.items() if not is_met]:
            raise TypeError(f"the format {type(self).__name__} needs {'; '.join(lacking)}")

    def __reduce__(self) -> tuple[object, ...]:
        """A worker uses its own instance, which it has once it has imported the class."""
        return _declared, (type(self), self.name)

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
        """A format whose batches need no context can leave it at None."""
        return cast("Context", None)

    def context_for(self, head: bytes, reference_species: str | None) -> Context:
        """The first context, for a format in which the user's reference species changes it."""
        return self.first_context(head)

    def section(self, context: Context) -> str:
        """The grammar's section in which a batch with this context starts."""
        return self.grammar.starts[0]

    def cut(self, data: bytearray, end: int, context: Context) -> tuple[int, Context]:
        """How much of data[:end] (whole lines) can stand alone, or 0; and the rest's context."""
        return end, context

    @final
    def cut_between_sound_lines(
        self, data: bytearray, end: int, context: Context
    ) -> tuple[int, Context]:
        """As `cut`, but earlier if need be, so that the lines of one accident stay together."""
        length, following = latest = self.cut(data, end, context)
        for step in _STEPS_BACK:
            if length and self._starts_soundly(data, length, end, following):
                return length, following
            earlier = data.rfind(b"\n", 0, max(length - step, 0)) + 1
            length, following = self.cut(data, earlier, context) if earlier else (0, context)
        return latest if end > _LONGEST_ACCIDENT else (0, context)

    def _starts_soundly(self, data: bytearray, start: int, end: int, context: Context) -> bool:
        stop = start
        for _ in range(LONGEST_LULL + 1):
            if not (stop := data.find(b"\n", stop, end) + 1):
                return False
        return self.are_well_formed(data[start:stop], context)

    @final
    def are_well_formed(self, text: bytearray, context: Context) -> bool:
        lines = self.grammar.parse_lines(text, self.section(context))
        return bool(self.legibility(lines, lines, context).is_well_formed.all())

    def legibility(self, texts: Spans, origins: Parsed, context: Context) -> Legibility:
        """Judges each text as if it stood in the place of a line of the file, its origin.

        By default the grammar decides. A format that parses fields again can look closer.
        """
        is_sound = self.grammar.parse(texts, self.section(context)).sound
        return Legibility(is_sound, is_foreign=np.zeros(len(texts), np.bool_))

    def batch_scale(self, data: bytearray) -> float:
        """How many times the usual size a batch may have, going by the last 64 kB of it so far.

        A larger one spreads the rules' fixed cost, and a smaller one takes less memory.
        """
        return 1

    def restart(self, first_context: Context) -> Restart | None:
        """With one, workers can each read their own part of a large file."""
        return None

    def parse(self, raw: RawBatch, settings: Settings, source: Source) -> Batch[Context]:
        text = Text(raw.data, raw.first_line, raw.lines, raw.survey)
        lines = self.grammar.parse_lines(text, self.section(raw.context))
        return Batch(raw, lines, settings, source, self.names)

    def is_last_line_whole(self, batch: Batch[Context]) -> bool:
        """Whether the batch's last line, which has no line end, cannot be part of a longer one."""
        return False

    def count_blocks(self, batch: Batch[Context]) -> int:
        return 0

    def count_contents(self, batch: Batch[Context]) -> dict[str, int]:
        """What unsafe fixes may remove, by its noun. The user is told how much went."""
        return {}

    def names(self, batch: Batch[Context]) -> list[Spans]:
        """The fields in which the grammar takes any character, and which readers look up."""
        return []

    def companions(self, file: Path) -> list[Path]:
        """The files beside this one that are checked with it."""
        return []

    def neighbours(self, file: Path) -> list[Path]:
        """The other paths that the rules may look at, there or not, were the file in this format.

        A cached result holds only while they stay as they are. It is asked before a file is read.
        """
        return []


DECLARED: dict[tuple[type, str], Format[Any]] = {}  # by class and name


def _declared(kind: type, name: str) -> Format[Any]:
    return DECLARED[kind, name]


class Identity(NamedTuple):
    """What a file is meant to be, and what it is instead if it does not fit."""

    format: Format[Any] | None
    fits: bool
    instead: Foreign | None = None
