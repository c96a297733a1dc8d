"""What a rule at Stage.FAULTS sees: the lines of a batch on which something is wrong.

Such a rule knows no format. It asks the format's `legibility` what a line would be worth if it were
changed, and so finds the one accident behind the findings on several lines.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from alnlint.findings import Finding, Findings
from alnlint.framework.batch import Batch
from alnlint.framework.format import LONGEST_LULL, Format, Legibility
from alnlint.scanning.arrays import Ints, Mask
from alnlint.scanning.spans import Spans

LINES_ARE_JOINED = "two lines are joined here"
_NEAR = np.arange(-LONGEST_LULL - 1, LONGEST_LULL + 2)
_CONTROL_CHARACTERS = bytes([*range(9), *range(14, 32), 127])
_MOST_CONTROL_CHARACTERS = 2  # in a line that is faulty, and no binary data


@dataclass(eq=False, repr=False)
class Faults:
    """Each mask has a value for each line of the batch."""

    format: Format[Any]
    batch: Batch[Any]
    is_reported: Mask  # a batch rule has a finding on it, or cannot read it
    is_claimed: Mask  # so has a syntax rule

    def judge(self, texts: Spans, rows: Ints) -> Legibility:
        """As if each text stood in place of the line with that index."""
        return self.format.legibility(texts, self.batch.all.take(rows), self.batch.context)

    def runs(self, is_first: Mask, continues: Mask, explain: Callable[[int], Finding]) -> Findings:
        """A finding on each first line, which stands for all others there and on the lines after it
        that continue it."""
        stops = np.flatnonzero(np.append(~continues, True))
        last = stops[stops.searchsorted(np.flatnonzero(is_first), "right")] - 1
        found = self.batch.all.each(is_first, explain)
        return found._replace(last_lines=self.batch.text.line_numbers(last))

    @cached_property
    def legibility(self) -> Legibility:
        """Of the batch's own lines. One that the grammar and the rules take is well formed, unless
        it stands among foreign lines."""
        count = len(self.batch.all)
        result = Legibility(np.ones(count, np.bool_), np.zeros(count, np.bool_))
        is_judged = np.zeros(count, np.bool_)
        indexes = np.flatnonzero(self.is_reported | ~self.batch.all.sound)
        while len(indexes):
            is_judged[indexes] = True
            result.is_well_formed[indexes], result.is_foreign[indexes] = self._judge_lines(indexes)
            near = np.add.outer(indexes[result.is_foreign[indexes]], _NEAR).clip(0, count - 1)
            indexes = np.unique(near[~is_judged[near]])
        return result

    def _judge_lines(self, indexes: Ints) -> Legibility:
        lines = self.batch.all.take(indexes)
        is_well_formed, is_foreign = self.judge(lines, indexes)
        return Legibility(is_well_formed, is_foreign | (~is_well_formed & is_binary(lines)))


def is_binary(lines: Spans) -> Mask:
    result = lines.find(_CONTROL_CHARACTERS) >= 0
    odd = lines.take(result)
    result[result] = (
        odd.length - odd.as_lines(delete=_CONTROL_CHARACTERS).length > _MOST_CONTROL_CHARACTERS
    )
    return result
