"""Where the genomes of --reference have the bases of each record."""

from alnlint.framework.model import shared
from alnlint.framework.placement import Placement
from alnlint.framework.sides import OTHER_ROLE, QUERY, Side

from ..format import PafBatch
from .records import records


def _placement(batch: PafBatch, side: Side, role: str) -> Placement:
    """A side in the genomes of `role`."""
    return Placement.of(side, batch.settings, records(batch).is_minus & (side.role == QUERY), role)


@shared
def placements(batch: PafBatch) -> dict[str, Placement]:
    r = records(batch)
    return {side.role: _placement(batch, side, side.role) for side in (r.target, r.query)}


@shared
def swapped_placements(batch: PafBatch) -> dict[str, Placement]:
    """Each side in the other's genomes. Two haplotypes can have the same names and lengths."""
    sides = records(batch).sides
    return {side.role: _placement(batch, side, OTHER_ROLE[side.role]) for side in sides}
