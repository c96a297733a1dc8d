"""Keeps a file's first batch, which is all of a small file, until its last finding is known."""

from alnlint.checking.listener import Listener
from alnlint.diagnostics import Excerpt
from alnlint.findings import Place
from alnlint.reading.batches import RawBatch
from alnlint.scanning.text import Text

_MOST_BYTES = 16 << 20


class FirstBatch(Listener):
    def __init__(self) -> None:
        self.raw: RawBatch | None = None
        self._text: Text | None = None

    def note_batch(self, raw: RawBatch) -> None:
        if raw.first_line == 1 and len(raw.data) <= _MOST_BYTES:
            self.raw = raw

    def find_excerpt(self, place: Place) -> Excerpt | None:
        """File rules may keep a bare place, with no excerpt of its line."""
        if self.raw is None or place.column == place.end_column:
            return None
        self._text = self._text or Text(self.raw.data)
        return self._text.excerpt_at(place.line, place.column)
