"""The white space of the headers and rows that are not spaced as UCSC's tools space them."""

import numpy as np

from alnlint.framework import Ints, Mask, Spans
from alnlint.framework.model import Table, shared

from ..format import ChainBatch
from ..grammar import GRAMMAR


class Gaps(Table):
    """An entry for each run of blanks and tabs on such a line."""

    text: Spans
    in_header: Mask
    fields: Ints  # how many its line has
    starts_line: Mask
    ends_line: Mask


@shared
def gaps(batch: ChainBatch) -> Gaps:
    lines = batch.lines("header", "row")
    is_header, blanks, tabs = lines.is_a("header"), lines.count(b" "), lines.count(b"\t")
    fields = lines.end_node - lines.first_node + is_header  # the word `chain` is no node
    is_odd = (blanks + tabs != fields - 1) | (np.where(is_header, tabs, blanks) > 0)
    odd = lines.take(is_odd)
    text = GRAMMAR.parse(odd, "spacing").all("GAP")
    return Gaps(
        text,
        in_header=is_header[is_odd][text.owner],
        fields=fields[is_odd][text.owner],
        starts_line=text.start == odd.start[text.owner],
        ends_line=text.end == odd.end[text.owner],
    )
