"""Names that look right and are not."""

from collections.abc import Iterator
from typing import Any

from alnlint.framework import NOT_ASCII, WARNING, Batch, Finding
from alnlint.framework.model import lookalike_in
from alnlint.framework.rule import GENERAL


@GENERAL.rule("ALN012", "lookalike-character", WARNING)
def lookalike_character(batch: Batch[Any]) -> Iterator[Finding]:
    """A name holds no non-breaking space, typographic dash or invisible character.

    Such a name looks like the intended one and does not match it. Accents are fine. In a number
    or a sequence, these characters are syntax errors, and the message names them too.
    """
    if batch.text.is_ascii:
        return
    for names in batch.names():
        for index in (names.find(NOT_ASCII) >= 0).nonzero()[0].tolist():
            if finding := lookalike_in(names, index):
                yield finding
