"""A buffer follows an editor's changes, in each of the protocol's encodings."""

import re

from hypothesis import given
from hypothesis import strategies as st
from lsprotocol import types

from alnlint.server.buffer import Buffer

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
PIECES = st.lists(st.sampled_from(["a", "é", "🐜", "\f", "\u2028", "\n", "\r\n"]), max_size=12)


def position(pieces, encoding):
    """Where an editor puts the cursor after these pieces of text."""
    *above, line = re.split("\r?\n", "".join(pieces))
    codec, unit = CODECS[encoding]
    return types.Position(len(above), len(line.encode(codec)) // unit)


@given(PIECES, st.sampled_from(list(CODECS)), st.data())
def test_changes_in_any_order(pieces, encoding, data):
    buffer, changes = Buffer.of("".join(pieces), encoding), []
    for new in data.draw(st.lists(PIECES, max_size=5)):
        start, end = sorted(data.draw(st.integers(0, len(pieces))) for _ in range(2))
        span = types.Range(position(pieces[:start], encoding), position(pieces[:end], encoding))
        changes.append(types.TextDocumentContentChangePartial(span, "".join(new)))
        pieces[start:end] = new
    buffer = buffer.changed(changes)
    assert buffer.data.decode() == "".join(pieces)
    for count in range(len(pieces) + 1):
        offset = len("".join(pieces[:count]).encode())
        assert buffer.position(offset) == position(pieces[:count], encoding)


def test_a_position_past_the_end_means_the_end():
    buffer = Buffer.of("ab\r\ncd", "utf-16")
    assert buffer.offset(types.Position(0, 99)) == 2
    assert buffer.offset(types.Position(7, 0)) == 6


def test_a_lone_cr_ends_a_line():
    assert Buffer.of("ab\rcd", "utf-16").offset(types.Position(1, 1)) == 4
