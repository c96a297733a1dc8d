"""Semantic tokens: a colour for each field, and for each base.

Each line is painted with a style for each byte, and every run of one style becomes a token.
Tokens then never overlap, which most editors require.
"""

from collections.abc import Iterable, Iterator
from enum import Enum

import numpy as np
from lsprotocol import types

from alnlint.framework.editor import Role
from alnlint.scanning.arrays import Array, Ints
from alnlint.scanning.parsed import Parsed
from alnlint.server.scanned import Scanned

# A reply has at most a token for each byte, so these limits keep it quick to make and to show.
_MOST_BYTES = 250_000
_MOST_LINES = 5_000
_LEAST_SHARE_OF_BASES = 0.75  # of the letters, or they are taken for amino acids


class _Residue(Enum):
    """The values are the token modifiers."""

    A = "adenine"
    C = "cytosine"
    G = "guanine"
    T = "thymine"
    GAP = "gap"


# Only the protocol's standard types are used, so that any colour scheme tells the bases apart.
_TYPES: dict[Role | _Residue, str] = {
    Role.KEYWORD: "keyword",
    Role.COMMENT: "comment",
    Role.NAME: "type",
    Role.NUMBER: "number",
    Role.SYMBOL: "operator",
    Role.KEY: "property",
    Role.TEXT: "string",
    Role.RESIDUES: "variable",
    _Residue.A: "type",
    _Residue.C: "keyword",
    _Residue.G: "function",
    _Residue.T: "string",
    _Residue.GAP: "comment",
}
_LETTERS = {
    _Residue.A: b"Aa",
    _Residue.C: b"Cc",
    _Residue.G: b"Gg",
    _Residue.T: b"TtUu",
    _Residue.GAP: b"-.~",
}
LEGEND = types.SemanticTokensLegend(
    list(dict.fromkeys(_TYPES.values())), [residue.value for residue in _Residue]
)

# A style is a number for a key of _TYPES. These arrays are by style, and 0 is for no token.
_STYLES = {key: number for number, key in enumerate(_TYPES, 1)}
_TYPE_NUMBERS = np.array([0, *map(LEGEND.token_types.index, _TYPES.values())])
_MODIFIER_BITS = np.array(
    [0, *(1 << list(_Residue).index(key) if isinstance(key, _Residue) else 0 for key in _TYPES)]
)


def semantic_tokens(scanned: Scanned, span: types.Range | None) -> types.SemanticTokens:
    """For a range, or for as much of the start of the text as the limits allow."""
    buffer = scanned.buffer
    span = span or buffer.range(0, min(len(buffer.data), _MOST_BYTES))
    first, last = span.start.line + 1, min(span.end.line + 1, span.start.line + _MOST_LINES)
    bounds = buffer.offset(span.start), buffer.offset(span.end)
    parts = list(scanned.lines(first, last))
    if not parts:
        return types.SemanticTokens([])
    width = _widest_line_allowed(np.concatenate([lines.length for _, lines in parts]))
    canvases = [_Canvas(scanned, lines, bounds, width) for _, lines in parts]
    for canvas, (batch, lines) in zip(canvases, parts, strict=True):
        for field, spans in scanned.editor.fields(batch, lines):
            canvas.paint(spans.line_index, spans.start, spans.end, _STYLES[field.role])
    is_dna = _is_dna(np.concatenate([canvas.residues() for canvas in canvases]))
    tokens: list[Array] = []
    for canvas in canvases:
        canvas.tell_apart(_Residue if is_dna else [_Residue.GAP])
        tokens += canvas.tokens()
    return types.SemanticTokens(_relative(np.concatenate(tokens)) if tokens else [])


def _widest_line_allowed(lengths: Ints) -> int:
    """The longest lines are cut, and all to one width."""
    width = _MOST_BYTES
    while np.minimum(lengths, width).sum() > _MOST_BYTES:
        width = width * 3 // 4
    return width


class _Canvas:
    """The requested part of some consecutive lines, laid end to end."""

    def __init__(self, scanned: Scanned, lines: Parsed, bounds: tuple[int, int], width: int):
        self._buffer, self._lines = scanned.buffer, lines
        # What to add to an offset in the batch, on each line, to get the offset in the buffer.
        self._to_buffer = [self._buffer.start_of(n - 1) for n in lines.line.tolist()] - lines.start
        self._starts = np.clip(bounds[0] - self._to_buffer, lines.start, lines.end)
        self._ends = np.clip(bounds[1] - self._to_buffer, self._starts, lines.end)
        self._ends = np.minimum(self._ends, self._starts + width)
        self._edges = np.append(0, np.cumsum(self._ends - self._starts))
        self._styles = np.zeros(self._edges[-1], np.uint8)
        text = lines.source.view
        parts = (text[start:end] for start, end in zip(self._starts, self._ends, strict=True))
        self._data = np.frombuffer(b"".join(parts), np.uint8)

    def paint(self, line_indexes: Ints, starts: Ints, ends: Ints, style: int) -> None:
        line = line_indexes - self._lines.line_index[0]
        starts, ends = np.maximum(starts, self._starts[line]), np.minimum(ends, self._ends[line])
        shift, is_shown = self._edges[line] - self._starts[line], starts < ends
        for start, end in np.column_stack((starts + shift, ends + shift))[is_shown].tolist():
            self._styles[start:end] = style

    def residues(self) -> Array:
        residues: Array = self._data[self._styles == _STYLES[Role.RESIDUES]]
        return residues

    def tell_apart(self, residues: Iterable[_Residue]) -> None:
        is_residue = self._styles == _STYLES[Role.RESIDUES]
        for residue in residues:
            self._styles[is_residue & _is_in(self._data, _LETTERS[residue])] = _STYLES[residue]

    def tokens(self) -> Iterator[Array]:
        """For each line, a table of line index, first character, length and style."""
        for number, line in enumerate(self._lines.line.tolist()):
            styles = self._styles[self._edges[number] : self._edges[number + 1]]
            if not styles.any():
                continue
            changes = np.flatnonzero(styles[1:] != styles[:-1]) + 1
            edges = np.concatenate(([0], changes, [len(styles)]))
            style = styles[edges[:-1]]
            units = self._characters(int(self._starts[number] + self._to_buffer[number]), edges)
            table = np.column_stack(
                (np.full(len(style), line - 1), units[:-1], np.diff(units), style)
            )
            yield table[(style > 0) & (np.diff(units) > 0)]

    def _characters(self, start: int, edges: Ints) -> Ints:
        """The editor's column for each of some ascending distances from an offset in the buffer."""
        buffer, first = self._buffer, self._buffer.position(start).character
        if buffer.data[start : start + edges[-1]].isascii():
            return first + edges
        offsets = (start + edges).tolist()
        return np.cumsum([first, *map(buffer.units, offsets[:-1], offsets[1:])])


def _is_dna(residues: Array) -> bool:
    letters = residues[~_is_in(residues, _LETTERS[_Residue.GAP])]
    return bool(_is_in(letters, b"ACGTUNacgtun").sum() >= _LEAST_SHARE_OF_BASES * len(letters))


def _is_in(data: Array, characters: bytes) -> Array:
    return np.isin(data, np.frombuffer(characters, np.uint8))


def _relative(tokens: Array) -> list[int]:
    """The protocol gives each token's place as a step from the token before it."""
    line_index, character, length, style = tokens.T
    line_step = np.diff(line_index, prepend=0)
    character_step = np.where(line_step > 0, character, np.diff(character, prepend=0))
    columns = (line_step, character_step, length, _TYPE_NUMBERS[style], _MODIFIER_BITS[style])
    data: list[int] = np.column_stack(columns).ravel().tolist()
    return data
