"""The rows of a chain against the ranges in its header."""

from typing import NamedTuple

from alnlint.framework import ERROR, Finding, Findings, Ints, Mask, Note, Spans
from alnlint.framework.model import LARGEST_SUM

from ..format import CHAIN
from ..grammar import Role
from ..model.chains import ChainRule, Chains
from ..model.lines import is_one_of


class _Sum(NamedTuple):
    """One side of some chains."""

    letter: str
    blocks: Ints
    gaps: Ints
    size: Ints
    start: Ints
    end: Spans

    @property
    def excess(self) -> Ints:
        return self.blocks + self.gaps - (self.end.ints - self.start)

    @property
    def is_wrong(self) -> Mask:
        """But not where a faulty range, which has its own error, explains the difference."""
        end, end_by_rows = self.end.ints, self.start + self.blocks + self.gaps
        is_explained = (self.start >= end) | ((end > self.size) & (end_by_rows <= self.size))
        result: Mask = (self.excess != 0) & ~is_explained
        return result

    def words(self, index: int) -> str:
        blocks, gaps, letter = int(self.blocks[index]), int(self.gaps[index]), self.letter
        about = "at least " if LARGEST_SUM in (blocks, gaps) else ""
        return (
            f"sizes and d{letter} add up to {about}{blocks} + {gaps} = {blocks + gaps},"
            f" but {letter}End - {letter}Start is {self.end.ints[index] - self.start[index]}"
        )


def _likely_cause(target: _Sum, query: _Sum, index: int) -> str | None:
    t_excess, q_excess = int(target.excess[index]), int(query.excess[index])
    if t_excess == q_excess:
        amount = f"{abs(t_excess)} too {'long' if t_excess > 0 else 'short'}"
        other = ", or the starts count from 1 and not from 0" if t_excess == 1 else ""
        return f"both sides are {amount}, so a block's size may be wrong{other}"
    if t_excess == -q_excess == target.gaps[index] - query.gaps[index]:
        return "the sums fit if dt and dq are swapped"
    if t_excess and q_excess:
        return "a row may be lost or repeated"
    letter = "t" if t_excess else "q"
    return f"the other side fits, so {letter}Start, {letter}End or some d{letter} is wrong"


@CHAIN.rule("CHN201", "chain-sum", ERROR)
class ChainSum(ChainRule):
    """On each side, the sizes and gaps of a chain add up to its end minus its start.

    Otherwise some blocks land in the wrong place, and CrossMap lifts through them with no error.
    A chain gets one finding, which shows the sums.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
                                               ^^
        4 0 6
        5

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
        4 0 5
        5
    """

    @staticmethod
    def faults(chains: Chains, ends_file: bool) -> Findings:
        target = _Sum("t", chains.size, chains.dt, chains.t_size, chains.t_start, chains.t_end)
        query = _Sum("q", chains.size, chains.dq, chains.q_size, chains.q_start, chains.q_end)
        is_whole = is_one_of(chains.last_role, Role.LAST_ROW) & ~chains.runs_on
        is_checkable = chains.has_header & chains.is_sound & is_whole
        sides = [(side, side.is_wrong & is_checkable) for side in (target, query)]

        def finding(index: int) -> Finding:
            wrong = [side for side, is_wrong in sides if is_wrong[index]]
            is_cut = bool(chains.lacks_line_end[index])
            cut = "the chain's last row has no line end, so the file may be cut short"
            return Finding(
                wrong[0].end.place(index),
                "; ".join(side.words(index) for side in wrong),
                cut if is_cut else _likely_cause(target, query, index),
                related=(Note(chains.last_line.place(index), "the chain's last row"),),
                is_truncation=is_cut,
            )

        return chains.first_line.each(sides[0][1] | sides[1][1], finding)
