"""For a format whose context carries a line of an earlier batch, such as a header."""

import numpy as np

from alnlint.scanning.spans import Spans
from alnlint.scanning.text import SelectedLines, Text


def after_earlier_line(line: bytes, number: int, lines: Spans) -> Text:
    """A text of that line and then a copy of `lines`. Each keeps its line number in the file."""
    data = b"".join((line, b"\n", lines.as_lines().source.data))
    return SelectedLines(data, np.append(number, lines.line))
