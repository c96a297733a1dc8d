"""Tells how many stored bytes of a file have been checked, which is fewer than have been read."""

from collections.abc import Callable

from alnlint.checking.listener import Listener
from alnlint.reading.batches import RawBatch

# A byte that is read but not yet checked counts in part, so the bar moves within a huge block too.
_SHARE_OF_READING = 0.1


class ProgressMeter(Listener):
    """Reading runs several batches ahead of the workers, so bytes count once their batch is done.

    A batch knows only its place in the unpacked text. The packing ratio so far turns that into
    stored bytes. In the end, the counts given to `on_bytes` add up to the bytes that were read.
    """

    def __init__(self, on_bytes: Callable[[int], None]) -> None:
        self._on_bytes = on_bytes
        self._stored = self._text = self._checked = self._by_others = self._reported = 0
        self._stored_per_text = 0.0
        self._is_checking = True

    def note_stored(self, chunk: bytes) -> None:
        # A chunk is asked for when those before it are used up, so the two counts match now.
        if self._text:
            self._stored_per_text = self._stored / self._text
        self._stored += len(chunk)
        self._report()

    def note_text(self, chunk: bytes) -> None:
        self._text += len(chunk)

    def note_batch(self, raw: RawBatch) -> None:
        text_offset = raw.offset + len(raw.data)
        self._checked = min(self._stored, int(text_offset * self._stored_per_text))
        self._report()

    def note_read_by_others(self, stored_offset: int) -> None:
        self._by_others = stored_offset
        self._report()

    def end_text(self) -> None:
        """What is read after this, for a checksum, counts at once."""
        self._is_checking = False
        self._report()

    def _report(self) -> None:
        waiting = self._stored - self._checked if self._is_checking else 0
        total = max(self._stored - int(waiting * (1 - _SHARE_OF_READING)), self._by_others)
        self._on_bytes(max(0, total - self._reported))
        self._reported = max(total, self._reported)
