"""A unified diff, made from the changes as they stream by."""

import os
import re
import shutil
import tempfile
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TextIO

from alnlint.fixing.rewrite import Changes
from alnlint.wording import decode, encode, escape

_CONTEXT = 3
_LINES_IN_MEMORY = 10_000
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_CR_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


def _shown(sign: str, line: str, has_cr_ends: bool) -> str:
    """To `patch`, a file with CR line ends is one line. Its diff is only for reading."""
    if has_cr_ends and line.endswith("\r"):
        return f"{sign}{line[:-1]}\\r\n"
    return sign + line + ("" if line.endswith("\n") else "\n\\ No newline at end of file\n")


def _file_name(path: str) -> str:
    """As `patch` reads it: a name with a blank ends at a tab, and an odd one is a C string."""
    if path.isprintable() and not path.startswith(('"', " ")) and not path.endswith(" "):
        return path + "\t" if " " in path else path
    plain = bytes(set(range(32, 127)) - set(b'"\\'))
    return '"{}"'.format("".join(chr(b) if b in plain else f"\\{b:03o}" for b in os.fsencode(path)))


def copy_out(lines: Iterable[str], stream: TextIO) -> None:
    """On a terminal, control characters are spelt out. Elsewhere `patch` needs the file's bytes."""
    if stream.isatty():
        for line in lines:
            stream.write("\t".join(map(escape, line.rstrip("\r\n").split("\t"))) + "\n")
    elif buffer := getattr(stream, "buffer", None):
        stream.flush()
        buffer.writelines(map(encode, lines))
    else:
        stream.writelines(lines)


class _Hunk:
    """Its heading has its length. `patch` takes none that ends amid changes, so it may be long."""

    def __init__(self, old_line: int, new_line: int, has_cr_ends: bool) -> None:
        self._starts, self._counts = (old_line, new_line), [0, 0]
        self._has_cr_ends = has_cr_ends
        self._lines: list[str] = []
        self._earlier_lines: TextIO | None = None

    def add(self, olds: list[str], news: list[str]) -> None:
        self._counts = [self._counts[0] + len(olds), self._counts[1] + len(news)]
        if len(olds) == 1 and olds[0] in news:
            kept = news.index(olds[0])
            signed = [(" " if n == kept else "+", line) for n, line in enumerate(news)]
        else:
            signed = [("-", line) for line in olds] + [("+", line) for line in news]
        self._lines += [_shown(sign, line, self._has_cr_ends) for sign, line in signed]
        if len(self._lines) > _LINES_IN_MEMORY:
            self._earlier_lines = self._earlier_lines or temporary_text()
            self._earlier_lines.writelines(self._lines)
            self._lines.clear()

    def write(self, stream: TextIO) -> None:
        sides = zip(self._starts, self._counts, strict=True)
        old, new = (f"{at - (n == 0)},{n}" for at, n in sides)
        stream.write(f"@@ -{old} +{new} @@\n")
        if self._earlier_lines:
            with self._earlier_lines as earlier:
                earlier.seek(0)
                shutil.copyfileobj(earlier, stream)
        stream.writelines(self._lines)


def temporary_text() -> TextIO:
    return tempfile.TemporaryFile("w+", encoding="utf-8", errors="surrogateescape", newline="\n")


def _differences(changes: Changes, has_cr_ends: bool) -> Iterator[tuple[list[str], list[str]]]:
    """Lines, and those that take their place. A line that stays comes by itself."""
    lines = (_CR_LINE if has_cr_ends else _LINE).findall
    parts = (pairwise(bounds.tolist()) for bounds in (changes.old_bounds, changes.new_bounds))
    for old, new in zip(*parts, strict=True):
        olds = lines(decode(changes.old[slice(*old)]))
        news = lines(decode(changes.new[slice(*new)]))
        same = []
        while olds and news and olds[-1] == news[-1]:
            same.append([olds.pop()])
            news.pop()
        if olds or news:
            yield olds, news
        yield from ((line, line) for line in reversed(same))


def showing(
    changes: Iterable[Changes], path: str, stream: TextIO, has_cr_ends: bool
) -> Iterator[Changes]:
    """Passes the changes on, and writes their diff."""
    heading = f"--- {_file_name(path)}\n+++ {_file_name(path)}\n"
    recent: deque[list[str]] = deque()  # unchanged lines that are in no hunk yet
    hunk: _Hunk | None = None
    old_line = new_line = 1
    for some in changes:
        for old, new in _differences(some, has_cr_ends):
            if old != new:
                stream.write(heading)
                heading = ""
                hunk = hunk or _Hunk(old_line - len(recent), new_line - len(recent), has_cr_ends)
                while recent:
                    hunk.add(line := recent.popleft(), line)
                hunk.add(old, new)
            else:
                recent.append(old)
            if hunk and len(recent) > 2 * _CONTEXT:
                _close(hunk, recent, stream)
                hunk = None
            while not hunk and len(recent) > _CONTEXT:
                recent.popleft()
            old_line, new_line = old_line + len(old), new_line + len(new)
        yield some
    if hunk:
        _close(hunk, recent, stream)


def _close(hunk: _Hunk, recent: deque[list[str]], stream: TextIO) -> None:
    for _ in range(min(_CONTEXT, len(recent))):
        hunk.add(line := recent.popleft(), line)
    hunk.write(stream)
