"""Writes one draft: the file's text with its edits applied, then sorted, then packed as it was."""

from codecs import iterdecode, iterencode
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TextIO

from alnlint.drafts import Draft
from alnlint.fixing import diff
from alnlint.fixing.edit_store import EditStore
from alnlint.fixing.packing import pack
from alnlint.fixing.rewrite import Changes, changes
from alnlint.fixing.sorting import reordered, sorted_order
from alnlint.framework.fixes import CannotSortError
from alnlint.reading.normalise import SavedForm
from alnlint.reading.reader import Reader
from alnlint.wording import escape, without_ci_commands


class Written(NamedTuple):
    fixes: int  # with none, the draft is of no use
    is_sorted: bool = False
    why_not_sorted: str | None = None


@dataclass
class Drafting:
    path: str  # as the diff shows it
    source: Path
    saved: SavedForm
    edits: EditStore
    shown: TextIO | None  # where the diff goes
    advance: Callable[[int], None]  # by stored bytes

    def write(self, target: Path) -> Written:
        fixes, count = self.edits.whole_file, self.edits.count()
        if rebuild := next((fix.rebuild for fix in fixes if fix.rebuild), None):
            if self.shown:
                self.shown.write(without_ci_commands(f"{escape(self.path)} would be rebuilt\n"))
            target.write_bytes(b"".join(pack([rebuild()], self.saved.codec)))
            return Written(count)
        if not (sort_keys := next((fix.sort_keys for fix in fixes if fix.sort_keys), None)):
            self._store(self._edited(), target)
            return Written(count)
        # Sorting reads here and there, for which the text has to be unpacked.
        with Draft(target) as unsorted:
            with open(unsorted.path, "wb") as output:
                output.writelines(self._edited())
            has_cr_ends, why_not = self.saved.line_end == b"\r" and not self._is_made_plain, None
            try:
                order = sorted_order(unsorted.path, sort_keys(unsorted.path), has_cr_ends)
            except CannotSortError as error:
                order, why_not = None, str(error)
            if order:
                self._store(self._new_text(reordered(unsorted.path, order), has_cr_ends), target)
            elif count > 1:
                with open(unsorted.path, "rb") as stream:
                    self._store(Reader(stream).stored(), target)
        return Written(count - (not order), bool(order), why_not)

    @property
    def _is_made_plain(self) -> bool:
        return any(not fix.sort_keys for fix in self.edits.whole_file)

    def _edited(self) -> Iterator[bytes]:
        with open(self.source, "rb") as stream:
            reader = Reader(stream, [lambda chunk: self.advance(len(chunk))])
            changed = changes(reader, self.saved, self.edits.tables(), self._is_made_plain)
            yield from self._new_text(changed, self.saved.line_end == b"\r")

    def _new_text(self, changed: Iterator[Changes], has_cr_ends: bool) -> Iterator[bytes]:
        if self.shown:
            changed = diff.showing(changed, self.path, self.shown, has_cr_ends)
        return (some.new for some in changed)

    def _store(self, text: Iterator[bytes], target: Path) -> None:
        if (encoding := self.saved.wide_encoding) and not self._is_made_plain:
            text = iterencode(iterdecode(text, "utf-8"), encoding)
        with open(target, "wb") as output:
            output.writelines(pack(text, self.saved.codec))
            output.truncate(output.tell() + self.saved.padding)  # it may be the sign of a cut
