"""Works out where a FASTA file has its bases, as `samtools faidx` does, and keeps that in a `.fai`.

Other programs trust any index that they find, so one is written only where it is the same as that
of samtools. pyfaidx's is not: it counts blanks as bases.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from alnlint.drafts import Draft
from alnlint.wording import decode, encode, quote

NOT_BASES = bytes([*range(ord("!")), *range(ord("~") + 1, 256)])


class Layout(NamedTuple):
    """The columns of a `.fai` file."""

    length: int
    offset: int
    line_bases: int
    line_bytes: int


class Index(NamedTuple):
    layouts: dict[str, Layout]
    # Where blanks stand among the bases, a layout would lead to the wrong ones. These sequences
    # have the offset at which they end.
    irregular: dict[str, int]


class _Sequence:
    """One record, which is given its lines in several parts."""

    def __init__(self, header: bytes, offset: int, line: int) -> None:
        self.name = decode(b"".join(header[1:].split(maxsplit=1)[:1]))
        self.offset = self.end = offset
        self.length = self.line_bases = self.line_bytes = 0
        self.is_regular = True
        self.fault: str | None = None  # why samtools would refuse it
        self._header_line, self._lines = line, 0
        self._short_line = 0  # only empty lines may follow it

    def add(self, text: bytes) -> None:
        """Takes whole lines."""
        lines, bases = text.split(b"\n")[:-1], text.translate(None, NOT_BASES)
        if self.end == self.offset and lines[0]:
            self.line_bases = len(lines[0].translate(None, NOT_BASES))
            self.line_bytes = len(lines[0]) + 1
        self._check_widths(lines)
        has_blanks = self.line_bytes > self.line_bases + 1 or len(bases) + len(lines) < len(text)
        if bases and (not self.line_bases or self.length != self._lines * self.line_bases):
            self.is_regular = False
        elif has_blanks:
            as_laid_out = b"".join(line[: self.line_bases].ljust(self.line_bases) for line in lines)
            self.is_regular &= as_laid_out.rstrip(NOT_BASES) == bases
        self.length += len(bases)
        self.end += len(text)
        self._lines += len(lines)

    def _check_widths(self, lines: list[bytes]) -> None:
        width = self.line_bytes - 1
        full = 0 if self._short_line else len(list(takewhile(width.__eq__, map(len, lines))))
        for number, line in enumerate(lines[full:], self._header_line + self._lines + full + 1):
            if self.fault:
                return
            if not self._short_line and len(line) <= max(width, 0):
                self._short_line = number
            elif not self._short_line:
                self.fault = f"line {number} is longer than the first line of {quote(self.name)}"
            elif line not in (b"", b"\r"):
                self.fault = (
                    f"line {self._short_line} is short or empty,"
                    f" but {quote(self.name)} goes on after it"
                )


def whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The same text in parts that each end with a line end."""
    held: list[bytes] = []
    for chunk in chunks:
        if end := chunk.rfind(b"\n") + 1:
            yield b"".join([*held, chunk[:end]])
            held = []
        held.append(chunk[end:])
    if any(held):
        yield b"".join([*held, b"\n"])


def sequences(chunks: Iterable[bytes]) -> Iterator[_Sequence]:
    """Each record of a FASTA file, once it is complete. Raises ValueError."""
    sequence, offset, line = None, 0, 0
    for text in whole_lines(chunks):
        start = 0
        while start < len(text):
            if text.startswith(b">", start):
                if sequence:
                    yield sequence
                end = text.index(b"\n", start) + 1
                sequence = _Sequence(text[start:end], offset + end, line + 1)
            else:
                end = text.find(b"\n>", start) + 1 or len(text)
                if sequence:
                    sequence.add(text[start:end])
                elif text[start:end].replace(b"\r\n", b"\n").strip(b"\n"):
                    raise ValueError("FASTA must start with '>', with no byte-order mark or blank")
            line += text.count(b"\n", start, end)
            start = end
        offset += len(text)
    if sequence:
        yield sequence


def build_index(chunks: Iterable[bytes]) -> tuple[Index, bool]:
    """The index, and whether it can be left for other programs. Raises ValueError."""
    index, is_plain = Index({}, {}), True
    for one in sequences(chunks):
        if one.fault:
            raise ValueError(f"{one.fault}: to be indexed, FASTA needs lines of one length")
        # Versions of samtools differ on records with no bases.
        is_plain &= one.is_regular and one.length > 0 and one.name != "" and "\0" not in one.name
        if not index.layouts.get(one.name, (0,))[0]:  # of two with one name, the first counts
            index.layouts[one.name] = Layout(one.length, one.offset, one.line_bases, one.line_bytes)
            if not one.is_regular:
                index.irregular[one.name] = one.end
    if not any(layout.length for layout in index.layouts.values()):
        raise ValueError("it holds no bases")
    return index, is_plain


def parse_index(text: bytes, line_end_bytes: int) -> Index | None:
    """None if it is no index, or if its lines have blanks, which may stand among the bases."""
    layouts: dict[str, Layout] = {}
    for line in text.splitlines():
        name, *numbers = line.split(b"\t")
        if len(numbers) != len(Layout._fields) or not all(map(bytes.isdigit, numbers)):
            return None
        layout = Layout(*map(int, numbers))
        has_blanks = layout.line_bytes - layout.line_bases not in (1, line_end_bytes)
        if layout.length and (has_blanks or not layout.line_bases):
            return None
        layouts.setdefault(decode(name), layout)
    return Index(layouts, {}) if layouts else None


def index_text(index: Index) -> bytes:
    rows = ("\t".join((name, *map(str, layout))) + "\n" for name, layout in index.layouts.items())
    return encode("".join(rows))


def read_beside(path: str, suffix: str) -> bytes | None:
    """The index with that suffix, unless it is missing or older than the file."""
    with suppress(OSError):
        if os.stat(path + suffix).st_mtime_ns >= os.stat(path).st_mtime_ns:
            return Path(path + suffix).read_bytes()
    return None


def write_beside(path: str, suffix: str, content: bytes) -> None:
    """An index only saves time, so a folder that cannot be written to is no fault."""
    if read_beside(path, suffix) != content:
        with suppress(OSError), Draft(Path(path + suffix)) as draft:
            draft.path.write_bytes(content)
            draft.commit()
