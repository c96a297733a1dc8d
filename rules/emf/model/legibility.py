"""Whether a text could be a line of a file, with its fields parsed again as the rules do."""

from string import ascii_letters, digits

from alnlint.framework import Mask, Parsed, Spans, all_but
from alnlint.framework.format import Legibility
from alnlint.framework.model import LOWER_CASE

from .free_text import swallowed_lines
from .grammar import GRAMMAR, Subformat

_SEQ_FORMS = {
    Subformat.COMPARA: ("compara_seq",),
    Subformat.RESEQUENCING: ("reference_seq", "individual_seq"),
    Subformat.GENE: ("gene_seq", "six_field_gene_seq", "unplaced_gene_seq"),
}
_MISCASED_KEYWORDS = (b"seq", b"comp", b"score", b"tree", b"id", b"data")
_NEVER_IN_ROWS = all_but(f"{ascii_letters}{digits} \t\n*~.+-".encode())
_NO_BASE_OR_NUMBER = b"fijlopqz"
_MOST_ODD_CHARACTERS = 3  # in a row with bad cells


def legibility(texts: Spans, origins: Parsed, subformat: Subformat) -> Legibility:
    lines, rows = GRAMMAR.parse(texts, "lone_heading_line"), GRAMMAR.parse(texts, "lone_row")
    is_row = rows.sound & rows.is_a("row")
    if subformat is not Subformat.COMPARA:
        is_row |= GRAMMAR.accepts(texts, "cells", where=~rows.sound)
    is_row |= GRAMMAR.accepts(texts, "newick", where=rows.is_a("tree_row"))
    is_prose = (texts.find(_NO_BASE_OR_NUMBER) >= 0) & (texts.count(b" ") > 1)
    is_row &= ~is_prose | rows.is_a("tree_row")
    is_in_grid = origins.is_a("row", "tree_row") | (origins.kinds == 0)
    # The first row may have been joined to DATA.
    may_be_row = is_in_grid | (origins.has_prefix(b"DATA") & (texts.length < origins.length))
    is_well_formed = _is_heading_line(lines, subformat) | (is_row & may_be_row)
    odd_characters = texts.length - texts.as_lines(delete=_NEVER_IN_ROWS).length
    is_foreign = lines.is_a("unknown") & ~is_row & ~rows.is_a("tree_row")
    is_foreign &= ~is_in_grid | is_prose | (odd_characters > _MOST_ODD_CHARACTERS)
    is_foreign &= ~lines["KEYWORD"].as_lines(LOWER_CASE).equals(*_MISCASED_KEYWORDS)
    return Legibility(is_well_formed, is_foreign)


def _is_heading_line(lines: Parsed, subformat: Subformat) -> Mask:
    is_plain = ~lines.is_a("unknown", "seq", "comp", "tree") & ~lines["SURPLUS"].present
    is_one_line = lines.sound & ~swallowed_lines(lines, subformat).present
    return is_one_line & (
        is_plain
        | GRAMMAR.accepts(lines, *_SEQ_FORMS[subformat], where=lines.is_a("seq"))
        | GRAMMAR.accepts(lines, "part", where=lines.is_a("comp"))
        | GRAMMAR.accepts(lines["TREE_TEXT"], "newick", where=lines["TREE_TEXT"].present)
    )
