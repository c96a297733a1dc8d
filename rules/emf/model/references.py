"""Which of the genomes that --reference names each SEQ and COMP line of compara belongs to."""

import numpy as np

from alnlint.framework import Ints, Mask, arrays
from alnlint.framework.genomes import Matches, Mentions
from alnlint.framework.model import Table, decode, shared

from .composites import composites, seq_of_comps
from .context import EmfBatch
from .grammar import Subformat
from .regions import Regions, comps, seqs


class Sources(Table):
    """An entry for each sound line with coordinates, in file order."""

    lines: Regions
    seq: Ints  # the index of its SEQ line
    is_composite: Mask  # in Ensembl's form


@shared
def sources(batch: EmfBatch) -> Sources:
    lines, parts, owner = seqs(batch), comps(batch), seq_of_comps(batch)
    is_sound = lines.is_sound & (batch.context.subformat is Subformat.COMPARA)
    broken_parts = arrays.count_by(owner, len(lines), (owner >= 0) & ~parts.is_sound)
    has_parts = np.append(is_sound & ~lines.start.present & (broken_parts == 0), False)
    is_chosen = np.append(is_sound & lines.start.present, has_parts[owner])
    both, seq = Regions.joined([lines, parts]), np.append(np.arange(len(lines)), owner)
    chosen = is_chosen.nonzero()[0][both.lines.line_index[is_chosen].argsort()]
    return Sources(both.take(chosen), seq[chosen], composites(batch).is_ensembl_form[seq[chosen]])


def first_species(batch: EmfBatch) -> str:
    """Whose genome it is if none is given."""
    return decode(batch.context.region_species or batch.context.first_species)


@shared
def matches(batch: EmfBatch) -> Matches:
    table = sources(batch)
    lines, has_length = table.lines, table.lines.chr_length.present
    start = np.where(has_length, lines.chr_length.start, lines.end.start)
    size = lines.end.part(start, np.where(has_length, lines.chr_length.end, lines.end.end))
    mentions = Mentions(
        lines.region,
        size,
        "chr_length",
        species=seqs(batch).species.take(table.seq),
        size_is_end=~has_length,
        is_composite=table.is_composite,
        first_name=first_species(batch) + ".",
    )
    return Matches(batch.settings.references, mentions)
