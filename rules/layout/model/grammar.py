"""The grammar of layouts, and the type of the batches that it parses."""

from typing import NamedTuple

from alnlint.framework import Batch
from alnlint.framework.model import Grammar

_MISTAKES = [
    *("unmarked_header", "spaced_header", "run_on_header", "numbered_header"),
    *("numbered_read", "two_reads", "bare_sequence", "read_shape"),
]
GRAMMAR = Grammar("layout", ["line", "attribute", "lower_case_attribute", *_MISTAKES])


class Continued(NamedTuple):
    """The context of a batch that starts in the middle of a layout. Any other batch has None."""

    header: bytes
    lines: int  # of this layout in the batches before, with its header
    read_lines: int
    junk_lines: int
    double_lines: int
    is_wrapped: bool


LayoutBatch = Batch[Continued | None]
