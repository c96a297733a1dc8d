"""The comments that are addressed to alnlint."""

from collections.abc import Iterator

from alnlint.framework import WARNING, Finding, Stage, StoredFile, quote
from alnlint.framework.rule import GENERAL
from alnlint.framework.suppression import Suppression


@GENERAL.rule("ALN011", "invalid-suppression", WARNING, Stage.STORED)
def invalid_suppression(stored: StoredFile) -> Iterator[Finding]:
    """An `# alnlint:` comment is well formed and names rules that exist.

    Otherwise it suppresses nothing.
    """
    yield from stored.faulty_suppressions


@GENERAL.rule("ALN014", "unused-suppression", WARNING, Stage.SUPPRESSIONS, default=False)
def unused_suppression(suppressions: list[Suppression]) -> Iterator[Finding]:
    """Each rule that an `# alnlint:` comment names has a finding there to suppress.

    A comment that outlives its fault would hide the next one.
    """
    for suppression in suppressions:
        if not suppression.is_used:
            where = "in this file" if suppression.is_for_whole_file else "on the line below"
            reason = f"there is no such finding {where}"
            if not suppression.is_on:
                reason = "that rule is off in this run, or cannot be suppressed"
            message = f"the suppression of {quote(suppression.selector)} is unused: {reason}"
            yield Finding(suppression.place, message, "remove it from the comment")
