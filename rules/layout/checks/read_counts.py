"""The number of reads that a layout's header declares."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from alnlint.framework import ERROR, Ending, Finding, Found, Ints, Mask, Note, plural, unsafe_fix
from alnlint.framework.fixes import BulkFix, EditTable, Pieces, replaced
from alnlint.framework.records import RecordRule, Split

from ..format import LAYOUT
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, split_layouts
from ..model.lines import read_lines_of


class _Verdict(NamedTuple):
    """On a layout, if it ended with this batch."""

    finding: Finding | None

    def followed_by(self, rest: "_Verdict") -> "_Verdict":
        if rest.finding and self.finding and self.finding.related:
            return _Verdict(rest.finding._replace(related=self.finding.related))
        return rest


@LAYOUT.rule("LYT201", "read-count", ERROR, fix="unsafe")
class ReadCount(RecordRule[_Verdict]):
    """A layout has as many reads as its header says.

    clview fails to load it otherwise, and mblaor does not notice that reads are lost. A last layout
    that is short of reads gets no fix, since the file may be truncated. A malformed line that looks
    nothing like a read may be counted or not, and one that holds two reads once or twice.

    Bad:
        >c1 1 1 90
            ^
        r1 + 20 1 0 0
        r2 - 20 9 0 0

    Good:
        >c1 2 1 90
        r1 + 20 1 0 0
        r2 - 20 9 0 0
    """

    @classmethod
    def check_batch(cls, batch: LayoutBatch) -> Iterator[Found]:
        layouts = layouts_of(batch)
        is_wrong = _is_miscounted(batch) & layouts.is_whole
        if is_wrong[-1:].any():  # yielded by itself, since it may be a truncation
            is_wrong[-1] = False
            yield _miscount(batch, len(layouts) - 1)
        field, count = layouts.header["READ_COUNT"], layouts.read_lines
        found, wrong = field.each(is_wrong, partial(_miscount, batch)), is_wrong.nonzero()[0]

        def edits(numbers: Ints) -> EditTable:
            return replaced(field.take(wrong[numbers]), Pieces.of_numbers(count[wrong[numbers]]))

        yield found._replace(bulk_fix=BulkFix(False, edits))

    @staticmethod
    def split(batch: LayoutBatch) -> Split[_Verdict]:
        is_wrong = _is_miscounted(batch)
        return split_layouts(
            batch, lambda i: _Verdict(_miscount(batch, i) if is_wrong[i] else None)
        )

    @staticmethod
    def judge(verdict: _Verdict) -> list[Finding]:
        return [verdict.finding] if verdict.finding else []


def _is_miscounted(batch: LayoutBatch) -> Mask:
    layouts = layouts_of(batch)
    surplus = layouts.read_lines - layouts.declared_reads
    can_fit = (-layouts.double_lines <= surplus) & (surplus <= layouts.junk_lines)
    differs: Mask = layouts.header.sound & ~can_fit
    differs[-1:] &= batch.ending is not Ending.DAMAGE
    return differs


def _miscount(batch: LayoutBatch, layout: int) -> Finding:
    layouts = layouts_of(batch)
    declared, count = layouts.declared_reads[layout], layouts.read_lines[layout]
    place = layouts.header["READ_COUNT"].place(layout)
    message = f"the header says {plural(declared, 'read')}, but the layout has {count}"
    if count < declared and layout == len(layouts) - 1 and batch.ending is not Ending.MORE:
        help = f"the file ends after line {batch.all.line[-1]}; it may be truncated"
        return Finding(place, message, help, is_truncation=True)
    fix = unsafe_fix(f"set the count to {count}", place.replace_with(str(count)))
    if count > declared and (surplus := layouts.first_surplus[layout]) >= 0:
        note = Note(read_lines_of(batch).text.place(surplus), "the first read too many")
        return Finding(place, message, related=(note,), fix=fix)
    return Finding(place, message, fix=fix)
