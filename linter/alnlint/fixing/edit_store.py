"""Holds a file's edits in line order. A large file can have more of them than fit in memory."""

import sqlite3
from collections.abc import Iterator

from alnlint.diagnostics import Edit, Fix
from alnlint.wording import decode, encode

_TO_NEXT_LINE = 1 << 62  # as an end column: the rest of the line, with its line end


class EditStore:
    def __init__(self, unsafe: bool) -> None:
        self._unsafe = unsafe
        self._whole_file: dict[str, Fix] = {}
        self._database = sqlite3.connect("")  # in memory while small, then a temporary file
        self._database.executescript(
            "CREATE TABLE edits (line, start, stop, text, code, is_first);"
            "CREATE INDEX by_place ON edits (line, start, stop);"
        )

    def add(self, fixes: list[tuple[str, Fix]]) -> None:
        """A fix that overlaps an earlier one is left for the next pass."""
        for code, fix in fixes:
            if not (fix.safe or self._unsafe):
                continue
            spans = [
                (
                    edit.line,
                    edit.column,
                    edit.end_column if edit.end_line == edit.line else _TO_NEXT_LINE,
                )
                for edit in fix.edits
            ]
            if not spans:
                self._whole_file[code] = fix
            elif not any(map(self._overlaps, spans)):
                rows = [
                    (*span, encode(edit.text), code, number == 0)
                    for number, (span, edit) in enumerate(zip(spans, fix.edits, strict=True))
                ]
                self._database.executemany("INSERT INTO edits VALUES (?, ?, ?, ?, ?, ?)", rows)

    def _overlaps(self, span: tuple[int, int, int]) -> bool:
        query = "SELECT 1 FROM edits WHERE line = ? AND stop > ? AND start < ?"
        return self._database.execute(query, span).fetchone() is not None

    def keep_only(self, codes: set[str]) -> None:
        """A comment at the end of a file can still switch a rule off."""
        marks = ",".join("?" * len(codes))
        self._database.execute(f"DELETE FROM edits WHERE code NOT IN ({marks})", tuple(codes))
        self._whole_file = {code: fix for code, fix in self._whole_file.items() if code in codes}

    @property
    def whole_file(self) -> list[Fix]:
        return list(self._whole_file.values())

    def count(self) -> int:
        (fixes,) = self._database.execute("SELECT count(*) FROM edits WHERE is_first").fetchone()
        return int(fixes) + len(self._whole_file)

    def edits(self) -> Iterator[Edit]:
        """Each within one line. An end column past the line takes the line end too."""
        query = "SELECT line, start, stop, text FROM edits ORDER BY line, start, stop, rowid"
        for line, start, stop, text in self._database.execute(query):
            yield Edit(line, start, line, stop, decode(text))

    def close(self) -> None:
        self._database.close()
