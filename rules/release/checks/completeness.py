"""Data that a set lacks although its files are valid.

The work is done in model/, which is imported only by a run that asks for it.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from alnlint.framework import ERROR, WARNING, Stage
from alnlint.framework.folder import Remark

from ...chain.format import CHAIN
from ...emf.format import EMF
from ...maf.format import MAF
from ...paf.format import PAF
from .. import RELEASE

if TYPE_CHECKING:
    from alnlint.framework.sets import CountedSet, Loss

_MULTIPLE, _ALL = (EMF, MAF), (EMF, MAF, CHAIN, PAF)
_LOST_SET, _LOST_SEQUENCE, _LOST_SPECIES = "REL211", "REL212", "REL213"


def _since_previous(counted: "CountedSet") -> "dict[str, list[Loss]]":
    if not counted.earlier:
        return {}
    from ..model.changes import changes

    found = changes(counted)
    return {
        _LOST_SET: found.of_set,
        _LOST_SEQUENCE: found.of_sequences,
        _LOST_SPECIES: found.of_species,
    }


def _unless_lost_since(counted: "CountedSet", losses: "Iterable[Loss]") -> "list[Loss]":
    """One loss, one finding: that of --previous stands for the profile's."""
    rules, by_code = counted.settings.rules, _since_previous(counted)
    known = [loss for code, some in by_code.items() if code in rules for loss in some]
    return [loss for loss in losses if not any(other.covers(loss) for other in known)]


@RELEASE.rule("REL201", "missing-sequence", ERROR, Stage.SET, default=False, also=_ALL)
def missing_sequence(counted: "CountedSet") -> "list[Loss]":
    """Each sequence that is 1% or more of the reference genome has a row in the set.

    It needs `--reference` for the reference species, or for `target`; chrom.sizes will do. A set
    with no rows at all is reported without that. `--profile complete` turns this on.
    """
    from ..model.gaps import missing_sequences

    return _unless_lost_since(counted, missing_sequences(counted))


@RELEASE.rule("REL202", "missing-species", ERROR, Stage.SET, default=False, also=_MULTIPLE)
def missing_species(counted: "CountedSet") -> "list[Loss]":
    """Each leaf of the tree that `--tree` names has a row in the set.

    `--profile complete` turns this on.
    """
    from ..model.gaps import missing_species

    return _unless_lost_since(counted, missing_species(counted))


@RELEASE.rule("REL203", "gap-in-reference", WARNING, Stage.SET, default=False, also=_MULTIPLE)
def gap_in_reference(counted: "CountedSet") -> "list[Loss]":
    """No fifth of a reference sequence, in one piece, is without a row of another species.

    Such a gap is left by a job that died, or a file that was cut between two blocks. A large
    centromere looks the same, so this is a warning. N does not count towards a gap if `--reference`
    gives the bases. Only sequences that are 1% or more of the reference are judged.
    `--profile complete` turns this on.
    """
    from ..model.gaps import reference_gaps

    return _unless_lost_since(counted, reference_gaps(counted))


@RELEASE.rule("REL204", "gap-in-species", WARNING, Stage.SET, default=False, also=_MULTIPLE)
def gap_in_species(counted: "CountedSet") -> "list[Loss]":
    """No species has under a tenth of its usual coverage along a fifth of a reference sequence.

    Its usual coverage is that over the whole set, and most other species must keep half of theirs.
    A sex chromosome that an assembly lacks looks the same, so this is a warning.
    `--profile complete` turns this on.
    """
    from ..model.gaps import species_gaps

    return _unless_lost_since(counted, species_gaps(counted))


@RELEASE.rule("REL205", "unrelated-rows", ERROR, Stage.SET, default=False, also=_MULTIPLE)
def unrelated_rows(counted: "CountedSet") -> "list[Loss]":
    """A species' DNA is over 35% identical to a reference sequence that it covers.

    Chance gives 25%. The bases were then most likely fetched from another assembly, or from the
    wrong strand. Under 1,000 aligned bases are not judged. `--profile complete` turns this on.
    """
    from ..model.gaps import unrelated_rows

    return _unless_lost_since(counted, unrelated_rows(counted))


@RELEASE.rule(_LOST_SET, "lost-set", ERROR, Stage.SET, also=_ALL)
def lost_set(counted: "CountedSet") -> "list[Loss | Remark]":
    """With `--previous`, no set has gone, or has lost more than `max-loss` throughout.

    A set that has gone is reported on the run's first alignment file.
    """
    if not counted.settings.previous:
        return []
    from ..model.changes import remarks, vanished_sets

    losses = _since_previous(counted).get(_LOST_SET, [])
    return [*vanished_sets(counted), *losses, *remarks(counted)]


@RELEASE.rule(_LOST_SEQUENCE, "lost-sequence", ERROR, Stage.SET, also=_ALL)
def lost_sequence(counted: "CountedSet") -> "list[Loss]":
    """With `--previous`, no reference sequence has gone, or has lost more than `max-loss`.

    That is a share of its aligned or identical bases, 10% by default. The sequences that are under
    1% of the reference are judged together, and the summary names those that have gone.
    """
    return _since_previous(counted).get(_LOST_SEQUENCE, [])


@RELEASE.rule(_LOST_SPECIES, "lost-species", ERROR, Stage.SET, also=_MULTIPLE)
def lost_species(counted: "CountedSet") -> "list[Loss]":
    """With `--previous`, no species has gone, or has lost more than `max-loss` on a sequence.

    That is a share of its aligned or identical bases, or in a gene dump of its genes. A sequence of
    whose aligned bases the species had under 0.1% counts only towards its total.
    """
    return _since_previous(counted).get(_LOST_SPECIES, [])
