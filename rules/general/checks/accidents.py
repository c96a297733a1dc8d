"""One accident to a file, which would otherwise give a finding on each line that it touches."""

import re
from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, Finding, Found, Ints, Mask, Note, Spans, Stage, arrays
from alnlint.framework.faults import Faults, is_binary
from alnlint.framework.format import LONGEST_LULL
from alnlint.framework.rule import GENERAL

from ..model.log_messages import log_messages

_SHORTEST_FOREIGN_RUN = 3  # fewer lines are told apart better by the format's own rules
_LINES_FOR_EACH_FOREIGN = 20  # with more, the others have faults of their own
_PAGE, _SHORTEST_PAGE = 4096, 3900  # the line at either end may be well formed by chance
_FEWEST_LINES_OF_A_PAGE = 40


@GENERAL.rule("ALN020", "log-message", ERROR, Stage.FAULTS, syntax=True)
def log_message(faults: Faults) -> Iterator[Found]:
    """No message of a program or a scheduler stands among the data.

    `2>&1`, `nohup` and batch systems mix standard error into the output, and such a message often
    means that the job died. It can also land in the middle of a line, so there is no fix. In PAF,
    this rule is called `log-line`.
    """
    return log_messages(faults)


@GENERAL.rule("ALN021", "file-within-line", ERROR, Stage.FAULTS, syntax=True, never_known=True)
def file_within_line(faults: Faults) -> Iterator[Found]:
    """No file starts in the middle of a line of another.

    A job that is killed leaves a torn line. If it is started again and appends to its old output,
    its header follows right there.
    """
    lines, mark = faults.batch.all, faults.format.first_word
    is_odd = ~faults.legibility.is_well_formed
    if not mark or not is_odd.any():
        return
    offsets = np.array(
        [found.start() for found in re.finditer(re.escape(mark), lines.source.data)], np.int64
    )
    rows = lines.holding(Spans(lines.source, offsets, offsets, offsets))
    offset_in = np.zeros(len(lines), np.int64)
    offset_in[rows] = offsets
    headers = lines.part(offset_in, offset_in + len(mark))
    is_torn = is_odd & (offset_in > lines.start)
    is_torn[is_torn] = faults.judge(
        headers.through(lines).take(is_torn), np.flatnonzero(is_torn)
    ).is_well_formed
    help = "a job was started again on its old output, or a file that was cut was joined to another"
    yield faults.runs(
        is_torn,
        lines.has_prefix(b"##") & ~is_torn,
        lambda row: Finding(headers.place(row), "another file starts here", help),
    )


@GENERAL.rule("ALN022", "split-line", ERROR, Stage.FAULTS, syntax=True)
def split_line(faults: Faults) -> Iterator[Found]:
    """A line is not broken in two.

    Editors, mail and terminals wrap long lines. It is reported where two lines that are faulty
    apart would make one sound line.
    """
    lines, (is_well_formed, is_foreign) = faults.batch.all, faults.legibility
    is_faulty = (faults.is_reported | ~is_well_formed) & (lines.length > 0)
    is_suspect = is_faulty[:-1] & is_faulty[1:] & ~(is_well_formed[:-1] & is_well_formed[1:])
    rows = np.flatnonzero(is_suspect | (is_foreign[1:] & (lines.length[:-1] > 0)))
    if not len(rows):
        return
    first, second = lines.take(rows), lines.take(rows + 1)

    def would_fit(*parts: Spans | bytes) -> Mask:
        return faults.judge(_concatenated(first, *parts), rows).is_well_formed

    # A program that wraps lines takes away the blank at which it breaks them.
    fits = would_fit(second) | (would_fit(b"\t", second) & ~is_well_formed[rows])
    is_split = np.zeros(len(lines), np.bool_)
    ends_in_free_text = is_well_formed[rows] & would_fit(b" ?! ?! ?!")  # then any line would fit
    # What is left of a lost head would fit in front of any line that starts with a name.
    is_lost_head = (first.line == 1) & is_well_formed[rows + 1]
    is_split[rows] = fits & ~ends_in_free_text & ~is_lost_head
    is_rest = arrays.previous(is_split, False)

    def finding(row: int) -> Finding:
        end = lines.part(lines.end, lines.end).place(row)
        rest = Note(lines.place(row + 1), "its rest")
        return Finding(end, "this line was split in two", "delete its line end", (rest,))

    yield faults.runs(is_split & ~is_rest, is_rest | (is_foreign & ~is_split), finding)


def _concatenated(first: Spans, *parts: Spans | bytes) -> Spans:
    columns = [[part] * len(first) if isinstance(part, bytes) else part.raws() for part in parts]
    return Spans.from_texts(map(b"".join, zip(first.raws(), *columns, strict=True)))


def _runs(indexes: Ints) -> tuple[Ints, Ints, Ints]:
    """Groups lines that lie close. Gives each line's group, and each group's first and last."""
    is_first = np.diff(indexes, prepend=-LONGEST_LULL - 2) > LONGEST_LULL + 1
    return np.cumsum(is_first) - 1, indexes[is_first], indexes[np.roll(is_first, -1)]


def _foreign_or_overwritten(faults: Faults) -> Mask:
    """Other text can look like faulty lines. It shows by its neighbours, or by filling a page."""
    lines, (is_well_formed, is_foreign) = faults.batch.all, faults.legibility
    odd = np.flatnonzero(~is_well_formed | is_foreign)
    run, first, last = _runs(odd)
    count, foreign = np.bincount(run), np.bincount(run, is_foreign[odd])
    is_mixed = (foreign >= _SHORTEST_FOREIGN_RUN) & (count <= foreign * _LINES_FOR_EACH_FOREIGN)
    is_page = (count >= _FEWEST_LINES_OF_A_PAGE) & (lines.start[last] - lines.end[first] <= _PAGE)
    is_page &= lines.end[last] - lines.start[first] >= _SHORTEST_PAGE
    result = is_foreign.copy()
    result[odd] |= (is_mixed | is_page)[run]
    return result


@GENERAL.rule("ALN023", "foreign-lines", ERROR, Stage.FAULTS, syntax=True, never_known=True)
def foreign_lines(faults: Faults) -> Iterator[Found]:
    """No part of the file is binary data, or text of another kind.

    This comes of a page that was overwritten, or of two programs that wrote to one file. Binary
    data, or three or more lines of such text, are one error, with the torn line on each side.
    """
    lines = faults.batch.all
    if not len(rows := np.flatnonzero(_foreign_or_overwritten(faults))):
        return
    runs, first, last = _runs(rows)
    is_torn = np.append(~faults.legibility.is_well_formed, False)
    weight = np.where(is_binary(lines.take(rows)), _SHORTEST_FOREIGN_RUN, 1)
    count = np.bincount(runs, weight) + is_torn[first - 1] + is_torn[last + 1]
    is_torn[:-1] |= faults.is_reported
    first = (first - is_torn[first - 1])[count >= _SHORTEST_FOREIGN_RUN]
    last = (last + is_torn[last + 1])[count >= _SHORTEST_FOREIGN_RUN]

    def finding(run: int) -> Finding:
        end = lines.place(last[run])
        reach = f"from here to line {end.line}" if last[run] > first[run] else "in this line"
        message = f"{reach}, this is not {faults.format.title}"
        help = (
            "part of the file was overwritten, or other output was mixed in: make or copy it anew"
        )
        related = (Note(end, "the last such line"),) if last[run] > first[run] else ()
        return Finding(lines.place(first[run]), message, help, related)

    yield lines.take(first).each(None, finding)._replace(last_lines=lines.line[last])
