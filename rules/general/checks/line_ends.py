"""Line ends that some programs see and others do not."""

from collections.abc import Iterator
from typing import Any

from alnlint.framework import WARNING, Batch, Finding, Found, all_but, plural
from alnlint.framework.rule import GENERAL

_HELP = "turn each CR into LF, as with `tr '\\r' '\\n'`, and check the file again"


@GENERAL.rule("ALN016", "text-behind-cr", WARNING)
def text_behind_cr(batch: Batch[Any]) -> Iterator[Found]:
    """No line goes on after a lone carriage return.

    A part with CR line ends that is joined to a file with LF ends is one long line. If that starts
    as a comment does, all of its records pass unread. Readers differ on whether a CR ends a line.
    """
    if not batch.text.holds(b"\r"):
        return
    lines = batch.all.take(batch.all.sound)
    offset = lines.find(b"\r")
    behind = lines.part(lines.start + offset.clip(0), lines.end)

    def finding(row: int) -> Finding:
        hidden = plural(len(list(filter(None, behind.raw(row).split(b"\r")))), "line")
        message = f"a lone carriage return (CR) hides {hidden} within this one, unchecked"
        return Finding(lines.character(row, int(offset[row])).place(0), message, _HELP)

    yield lines.each((offset >= 0) & (behind.find(all_but(b"\r \t")) >= 0), finding)
