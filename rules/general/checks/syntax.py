"""The last word on lines that a grammar rejects."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Found, Stage, syntax_errors
from alnlint.framework.faults import Faults
from alnlint.framework.rule import GENERAL


@GENERAL.rule("ALN029", "rejected-line", ERROR, Stage.FAULTS, syntax=True, last_resort=True)
def rejected_line(faults: Faults) -> Iterator[Found]:
    """Every line follows its format's grammar.

    Most such faults have a rule of the format, which can say more. This one reports the rest, so
    that no line passes unread.
    """
    lines = faults.batch.all
    if (is_left := ~lines.sound & ~faults.is_claimed).any():
        # A format may read such a line with another start rule, as EMF does some rows.
        yield syntax_errors(lines.take(is_left & ~faults.legibility.is_well_formed))
