"""Fits text to the width of a terminal, in which a character takes zero, one or two cells."""

import os
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple, TextIO

from alnlint.diagnostics import Excerpt
from alnlint.wording import escape

_NARROWEST = 30
_CUT = "..."
_SHARE_BEFORE_FIELD = 0.65
_LATER_HANGUL_LETTERS = ("HANGUL JUNGSEONG", "HANGUL JONGSEONG")


def terminal_width(stream: TextIO) -> int | None:
    """From `COLUMNS`, or else from the terminal. None for a file or a pipe."""
    columns = 0
    with suppress(ValueError):
        columns = int(os.environ.get("COLUMNS", ""))
    if columns <= 0:
        with suppress(OSError, ValueError):
            columns = os.get_terminal_size(stream.fileno()).columns
    return max(columns, _NARROWEST) if columns > 0 else None


def cells(text: str) -> int:
    return len(text) if text.isascii() else sum(map(_cells_of_character, text))


def _cells_of_character(character: str) -> int:
    """A mark is drawn on the letter before it, and so are a Korean syllable's later letters."""
    is_mark = unicodedata.category(character) in ("Mn", "Me")
    if is_mark or unicodedata.name(character, "").startswith(_LATER_HANGUL_LETTERS):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def wrap(
    parts: Iterable[tuple[str, str]],
    width: int | None,
    indent: int,
    paint: Callable[[str, str], str],
) -> str:
    """Joins (style, text) parts with blanks, and breaks the lines at blanks.

    A part with a style stays in one piece, as does a word that is longer than a line.
    """
    if width is None:
        return " ".join(paint(style, text) for style, text in parts)
    words = [(style, w) for style, text in parts for w in ([text] if style else text.split(" "))]
    pieces: list[str] = []
    used = 0
    for style, word in words:
        if pieces and used > indent and used + 1 + cells(word) > width:
            pieces.append("\n" + " " * indent)
            used = indent
        elif pieces:
            pieces.append(" ")
            used += 1
        pieces.append(paint(style, word))
        used += cells(word)
    return "\n".join(line.rstrip(" ") for line in "".join(pieces).split("\n"))


class Window(NamedTuple):
    """The part of a line that is shown, escaped, with dots where it is cut."""

    before: str
    field: str
    after: str


def window(excerpt: Excerpt, column: int, end_column: int, width: int) -> Window:
    """At most `width` cells around the field between two columns."""
    text, first_column, continues = excerpt
    start, end = max(0, column - first_column), max(0, end_column - first_column)
    before, field, after = (
        _escaped(part.replace("\t", " ")) for part in (text[:start], text[start:end], text[end:])
    )
    before = [_CUT] * (first_column > 1) + before
    after += [_CUT] * continues
    # The last cell is kept for a mark that points past the end of the line.
    rest = cells("".join(field + after)) or 1
    room_before = max(width - rest, int(width * _SHARE_BEFORE_FIELD))
    shown_before = "".join(_fitting(before[::-1], room_before)[::-1])
    shown = _fitting(field + after, width - cells(shown_before))
    is_cut = shown != field + after
    in_field = min(len(field), len(shown) - is_cut)
    return Window(shown_before, "".join(shown[:in_field]), "".join(shown[in_field:]))


def _escaped(text: str) -> list[str]:
    """How each character is shown."""
    return list(text) if escape(text) == text else [escape(character) for character in text]


def _fitting(characters: list[str], room: int) -> list[str]:
    """All of them, or the first ones and dots."""
    if cells("".join(characters)) <= room:
        return characters
    kept = []
    room -= len(_CUT)
    for character in characters:
        room -= cells(character)
        if room < 0:
            break
        kept.append(character)
    return [*kept, _CUT]
