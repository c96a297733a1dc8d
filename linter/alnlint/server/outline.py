"""The blocks of a text, as an outline and as folds."""

from itertools import islice

from lsprotocol import types

from alnlint.framework.editor import Block
from alnlint.server.buffer import Buffer
from alnlint.server.scanned import Scanned
from alnlint.wording import escape

MOST_BLOCKS = 5_000  # as many regions as VS Code folds


class Outline:
    """Both answers come from one pass over the text. A text in no format has no blocks."""

    def __init__(self, scanned: Scanned | None) -> None:
        self.symbols: list[types.DocumentSymbol] = []
        self.folding_ranges: list[types.FoldingRange] = []
        if not scanned:
            return
        buffer, blocks = scanned.buffer, iter(scanned.editor.blocks(scanned.batches()))
        for block in islice(blocks, MOST_BLOCKS):
            self.symbols.append(_symbol(buffer, block))
            first, last = block.first_line - 1, block.last_line - 1
            if last > first:
                self.folding_ranges.append(types.FoldingRange(first, last))
        if unlisted := next(blocks, None):
            detail = f"only the first {MOST_BLOCKS:,} are listed"
            rest = Block(unlisted.first_line, len(buffer.starts), "more blocks", detail)
            self.symbols.append(_symbol(buffer, rest))


def _symbol(buffer: Buffer, block: Block) -> types.DocumentSymbol:
    start = types.Position(block.first_line - 1, 0)
    return types.DocumentSymbol(
        name=escape(block.name).strip() or "unnamed",  # the protocol forbids a blank name
        detail=escape(block.detail),
        kind=types.SymbolKind.Struct,
        range=types.Range(start, buffer.position(buffer.end_of(block.last_line - 1))),
        selection_range=types.Range(start, start),
    )
