"""What a rule at Stage.FAULTS sees: the lines of a batch on which something is wrong.

Such a rule knows no format. It asks the format's `legibility` what a line would be worth if it were
changed, and so finds the one accident behind the findings on several lines.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from alnlint.framework.batch import Batch
from alnlint.framework.format import Format, Legibility
from alnlint.scanning.arrays import Ints, Mask
from alnlint.scanning.spans import Spans

_CONTROL_CHARACTERS = bytes([*range(9), *range(14, 32), 127])
_MOST_CONTROL_CHARACTERS = 2  # in a line that is faulty, and no binary data


@dataclass
class Faults:
    """Each mask has a value for each line of the batch."""

    format: Format[Any]
    batch: Batch[Any]
    is_reported: Mask  # a batch rule has a finding on it, or cannot read it
    is_claimed: Mask  # so has an error rule or a syntax rule

    def judge(self, texts: Spans, rows: Ints) -> Legibility:
        """As if each text stood in place of the line with that index."""
        return self.format.legibility(texts, self.batch.all.take(rows), self.batch.context)

    @cached_property
    def legibility(self) -> Legibility:
        """Of the batch's own lines. One that the grammar and the rules take is well formed."""
        rows = np.flatnonzero(self.is_reported | ~self.batch.all.sound)
        lines = self.batch.all.take(rows)
        judged = self.judge(lines, rows)
        control_characters = lines.length - lines.as_lines(delete=_CONTROL_CHARACTERS).length
        is_binary = ~judged.is_well_formed & (control_characters > _MOST_CONTROL_CHARACTERS)
        is_well_formed = np.ones(len(self.batch.all), np.bool_)
        is_foreign = ~is_well_formed
        is_well_formed[rows], is_foreign[rows] = (
            judged.is_well_formed,
            judged.is_foreign | is_binary,
        )
        return Legibility(is_well_formed, is_foreign)
