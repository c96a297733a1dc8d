"""The region in a file's name, against the blocks of that file."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from alnlint.framework import ERROR, Batch, Finding, Found, Mask, Place, arrays, plural, quote
from alnlint.framework.gathering import WholeFileRule
from alnlint.framework.model import encode

from ...emf.format import EMF
from ...emf.model.expected import expected
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import read_name, region_spellings
from ..model.notes import notes
from ..model.sequences import Sequences, is_emf, sequences


class Strays(NamedTuple):
    """The blocks of a batch that are not of the file name's region."""

    blocks: int
    place: Place  # of the first
    message: str


def _is_on(table: Sequences, regions: list[str]) -> Mask:
    names, found = table.name, np.zeros(len(table), np.bool_)
    for suffix in (encode(f".{region}") for region in regions):
        start = np.maximum(names.end - len(suffix), names.start)
        found |= names.part(start, names.end).equals(suffix)
    return found


def _may_be_reference(batch: Batch[Any], table: Sequences) -> Mask:
    """Where a block has the species of the `# Region` comment, no other species will do."""
    if not is_emf(batch):
        return np.ones(len(table), np.bool_)
    is_named = expected(batch).is_region_species
    return is_named | ~np.isin(table.block, table.block[is_named])


@RELEASE.rule("REL102", "file-name-region", ERROR, default=False, also=(EMF, MAF))
class FileNameRegion(WholeFileRule[Strays | None]):
    """Each block has a sequence of the region in the file's name.

    The `# Region` comment, which a converted MAF repeats, has to name it too. A name such as
    `other`, `all` or `scaffold` stands for many regions, so only the comment is checked. The first
    block that disagrees is reported, with the count. `--profile release` turns this on.
    """

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> Strays | None:
        named = read_name(batch.source.path)
        if not named or not named.region:
            return None
        # A file of another subformat than its name says has an error for that.
        if is_emf(batch) and named.subformat is not batch.context.subformat:
            return None
        said = f"the file is named for {quote(named.region)}"
        if other := notes(batch).other_region_than(named):
            message = f"{said}, but its `# Region` comment has {quote(other.text)}"
            return Strays(0, other.place, message)
        table = sequences(batch)
        if not (len(table) and named.is_one_sequence):
            return None
        is_found = _is_on(table, region_spellings(named.region)) & _may_be_reference(batch, table)
        is_stray = ~np.isin(table.block, table.block[is_found]) & table.is_placed
        firsts = arrays.first_in_group(table.block, is_stray).nonzero()[0]
        if not len(firsts):
            return None
        message = f"{said}, but this block is not on that sequence"
        return Strays(len(firsts), table.field.place(firsts[0]), message)

    def finish(self, complete: bool) -> Iterator[Found]:
        if strays := list(filter(None, self.summaries)):
            later = sum(some.blocks for some in strays) - 1 if strays[0].blocks else 0
            more = f"; the same holds for {plural(later, 'later block')}" if later > 0 else ""
            yield Finding(strays[0].place, strays[0].message + more, stands_for=later + 1)
