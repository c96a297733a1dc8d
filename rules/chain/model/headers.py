"""The sound headers of a batch, and their two sides."""

from alnlint.framework import Parsed
from alnlint.framework.model import shared
from alnlint.framework.sides import QUERY, TARGET, Labels, Side

from ..format import ChainBatch


def sides_of(headers: Parsed) -> tuple[Side, Side]:
    target = headers.fields("T_NAME", "T_SIZE", "T_START", "T_END")
    query = headers.fields("Q_NAME", "Q_SIZE", "Q_START", "Q_END")
    return (
        Side(TARGET, Labels("tSize", "tStart", "tEnd"), *target),
        Side(QUERY, Labels("qSize", "qStart", "qEnd"), *query),
    )


@shared
def sides(batch: ChainBatch) -> tuple[Side, Side]:
    return sides_of(batch.lines("header"))
