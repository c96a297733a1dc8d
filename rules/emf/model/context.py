"""What a batch must know of the text before it."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from alnlint.framework import Batch, Parsed, Place, arrays

from .grammar import GRAMMAR, Subformat, parse_seqs

_DECLARED = {**{str(subformat): subformat for subformat in Subformat}, "gene_tree": Subformat.GENE}
_FIRST_RELEASE_WITH_EXACT_COMPOSITES = 79


class Column(NamedTuple):
    is_score: bool
    name: bytes  # the species, or the score's description
    second_field: bytes  # of a SEQ line: the region, the individual or the gene's ID


class Context(NamedTuple):
    subformat: Subformat  # by which the file is checked
    declared: Subformat | None  # by ##FORMAT
    releases: tuple[int, ...]
    release_place: Place | None
    is_extended: bool | None  # by the `# Alignments` comment; None if it names no known method
    region_species: bytes  # these two are by the `# Region` comment, and empty without one
    region: bytes
    first_species: bytes  # of the first SEQ line
    is_tree_dump: bool  # most blocks hold a tree in place of rows
    is_guess: bool  # the text so far has nothing that tells the subformat
    is_in_grid: bool = False  # the batch starts among the rows of a block
    columns: tuple[Column, ...] = ()  # of that block, if they are known

    @property
    def section(self) -> str:
        return "grid" if self.is_in_grid else "heading"

    @property
    def has_exact_composites(self) -> bool:
        return max(self.releases, default=0) >= _FIRST_RELEASE_WITH_EXACT_COMPOSITES


EmfBatch = Batch[Context]


def first_context(head: bytes) -> Context:
    """The headers count only before the first DATA. All the blocks of the head have a say."""
    body = GRAMMAR.parse_lines(head[: head.rfind(b"\n") + 1], "heading")
    lines = body.take(slice(np.append(body.is_a("data"), True).argmax()))
    formats, releases, seqs = (lines.of(kind) for kind in ("format", "release", "seq"))
    declared = _DECLARED[formats["SUBFORMAT"].text(0)] if len(formats) else None
    # A comment that an unknown line follows may have been split.
    comments = lines.take(~np.append(lines.is_a("unknown"), False)[1:]).of("comment")
    region = _first_comment(comments, "region_comment")
    first_species = GRAMMAR.parse(seqs, "compara_seq")["SPECIES"].raw(0) if len(seqs) else b""
    context = Context(
        subformat=declared or Subformat.COMPARA,
        declared=declared,
        releases=tuple(releases.take(slice(1)).all("RELEASE").ints.tolist()),
        release_place=releases.place(0) if len(releases) else None,
        is_extended=_is_extended(_first_comment(comments, "alignments_comment")),
        region_species=b"_".join(region.all("SPECIES_WORD").raws()).lower(),
        region=b"".join(region["SLICE_NAME"].raws()),
        first_species=first_species.lower(),
        is_tree_dump=bool(formats["SUBFORMAT"].equals(b"gene_tree").any()),
        is_guess=not declared,
    )
    return _by_majority(context, body)


def settled(context: Context, text: bytes | bytearray) -> Context:
    """Where a file has lost its start inside a long block, only later text tells its subformat."""
    if not context.is_guess or b"SEQ" not in text:
        return context
    return _by_majority(context, GRAMMAR.parse_lines(text, context.section))


def _first_comment(comments: Parsed, form: str) -> Parsed:
    return GRAMMAR.parse(comments, form).of(form).take(slice(1))


def _is_extended(comment: Parsed) -> bool | None:
    words = {word.lower() for word in comment.all("SET_WORD").raws()}
    if b"2x" in words or any(b"extended" in word or b"coverage" in word for word in words):
        return True
    return False if words & {b"epo", b"pecan"} else None


def _by_majority(context: Context, lines: Parsed) -> Context:
    """The declared subformat holds, unless no SEQ line fits it and most fit another."""
    votes, best = cache(partial(_votes, lines)), context.declared
    if not (best and votes(best)):
        winner = max(Subformat, key=votes)
        is_most = 2 * votes(winner) > max(2, lines.is_a("seq").sum())
        best = best if best and not is_most else winner
    first_rows = lines.take(arrays.previous(lines.is_a("data"), False))
    trees, grids = first_rows.is_a("tree_row").sum(), first_rows.is_a("row").sum()
    return context._replace(
        subformat=best,
        is_tree_dump=best is Subformat.GENE and bool(trees + context.is_tree_dump > grids),
        is_guess=context.is_guess and not votes(best),
    )


def _votes(lines: Parsed, subformat: Subformat) -> int:
    """How many of the lines speak for a subformat."""
    seqs = lines.of("seq")
    if subformat is Subformat.RESEQUENCING:
        # Almost any line would do for an individual, so it counts only after its one reference.
        block = np.cumsum(lines.is_a("data"))[seqs.line_index]
        is_misfit = GRAMMAR.accepts(seqs, "reference_seq") != arrays.first_of_runs(block)
        scores = GRAMMAR.accepts(lines.of("score")["SCORE_TYPE"], "aligned_score")
        return int(np.isin(block, block[is_misfit], invert=True).sum() or scores.sum())
    forms = parse_seqs(seqs, np.zeros(len(seqs), np.bool_), subformat)
    return sum(int(form.sound.sum()) for form in forms.values())
