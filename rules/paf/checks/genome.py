"""Records against the genomes that --reference names."""

from collections.abc import Iterator
from functools import cache

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, arrays, plural, quote
from alnlint.framework.chance import Runs, has_both_genomes, like_chance
from alnlint.framework.model import escape
from alnlint.framework.sides import (
    QUERY,
    TARGET,
    EachGenomeHasSide,
    LengthsAsInGenomes,
    NamesInGenomes,
    SidesNotSwapped,
)

from ..format import PAF, PafBatch
from ..model.causes import causes
from ..model.contradictions import contradictions
from ..model.dialects import named_sides
from ..model.operations import CG, CS, Notation, alignments
from ..model.records import records
from ..model.references import placements
from ..model.steps import position, steps
from ..model.sums import fits_spans

_EXPLAINED_AT_ONCE = 128  # only the findings that get listed need a cause


@PAF.rule("PAF601", "paf-name-not-in-genome", ERROR)
class PafNameNotInGenome(NamesInGenomes):
    """With `--reference target=PATH` or `query=PATH`, each name of that side is in the genome.

    Each name is reported once.
    """

    sides = staticmethod(named_sides)


@PAF.rule("PAF602", "paf-length-unlike-genome", ERROR)
class PafLengthUnlikeGenome(LengthsAsInGenomes):
    """With `--reference`, qLen and tLen are the lengths of the sequences in the genomes.

    Each wrong length of a name is reported once, and the bases of that sequence are not compared.
    """

    sides = staticmethod(named_sides)


@PAF.rule("PAF603", "paf-sides-swapped", ERROR)
class PafSidesSwapped(SidesNotSwapped):
    """With `--reference`, the target and the query do not fit each other's genomes instead.

    minimap2 takes the target first and writes the query first. This one finding takes the place of
    those about single names and lengths.
    """

    sides = staticmethod(named_sides)


@PAF.rule("PAF604", "paf-reference-unused", WARNING)
class PafReferenceUnused(EachGenomeHasSide):
    """Each genome of `--reference` is given as `target=PATH` or `query=PATH`.

    Any other is not used for a PAF file, which would otherwise pass for checked. There is no
    warning if another file of the run used it.
    """


@PAF.rule("PAF605", "cigar-unlike-bases", ERROR, yields_to=("cs-unlike-bases",))
def cigar_unlike_bases(batch: PafBatch) -> Iterator[Found]:
    """With both genomes, the bases under each `=` of a CIGAR are equal, and those under `X` differ.

    On the minus strand the query is read as its reverse complement. Case is ignored, and N or
    another ambiguity code goes with anything. There is one error for a tag. If the bases fit on the
    other strand, one position over or with the genomes swapped, the help says so.
    """
    if batch.settings.references:
        yield _unlike_bases(batch, CG)


@PAF.rule("PAF606", "cs-unlike-bases", ERROR)
def cs_unlike_bases(batch: PafBatch) -> Iterator[Found]:
    """With `--reference`, the bases that a `cs` tag spells out are those of the genomes.

    That includes the ends of each intron. One genome is enough to check its side, but a run such
    as `:12` needs both. The rest is as for `cigar-unlike-bases`.
    """
    if batch.settings.references:
        yield _unlike_bases(batch, CS)


def _unlike_bases(batch: PafBatch, notation: Notation) -> Findings:
    found, tags = contradictions(batch)[notation], alignments(batch)[notation]
    operations = records(batch).lines.take(found.record).part(found.start, found.end)
    texts = tags.text.take(tags.text.holding(operations))

    @cache
    def causes_in(group: int) -> list[str | None]:
        some = slice(group * _EXPLAINED_AT_ONCE, (group + 1) * _EXPLAINED_AT_ONCE)
        return causes(batch, texts.take(some), found.record[some], notation)

    def finding(index: int) -> Finding:
        record, role = int(found.record[index]), found.role[index]
        offsets = {TARGET: found.target_offset[index], QUERY: found.query_offset[index]}

        def has(role: str, base: bytes) -> str:
            side = placements(batch)[role]
            at = position(records(batch), record, role, int(offsets[role] + found.within[index]))
            strand = " on the minus strand" if side.is_minus[record] else ""
            name = escape(side.names[side.sequence[record]])
            return f"the {role} has {quote(base)} at {name}:{at}{strand}"

        first, second = found.bases[index][:1], found.bases[index][1:]
        if role:
            claim, truth = f"gives {quote(first)}", has(role, second)
        else:
            claim = f"says that the bases {'differ' if first == second else 'are equal'}"
            truth = f"{has(TARGET, first)} and {has(QUERY, second)}"
        message = f"{operations.quoted(index)} in {notation.key} {claim}, but {truth}"
        if later := int(found.operations[index]) - 1:
            message += f"; the genomes contradict {plural(later, 'later operation')} too"
        cause = causes_in(index // _EXPLAINED_AT_ONCE)[index % _EXPLAINED_AT_ONCE]
        return Finding(operations.place(index), message, cause and f"the bases fit {cause}")

    return operations.each(None, finding)


@PAF.rule("PAF607", "paf-bases-like-chance", WARNING, yields_to=("cs-unlike-bases",))
def paf_bases_like_chance(batch: PafBatch) -> Iterator[Found]:
    """With both genomes, the bases under a CIGAR's `M` are more alike than chance would have them.

    This is for a CIGAR with no `=` or `X`. If the bases match with a minus record's qStart and qEnd
    counted from the other end, the message says so. The rest is as for `chain-bases-like-chance`.
    """
    if not has_both_genomes(batch.settings):
        return
    tags, placed, runs = alignments(batch)[CG], placements(batch), []
    is_chosen = fits_spans(batch, tags) & (tags.counts.equal + tags.counts.unequal == 0)
    is_chosen = arrays.first_in_group(tags.record, is_chosen)
    for some in steps(tags.text.take(is_chosen), CG):
        record = tags.record[is_chosen][some.owner]
        every = Runs(record, some.offset[TARGET], some.offset[QUERY], some.length)
        runs.append(every.take(some.text.is_a("ALIGNED")))
    if runs:
        query, convention = records(batch).query, "PAF counts along the forward strand"
        yield like_chance(Runs.joined(runs), placed[TARGET], placed[QUERY], query, convention)
