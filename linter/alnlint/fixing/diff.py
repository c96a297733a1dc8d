"""A unified diff, made from the changes as they stream by."""

import os
from collections import deque
from collections.abc import Iterable, Iterator
from typing import TextIO

from alnlint.fixing.rewrite import Changes
from alnlint.wording import encode, escape

_CONTEXT = 3
_LONGEST_HUNK = 10_000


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
    def __init__(self, old_line: int, new_line: int, has_cr_ends: bool) -> None:
        self.starts, self.counts = (old_line, new_line), [0, 0]
        self.lines: list[tuple[str, str]] = []  # each with its sign
        self._has_cr_ends = has_cr_ends

    def add(self, old: str, new: str) -> None:
        olds, news = [old] if old else [], _lines(new)
        self.counts = [self.counts[0] + len(olds), self.counts[1] + len(news)]
        if old in news:
            kept = news.index(old)
            self.lines += [(" " if n == kept else "+", line) for n, line in enumerate(news)]
        else:
            self.lines += [("-", line) for line in olds] + [("+", line) for line in news]

    def __str__(self) -> str:
        old, new = (f"{at - (n == 0)},{n}" for at, n in zip(self.starts, self.counts, strict=True))
        shown = (_shown(sign, line, self._has_cr_ends) for sign, line in self.lines)
        return f"@@ -{old} +{new} @@\n" + "".join(shown)


def _lines(text: str) -> list[str]:
    *whole, rest = text.split("\n")
    return [line + "\n" for line in whole] + ([rest] if rest else [])


def showing(
    changes: Iterable[Changes], path: str, stream: TextIO, has_cr_ends: bool
) -> Iterator[Changes]:
    """Passes the changes on, and writes their diff."""
    stream.write(f"--- {_file_name(path)}\n+++ {_file_name(path)}\n")
    recent: deque[str] = deque()  # unchanged lines that are in no hunk yet
    hunk: _Hunk | None = None
    old_line = new_line = 1
    for some in changes:
        for old, new in zip(*some, strict=True):
            if old != new:
                hunk = hunk or _Hunk(old_line - len(recent), new_line - len(recent), has_cr_ends)
                while recent:
                    hunk.add(line := recent.popleft(), line)
                hunk.add(old, new)
            else:
                recent.append(old)
            if hunk and (len(recent) > 2 * _CONTEXT or len(hunk.lines) > _LONGEST_HUNK):
                _close(hunk, recent, stream)
                hunk = None
            while not hunk and len(recent) > _CONTEXT:
                recent.popleft()
            old_line += 1
            new_line += 1 if old == new else len(_lines(new))
        yield some
    if hunk:
        _close(hunk, recent, stream)


def _close(hunk: _Hunk, recent: deque[str], stream: TextIO) -> None:
    for _ in range(min(_CONTEXT, len(recent))):
        hunk.add(line := recent.popleft(), line)
    stream.write(str(hunk))
