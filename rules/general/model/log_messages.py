"""Finds the messages of programs and schedulers among the lines that a format cannot read."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import Finding, Found, Mask, Spans, arrays
from alnlint.framework.faults import Faults
from alnlint.framework.model import Grammar

_GRAMMAR = Grammar("log", ["log_line", "signed_message", "interrupted_line"])
_HELP = "send standard error to another file than the data, and check that the job finished"
_LONGEST_MESSAGE = 2000
_MOST_SINGLE_MESSAGES = 3  # more in a row are one finding


def is_log_line(lines: Spans, where: Mask | None = None) -> Mask:
    return _GRAMMAR.accepts(lines, "log_line", where=where)


def holds_bracketed_message(lines: Spans) -> Mask:
    """For lines whose fields may hold any text. It is quick, as it tries only those with a `[`."""
    where = lines.find(b"[") >= 0
    return _GRAMMAR.accepts(lines, "signed_message", "interrupted_line", where=where)


def log_messages(faults: Faults) -> Iterator[Found]:
    lines, is_odd = faults.batch.all, ~faults.legibility.is_well_formed
    is_alone = is_log_line(lines, where=is_odd)
    is_within = _GRAMMAR.accepts(lines, "interrupted_line", where=is_odd & ~is_alone)
    is_message = is_alone | is_within
    if not is_message.any():
        return

    def finding(row: int) -> Finding:
        if is_alone[row]:
            return Finding(lines.place(row), "this is a program's log message, not data", _HELP)
        place = _message_in(lines.take(np.array([row]))).place(0)
        return Finding(place, "a program's log message breaks into this line", _HELP)

    # A message may have more lines, and the rest of a line that it broke into follows it.
    is_rest = faults.legibility.is_foreign | (is_odd & lines.first_byte_in(b" \t"))
    is_rest |= faults.is_reported & arrays.previous(is_within, False)
    run = np.cumsum(~is_message)
    is_many = np.bincount(run, is_message)[run] > _MOST_SINGLE_MESSAGES
    is_first = is_message & ~(is_many & arrays.previous(is_message, False))
    yield faults.runs(is_first, (is_rest | is_message) & ~is_first, finding)


def _message_in(line: Spans) -> Spans:
    starts = np.arange(max(line.start[0], line.end[0] - _LONGEST_MESSAGE), line.end[0])
    ends = line.take(np.zeros(len(starts), np.int64))
    ends = ends.part(starts, ends.end)
    is_message = _GRAMMAR.accepts(ends, "signed_message")
    return ends.take(is_message) if is_message.any() else line
