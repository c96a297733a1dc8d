"""Small helpers for messages. Whatever came from a file passes through `escape`."""

import re
from collections.abc import Iterable
from itertools import zip_longest

LONGEST_QUOTE = 40
_FIRST_SURROGATE, _LAST_SURROGATE = 0xDC80, 0xDCFF


def decode(raw: bytes | bytearray | memoryview) -> str:
    """Text in which each byte that is not UTF-8 is one character, as in a legacy code page."""
    return str(raw, "utf-8", "surrogateescape")


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _escape_character(character: str) -> str:
    if character.isprintable():
        return character
    if _FIRST_SURROGATE <= ord(character) <= _LAST_SURROGATE:
        return f"\\x{ord(character) & 0xFF:02x}"
    return character.encode("unicode_escape").decode("ascii")


def escape(text: str) -> str:
    """The text with control characters, invisible characters and invalid bytes spelt out."""
    return text if text.isprintable() else "".join(map(_escape_character, text))


def without_ci_commands(lines: str) -> str:
    """Output in which a CI runner finds nothing to obey.

    GitHub Actions reads a line that starts with `::`, which here can only be a path. It and Azure
    Pipelines also read `##[` or `##vso[` anywhere in a line.
    """
    lines = re.sub(r"(?m)^(?=[^\S\n]*::)", "./", lines)
    return re.sub(r"(?i)(##(?:vso)?)\[", r"\1\\[", lines)


def quote(value: str | bytes) -> str:
    """A value from a file: escaped, shortened and in quotes."""
    text = value if isinstance(value, str) else decode(value[: 4 * LONGEST_QUOTE + 4])
    if len(text) > LONGEST_QUOTE:
        text = text[: LONGEST_QUOTE - 3] + "..."
    return f"'{escape(text)}'"


def quote_apart(one: bytes, other: bytes) -> tuple[str, str]:
    """Two values that differ. If they would look alike once shortened, both lose their start."""
    if quote(one) != quote(other):
        return quote(one), quote(other)
    texts = decode(one), decode(other)
    alike = next((at for at, (a, b) in enumerate(zip_longest(*texts)) if a != b), 0)
    start = max(alike - LONGEST_QUOTE // 2, 0)
    return quote("..." + texts[0][start:]), quote("..." + texts[1][start:])


def plural(count: int, noun: str, nouns: str | None = None) -> str:
    return f"{count} {noun if count == 1 else nouns or noun + 's'}"


def series(words: Iterable[str], conjunction: str = "or") -> str:
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def size_in_units(count: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB"):
        if count < 1000:
            return f"{count:.0f} {unit}" if unit == "bytes" else f"{count:.1f} {unit}"
        count /= 1000
    return f"{count:.1f} TB"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A clause that names the closest known word, or nothing."""
    from difflib import get_close_matches

    by_lower_case = {option.lower(): option for option in known}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"; did you mean '{by_lower_case[close[0]]}'?" if close else ""
