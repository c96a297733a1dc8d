"""Says "two lines are joined here" in place of an error that comes of a lost line end.

The search is too slow for every faulty line, so it is made only for the errors that get listed.
They keep their rule.
"""

from collections.abc import Iterator

import numpy as np

from alnlint.findings import Finding
from alnlint.framework.faults import LINES_ARE_JOINED, Faults
from alnlint.framework.rule import Rule
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints, Mask
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.spans import Spans

_BYTES_BEFORE, _BYTES_AFTER = 64, 48  # a joint is this near to the place of the error
_FINDINGS_AT_ONCE = 100
_WORDS_OF_A_SURE_LINE = 5  # with fewer, the end of a faulty line may look like a line by chance
_WORDS_OF_A_TORN_LINE = 3  # with fewer, it is more likely a field too many
_BLANKS = np.frombuffer(b" \t", np.uint8)


class Joints:
    """Rewords at most one error on each line of a batch."""

    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self._is_open = np.ones(len(faults.batch.all), np.bool_)

    def reword(self, rule: Rule, findings: list[Finding]) -> list[Finding]:
        may_be_joined = ~self._faults.legibility.is_well_formed | rule.syntax
        reworded = list(findings)
        first_line = self._faults.batch.text.first_line
        rows = np.array([finding.place.line - first_line for finding in findings], np.int64)
        numbers = np.flatnonzero((rows >= 0) & (rows < len(self._is_open)))
        for start in range(0, len(numbers), _FINDINGS_AT_ONCE):
            some = numbers[start : start + _FINDINGS_AT_ONCE]
            some = some[(self._is_open & may_be_joined)[rows[some]]]
            columns = np.array([findings[number].place.column for number in some], np.int64)
            for index, tail, is_evident in self._second_lines(rows[some], columns):
                if self._is_open[tail.line_index[0]] and not (old := findings[some[index]]).fix:
                    self._is_open[tail.line_index[0]] = False
                    reworded[some[index]] = _joined(old, tail, is_evident)
        return reworded

    def _second_lines(self, rows: Ints, columns: Ints) -> Iterator[tuple[int, Spans, bool]]:
        """For each line that has one: its index, its second line, and whether that is evident."""
        if not len(rows):
            return
        lines = self._faults.batch.all.take(rows)
        tails, owner = self._tails_like_lines(lines, columns)
        if not len(tails):
            return
        is_certain, is_torn, is_evident = self._judge(lines.take(owner), tails)
        for is_joint in (is_certain, is_torn):
            for index in np.flatnonzero(arrays.first_in_group(owner, is_joint)).tolist():
                tail = tails.take(slice(index, index + 1))
                yield int(owner[index]), tail, bool(is_evident[index])

    def _tails_like_lines(self, lines: Parsed, columns: Ints) -> tuple[Spans, Ints]:
        """Those that begin near the columns, nearest first, and the index of each one's line."""
        low = np.maximum(lines.start + columns - _BYTES_BEFORE, lines.start + 1)
        high = np.minimum(lines.start + columns + _BYTES_AFTER, lines.end - 1)
        joints, owner = arrays.ranges(low, np.maximum(high - low, 0))
        nearest_first = np.lexsort((np.abs(joints - (lines.start + columns)[owner]), owner))
        joints, owner = joints[nearest_first], owner[nearest_first]
        tails = Spans(lines.source, lines.line_index[owner], joints, lines.end[owner])
        is_kept = ~np.isin(tails.byte_at(joints), _BLANKS)
        tried = arrays.count_by(owner, len(lines), is_kept)
        is_kept[is_kept] = self._is_line(tails.take(is_kept))
        # If the whole passes for a line, and so do most of its tails, they show no joint.
        takes_any = 2 * arrays.count_by(owner, len(lines), is_kept) > tried
        is_kept &= ~(takes_any & self._faults.legibility.is_well_formed[lines.line_index])[owner]
        return tails.take(is_kept), owner[is_kept]

    def _judge(self, lines: Parsed, tails: Spans) -> tuple[Mask, Mask, Mask]:
        """Whether a whole line stands before each tail, or a torn one, and if that is evident."""
        heads = tails.part(lines.start, tails.start)
        is_whole, is_foreign = self._faults.judge(heads, heads.line_index)
        is_glued = ~np.isin(tails.byte_at(tails.start - 1), _BLANKS)
        head_words, words = _word_counts(heads), _word_counts(tails)
        is_whole &= head_words > heads.first_byte_in(b"#")  # a lone mark is no comment
        is_sure = words >= _WORDS_OF_A_SURE_LINE
        is_plain = is_glued & ((words > 1) | (tails.find(b"0123456789") < 0))
        is_torn = ~is_foreign & is_sure & is_glued & (head_words >= _WORDS_OF_A_TORN_LINE)
        # What is left of a torn line follows the grammar up to its last word.
        stops = np.where(lines.sound, lines.end, lines.stops)
        is_torn &= heads.part(np.minimum(stops, heads.end), heads.end).find(b" \t") < 0
        return is_whole & (is_sure | is_plain), is_torn, is_whole & (is_sure | (words == 1))

    def _is_line(self, texts: Spans) -> Mask:
        return self._faults.judge(texts, texts.line_index).is_well_formed


def _joined(old: Finding, tail: Spans, is_evident: bool) -> Finding:
    if LINES_ARE_JOINED in old.message:
        return old
    if not is_evident:  # one wrong field can look the same
        help = old.help or "if a line end is missing, check that the first of the lines is whole"
        return old._replace(message=f"{old.message}; or {LINES_ARE_JOINED}", help=help)
    blank = int(tail.find(b" \t")[0])
    place = (tail.part(tail.start, tail.start + blank) if blank >= 0 else tail).place(0)
    if old.place.column <= place.column < old.place.end_column:
        place = old.place
    help = "a line end is missing; check that the first of the two lines is whole"
    return Finding(place, LINES_ARE_JOINED, help)


def _word_counts(texts: Spans) -> Ints:
    """Exact only for short texts."""
    return np.array([len(text.split(None, _WORDS_OF_A_SURE_LINE)) for text in texts.raws()])
