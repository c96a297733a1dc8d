"""Which blocks can be mended, and what the rules in force ask of each.

A mask has an entry for each block, unless its function says otherwise.
"""

import numpy as np

from alnlint.framework import Ending, Ints, Mask, Spans, all_but, arrays
from alnlint.framework.model import Table, shared

from ..format import ASIDES, BLOCK_LINES, GRAMMAR, MAF, MafBatch
from ..model.annotations import annotations
from ..model.blocks import block_of, blocks
from ..model.rows import is_first_row, lone_gapped_row, rows
from ..model.species import genome_names, species, species_of
from ..model.widths import widths
from ..reference import is_of_species

SRC_TWICE, SPECIES_TWICE = "MAF520", "MAF524"
CHANGES, ON_MINUS, SPECIES_CHANGES = "MAF530", "MAF531", "MAF533"
TARGET_MISSING, TARGET_ON_MINUS = "MAF534", "MAF535"

_BASES, _PARTNERS = b"ACGTRYKMBVDHSWNX-.", b"TGCAYRMKVBHDSWNX-."
COMPLEMENT = bytes.maketrans(_BASES + _BASES.lower(), _PARTNERS + _PARTNERS.lower())
_NO_COMPLEMENT = all_but(_BASES + _BASES.lower())
_AMBIGUITY_CODES = b"RYKMBVDHSWrykmbvdhsw"


def is_on(batch: MafBatch, code: str) -> bool:
    return code in batch.settings.rules and code not in batch.settings.fixing.left_out


def _is_suppressed(batch: MafBatch, spans: Spans, *codes: str) -> Mask:
    lines = [line for line, own in batch.ignored.items() if any(code in own for code in codes)]
    return np.isin(spans.line, lines) if lines else np.zeros(len(spans), np.bool_)


def _has_any(batch: MafBatch, spans: Spans, where: Mask) -> Mask:
    block = block_of(batch, spans)[where]
    return arrays.count_by(block[block >= 0], len(blocks(batch))) > 0


def _first_row_where(batch: MafBatch, where: Mask) -> Ints:
    """For each block; -1 if it has none."""
    s, first = rows(batch), np.full(len(blocks(batch)), -1)
    chosen = np.flatnonzero(arrays.first_in_group(s.block, where))
    first[s.block[chosen]] = chosen
    return first


def _at(values: Mask, row: Ints) -> Mask:
    """False for the row -1."""
    result: Mask = np.append(values, False)[row]
    return result


@shared
def is_torn(batch: MafBatch) -> Mask:
    """A paragraph of rows with no `a` line, and the block of which it may be the rest."""
    lines = batch.all
    is_astray = ~blocks(batch).has_a_line
    if is_astray.any():
        is_astray &= _has_any(batch, lines, lines.is_a(*BLOCK_LINES))
    result: Mask = is_astray | np.append(is_astray[1:], False)[: len(is_astray)]
    return result


@shared
def may_be_cut(batch: MafBatch) -> Mask:
    """The last block, if there is a sign that the file broke off in it."""
    block = blocks(batch)
    if not block.is_open.any():
        return block.is_open
    is_unended = batch.ending is not Ending.END and not MAF.is_last_line_whole(batch)
    return block.is_open & (
        is_unended or not block.s_lines[-1] or lone_gapped_row(batch) is not None
    )


@shared
def _is_intact(batch: MafBatch) -> Mask:
    """It is plain which line belongs to which row."""
    lines, notes, block = batch.all, annotations(batch), blocks(batch)
    is_known = lines.is_a("a", "blank", *ASIDES) | (lines.sound & lines.is_a(*BLOCK_LINES))
    is_odd = _has_any(batch, lines, ~is_known) | _has_any(batch, notes.lines, ~notes.is_matched)
    return (block.s_lines > 0) & ~(is_odd | is_torn(batch) | may_be_cut(batch))


@shared
def _has_columns(batch: MafBatch) -> Mask:
    """It is intact, and all its texts are of one width and fit their sizes."""
    s, notes = rows(batch), annotations(batch)
    width = np.append(s.text.length, 0)[notes.row]
    is_odd = _has_any(batch, s.lines, widths(batch).is_ragged | s.has_wrong_size | s.is_translated)
    for text in notes.lines.fields("QUALITY", "PROBABILITIES"):
        is_odd |= _has_any(batch, text, text.present & (text.length != width))
    return _is_intact(batch) & ~is_odd


def _may_be_protein(batch: MafBatch) -> Mask:
    """Most amino acids are ambiguity codes too, but no DNA has those for a third of a row."""
    s = rows(batch)
    result = s.text.find(_AMBIGUITY_CODES) >= 0
    text = s.text.take(result)
    codes = text.length - text.as_lines(delete=_AMBIGUITY_CODES).length
    result[result] = 3 * codes > text.length - text.count(b"-")
    return result


@shared
def _can_flip(batch: MafBatch) -> Mask:
    """It is DNA, and has no line whose meaning on the other strand is unknown."""
    s, e = rows(batch), batch.lines("e")
    start, size, src_size = (field.ints for field in e.fields("START", "SIZE", "SRC_SIZE"))
    is_not_dna = (s.text.find(_NO_COMPLEMENT) >= 0) | _may_be_protein(batch)
    is_odd = _has_any(batch, s.lines, ~s.is_in_range | is_not_dna)
    is_odd |= _has_any(batch, e, start + size > src_size)
    return _has_columns(batch) & ~is_odd & ~_has_any(batch, batch.all, batch.all.is_a("r", "c"))


def _may_lose_rows(batch: MafBatch) -> Mask:
    """No unsafe fix touches a last line that has no line end."""
    return ~(blocks(batch).is_open & (batch.ending is not Ending.END))


def _of_same_species(batch: MafBatch, src: bytes) -> Mask | None:
    """For each row. None if the src names no species: `chr2` may be of the genome of `chr1`."""
    name = Spans.from_texts([src])
    if b"." not in src or GRAMMAR.accepts(name, "accession")[0]:
        return None
    return species(batch).equals(species_of(name).raw(0))


def _reference_rows(batch: MafBatch, first: Ints) -> Ints:
    """For each block, the row that the rules want first."""
    s, reference = rows(batch), batch.context.reference
    is_exact = s.src.equals(reference)
    codes = [code for code in (CHANGES, SPECIES_CHANGES) if is_on(batch, code)]
    # With bare names, a later row of the same name may be of another genome.
    if not codes or b"." not in reference or _at(is_exact, first).all():
        return first
    is_kin = is_exact if (kin := _of_same_species(batch, reference)) is None else kin
    exact, akin = _first_row_where(batch, is_exact), _first_row_where(batch, is_kin)
    # A block that starts on another sequence of the species belongs there, whatever its paralogs.
    stays = (akin == first) | (akin < 0) | ~_is_intact(batch)
    stays |= _at(_is_suppressed(batch, s.lines, *codes), first)
    return np.where(stays, first, np.where(exact >= 0, exact, akin))


class Turns(Table):
    """The safe fixes of each block."""

    leading_row: Ints  # the one that is first once they are applied, or -1
    is_moved: Mask  # that is not first yet
    is_flipped: Mask


@shared
def turns(batch: MafBatch) -> Turns:
    s, first = rows(batch), _first_row_where(batch, is_first_row(batch))
    leading, is_flipped = _reference_rows(batch, first), np.zeros(len(first), np.bool_)
    if is_on(batch, ON_MINUS):
        is_faulty = s.is_minus & ~_is_suppressed(batch, s.lines, ON_MINUS)
        if (is_flipped := _at(is_faulty, leading)).any():
            # Without the flip, the move would only trade one error for another.
            leading = np.where(is_flipped & ~_can_flip(batch), first, leading)
    if is_on(batch, TARGET_ON_MINUS):
        is_target = s.src.equals(batch.context.target)
        is_content = ~s.is_minus | _is_suppressed(batch, s.lines, TARGET_ON_MINUS)
        is_due = _has_any(batch, s.lines, is_target) & ~_has_any(
            batch, s.lines, is_target & is_content
        )
        is_flipped |= is_due & (_at(s.is_minus, leading) | (not is_on(batch, ON_MINUS)))
    return Turns(
        leading, leading != first, is_flipped & _can_flip(batch) if is_flipped.any() else is_flipped
    )


@shared
def is_droppable(batch: MafBatch) -> Mask:
    """It has no row of the species that a rule wants in every block."""
    s, block, context = rows(batch), blocks(batch), batch.context
    wanted = {
        CHANGES: context.reference,
        SPECIES_CHANGES: context.reference,
        TARGET_MISSING: context.target,
    }
    is_due = np.zeros(len(block), np.bool_)
    given = batch.settings.reference_species
    for code, src in wanted.items():
        # The head lacks the user's species, and blocks must not go for the sake of another.
        if given and not is_of_species(src, given):
            continue
        if is_on(batch, code) and (is_kin := _of_same_species(batch, src)) is not None:
            is_due |= ~_has_any(batch, s.lines, is_kin)
    is_spared = _has_any(batch, batch.all, _is_suppressed(batch, batch.all, *wanted))
    return (
        is_due & ~is_spared & _is_intact(batch) & _may_lose_rows(batch) if is_due.any() else is_due
    )


@shared
def rivals(batch: MafBatch) -> Ints:
    """For each row, the first of those in its block of which only one may stay; -1 if it is alone.

    Rows with bare names have no rivals, since they may be of different genomes.
    """
    s = rows(batch)
    if not is_on(batch, SPECIES_TWICE) and not is_on(batch, SRC_TWICE):
        return np.full(len(s), -1)
    names = genome_names(batch) if is_on(batch, SPECIES_TWICE) else s.src
    first = arrays.first_equal(arrays.combine(names.hashes, s.block))
    has_rival = arrays.count_by(first, len(s))[first] > 1
    if has_rival.any():
        is_spared = _is_suppressed(batch, s.lines, SRC_TWICE, SPECIES_TWICE) | (
            s.src.find(b".") < 0
        )
        has_rival &= arrays.count_by(first, len(s), is_spared)[first] == 0
        has_bases = _at(s.bases > 0, turns(batch).leading_row)
        has_rival &= (_has_columns(batch) & _may_lose_rows(batch) & has_bases)[s.block]
    return np.where(has_rival, first, -1)
