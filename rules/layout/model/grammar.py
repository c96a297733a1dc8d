"""The grammar of layouts, and the type of the batches that it parses."""

from alnlint.framework import Batch
from alnlint.framework.model import Grammar

_MISTAKES = ["unmarked_header", "spaced_header", "run_on_header", "bare_sequence"]
GRAMMAR = Grammar("layout", ["line", "attribute", "lower_case_attribute", *_MISTAKES])
LayoutBatch = Batch[None]
