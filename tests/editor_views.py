"""What the language server answers about a text, in forms that are easy to compare."""

from lsprotocol import types

from alnlint.server import navigation
from alnlint.server.buffer import Buffer
from alnlint.server.highlighting import LEGEND, semantic_tokens
from alnlint.server.outline import Outline
from alnlint.server.scanned import BATCH_BYTES, scan


def scanned(name, text, batch_bytes=BATCH_BYTES):
    return scan(name, Buffer.of(text, "utf-16"), batch_bytes)


def at(view, marked):
    """`marked` is a part of the text, with `|` where the cursor is."""
    before, after = (part.encode() for part in marked.split("|"))
    return view.buffer.position(view.buffer.data.index(before + after) + len(before))


def hover(name, text, marked, batch_bytes=BATCH_BYTES):
    view = scanned(name, text, batch_bytes)
    parts = navigation.explain_text(view, at(view, marked))
    return " ".join(parts[0].text.replace("`", "").split()) if parts else None


def definition(name, text, marked, batch_bytes=BATCH_BYTES):
    """The line that it leads to, and the text there."""
    view = scanned(name, text, batch_bytes)
    span = navigation.definition(view, at(view, marked))
    if not span:
        return None
    start, end = map(view.buffer.offset, (span.start, span.end))
    return span.start.line + 1, view.buffer.data[start:end].decode()


def tokens(view, span=None):
    """Each as its text and its modifier, or else its type."""
    data, found, line, character = semantic_tokens(view, span).data, [], 0, 0
    for down, across, length, kind, bits in zip(*[iter(data)] * 5, strict=True):
        line, character = line + down, across + (0 if down else character)
        start, end = (view.buffer.offset(types.Position(line, character + n)) for n in (0, length))
        assert across >= 0 and view.buffer.units(start, end) == length > 0
        style = LEGEND.token_modifiers[bits.bit_length() - 1] if bits else LEGEND.token_types[kind]
        found.append((view.buffer.data[start:end].decode(), style))
    return found


def span(*numbers):
    return types.Range(types.Position(*numbers[:2]), types.Position(*numbers[2:]))


def outline(view):
    return [
        (symbol.range.start.line + 1, symbol.range.end.line + 1, symbol.name, symbol.detail)
        for symbol in Outline(view).symbols
    ]
