"""The grammar of layouts, and the type of the batches that it parses."""

from alnlint.framework import Batch
from alnlint.framework.model import Grammar

GRAMMAR = Grammar("layout", ["line", "unmarked_header", "attribute"])
LayoutBatch = Batch[None]
