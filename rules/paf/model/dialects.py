"""Which records show the signs of a writer with habits of its own. A mask has a value for each."""

from alnlint.framework import Mask
from alnlint.framework.model import shared

from ..format import PafBatch
from .tags import has_tags


@shared
def is_protein(batch: PafBatch) -> Mask:
    """From miniprot, whose query counts amino acids. It has written fs and st since 0.12."""
    is_new = has_tags(batch, b"np:i:", b"fs:i:", b"st:i:")
    return is_new | has_tags(batch, b"np:i:", b"da:i:", b"do:i:")
