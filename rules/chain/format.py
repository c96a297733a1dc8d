"""How a chain file is recognised and cut into batches."""

import re
from typing import NamedTuple

from alnlint.framework import Batch, Parsed, Spans
from alnlint.framework.format import (
    DATA_LINE,
    Foreign,
    Format,
    Legibility,
    Likeness,
    Restart,
    is_failed_transfer,
)

from .grammar import GRAMMAR, Role, roles

_SURE = re.compile(
    rb"(?:\s*#[^\n]*\n)*+\s*chain[ \t]+\S+([ \t]+\S+[ \t]+\d+[ \t]+[+-]([ \t]+-?\d+){2}){2}\s"
)
_MAYBE = re.compile(rb"^[ \t]*(chain\b|\d+([ \t]+\d+[ \t]+\d+)?[ \t]*$)", re.M | re.I)
# MCMC samplers also write `.chain` files. These tell even a damaged alignment from those.
_TRACES = (
    re.compile(rb"\d[ \t]+[+-][ \t]+-?\d+[ \t]+\d+[ \t]+\S+[ \t]+\d+[ \t]+[+-][ \t]"),
    re.compile(rb"^[ \t]*chain[ \t][^\n]*\d[ \t]+[+-][ \t]+-?\d", re.M),
    re.compile(rb"^[ \t]*chain([ \t]+\S+){10,14}[ \t]*\n\d+([ \t]+\d+[ \t]+\d+)?$", re.M),
    re.compile(rb"\A(?:\s*#[^\n]*\n)*+\s*chain\b[^\n]*\n?\Z"),
)
_CERTIFICATE = re.compile(rb"^-----BEGIN [A-Z0-9 ]+-----", re.M)
_BEFORE_CHAIN = re.compile(rb"\n\n(?=chain[ \t])")
_LAST_DATA_LINE = re.compile(rb"(?s:.*)^([ \t]*[^# \t\n].*\n)", re.M)
_LAST_LINE_BUT_COMMENTS = re.compile(rb"(?s:.*)^((?![ \t]*#).*\n)", re.M)


class Context(NamedTuple):
    """The roles of the last lines before a batch."""

    data: Role = Role.NOTHING  # of a header or a row
    line: Role = Role.NOTHING  # of any line but a comment


class Chain(Format[Context]):
    name = "chain"
    title = "a chain file"
    grammar = GRAMMAR
    suffixes = (".over.chain", ".liftover.chain", ".all.chain", ".rbest.chain", ".syn.chain")

    def shares_name(self, name: str) -> bool:
        return name.endswith(".chain")

    def takes_shared_name(self, signature: bytes, head: bytes) -> bool:
        return any(trace.search(head) for trace in _TRACES) or is_failed_transfer(signature, head)

    def recognise(self, head: bytes) -> Likeness:
        if _SURE.match(head):
            return Likeness.SURE
        is_possible = _MAYBE.search(head) or _TRACES[0].search(head) or not DATA_LINE.search(head)
        return Likeness.MAYBE if is_possible else Likeness.NO

    def impostor(self, head: bytes) -> Foreign | None:
        return Foreign("a chain of certificates") if _CERTIFICATE.search(head) else None

    def first_context(self, head: bytes) -> Context:
        return Context()

    def cut(self, data: bytearray, end: int, context: Context) -> tuple[int, Context]:
        """Cuts before a header if one is near, and else anywhere: a chain may span batches."""
        end = data.rfind(b"\nchain", end // 2, end) + 1 or end
        return end, Context(
            data=_role_of(_LAST_DATA_LINE.match(data, 0, end)) or context.data,
            line=_role_of(_LAST_LINE_BUT_COMMENTS.match(data, 0, end)) or context.line,
        )

    def legibility(self, texts: Spans, origins: Parsed, context: Context) -> Legibility:
        lines = GRAMMAR.parse(texts, "line")
        is_foreign = ~lines.sound & ~lines.is_a("header", "row")
        is_foreign &= ~GRAMMAR.accepts(lines, "lost_header", where=is_foreign)
        return Legibility(lines.sound, is_foreign)

    def restart(self, first_context: Context) -> Restart:
        """A header starts a chain, so it does not matter which row came before the blank line."""
        return Restart(_BEFORE_CHAIN, Context(Role.LAST_ROW, Role.BLANK), rare_byte=b"c")

    def is_last_line_whole(self, batch: Batch[Context]) -> bool:
        """A cut in a row breaks the chain's sums, or takes away its last row."""
        return bool(batch.all.is_a("row", "blank")[-1])

    def count_blocks(self, batch: Batch[Context]) -> int:
        return int(batch.all.is_a("header").sum())

    def names(self, batch: Batch[Context]) -> list[Spans]:
        return batch.lines("header").fields("T_NAME", "Q_NAME")


def _role_of(line: re.Match[bytes] | None) -> Role:
    return Role(roles(GRAMMAR.parse_lines(line[1], "line"))[0]) if line else Role.NOTHING


CHAIN = Chain()
ChainBatch = Batch[Context]
