"""Whatever is wanted of a file besides its findings comes from a listener to its check.

Progress, checksums, counts, pictures and fixes are listeners. A caller hands its own to
`check_file`. Those that must follow a task into a worker are made from its fields, and leave what
they learn in the file's result.
"""

from collections import Counter
from collections.abc import Callable
from typing import Any

from alnlint.checking.batch_job import Measure
from alnlint.checking.collector import FindingCollector
from alnlint.checking.result import FileResult
from alnlint.framework.edit_table import Fixes
from alnlint.framework.format import Format
from alnlint.reading.batches import RawBatch
from alnlint.reading.checksums import Checksums

FixSink = Callable[[Fixes], None]


class Listener:
    """Each method does nothing until it is overridden. They stand in the order of their calls."""

    # Otherwise workers may read parts of a large file, whose bytes the listener never sees.
    needs_every_byte = False
    wants_fixes = False

    def note_stored(self, chunk: bytes) -> None:
        """Bytes as they are stored, when this process reads them."""

    def begin_text(self, format: Format[Any], context: Any, findings: FindingCollector) -> None:
        """The file is text in a known format. `findings` grows with each batch."""

    def measure(self) -> Measure | None:
        """A function to call on each parsed batch, in whichever process checks that.

        It shares the rules' tables. It is pickled, and so is its value, for `note_measured`.
        """
        return None

    def note_text(self, chunk: bytes) -> None:
        """Unpacked text, when this process reads it. That is some batches ahead of their checks."""

    def note_measured(self, value: Any) -> None:
        """What `measure` gave for a batch. It comes for every batch, in order."""

    def note_fixes(self, fixes: Fixes) -> None:
        """All that `Settings.fixing` takes, a few at a time, listed or not."""

    def note_batch(self, raw: RawBatch) -> None:
        """A batch that this process has read, once its findings have been collected."""

    def note_read_by_others(self, stored_offset: int) -> None:
        """Workers have read and checked the file up to here."""

    def end_text(self) -> None:
        """No further batch comes, though more stored bytes may."""

    def finish(self, result: FileResult) -> None:
        """Called for a skipped file too."""


class ChecksumListener(Listener):
    needs_every_byte = True

    def __init__(self, algorithms: frozenset[str]) -> None:
        self._checksums = Checksums(algorithms)

    def note_stored(self, chunk: bytes) -> None:
        self._checksums.update(chunk)

    def finish(self, result: FileResult) -> None:
        result.checksums = self._checksums.by_algorithm()


class FixListener(Listener):
    wants_fixes = True

    def __init__(self, sink: FixSink, counts_contents: bool = False) -> None:
        self._sink, self._counts_contents = sink, counts_contents
        self._measure: Measure | None = None
        self.contents: Counter[str] = Counter()  # the sums of `Format.count_contents`

    def begin_text(self, format: Format[Any], context: Any, findings: FindingCollector) -> None:
        self._measure = format.count_contents if self._counts_contents else None

    def measure(self) -> Measure | None:
        return self._measure

    def note_measured(self, value: Any) -> None:
        self.contents.update(value)

    def note_fixes(self, fixes: Fixes) -> None:
        self._sink(fixes)
