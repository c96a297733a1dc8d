"""Characters that word processors and web pages put in place of blanks and hyphens."""

import re
import unicodedata

from alnlint.findings import Finding
from alnlint.scanning.spans import Spans
from alnlint.wording import decode, encode

_BLANKS = "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000"
_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212"
_INVISIBLE = "\u00ad\u200b\ufeff"
_WINDOWS_1252 = {decode(byte): byte.decode("cp1252") for byte in (b"\xa0", b"\x96", b"\x97")}
_PATTERN = f"[{_BLANKS}{_DASHES}{_INVISIBLE}{''.join(_WINDOWS_1252)}]"
_SEARCHED_BYTES = 1 << 16


def lookalike_in(spans: Spans, index: int) -> Finding | None:
    return find_lookalike(spans, index, int(spans.start[index]), int(spans.end[index]))


def find_lookalike(spans: Spans, index: int, start: int, end: int) -> Finding | None:
    """Names the first such character between two offsets of a span's line."""
    text = decode(spans.source.view[max(start, end - _SEARCHED_BYTES) : end])
    match = re.search(_PATTERN, text)
    if not match:
        return None
    offset = end - len(encode(text[match.start() :]))
    place = spans.source.place(int(spans.line_index[index]), offset, offset + len(encode(match[0])))
    character = _WINDOWS_1252.get(match[0], match[0])
    detail = f"U+{ord(character):04X} {unicodedata.name(character).lower()}"
    if character in _DASHES:
        return Finding(place, f"found a typographic dash ({detail})", "type a plain '-' instead")
    if character in _INVISIBLE:
        return Finding(place, f"found an invisible character ({detail})", "delete it")
    kind = "non-breaking" if character in "\u00a0\u2007\u202f" else "typographic"
    return Finding(place, f"found a {kind} space ({detail})", "type a plain blank instead")
